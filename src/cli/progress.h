/* A line on the terminal that shows how far long work on files has come. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t total_bytes; /* 0 shows nothing */
    double next_time;
    bool is_shown;
} Progress;

/* Whether standard error is a terminal that the output does not go to as well. */
bool progress_is_wanted(int output_descriptor);

Progress progress_start(size_t total_bytes);
void progress_update(Progress *progress, size_t bytes, size_t curves);

/* Wipes the line, before a message and at the end. */
void progress_clear(Progress *progress);

#endif
