/* Writes the outcomes of batches in the order in which they were read, whichever thread finishes
 * first. For filter.c alone. */
#ifndef CLI_TURNS_H
#define CLI_TURNS_H

#include "cli/batch.h"
#include "cli/output.h"
#include "cli/progress.h"

#include <pthread.h>

typedef struct {
    Outcome outcome;
    bool is_ready;
} Turn;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t advanced;
    Turn *ring;
    size_t size;
    size_t taken, written; /* counts of turns */
    bool is_writing, stopped;
    Output *output;
    Progress *progress;
    Tally tally;
} Turns;

/* Up to `size` outcomes may wait to be written, which bounds the memory. */
bool turns_init(Turns *turns, size_t size, Output *output, Progress *progress);
void turns_free(Turns *turns);

/* The next turn, with an empty outcome, as soon as there is room. NULL once the run has stopped. */
Turn *turns_take(Turns *turns);

/* Hands a turn in, and writes it and the ready ones after it if it is next. */
void turns_give(Turns *turns, Turn *turn);

/* Waits until every turn taken is written. False if the run has stopped. */
bool turns_drain(Turns *turns);

#endif
