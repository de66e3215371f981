#include "cli/progress.h"

#include "cli/message.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* In seconds. Work that is over within the first wait shows nothing. */
static const double FIRST_WAIT = 0.5, REFRESH_WAIT = 0.1;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool progress_is_wanted(int output_descriptor)
{
    return isatty(STDERR_FILENO) && !isatty(output_descriptor);
}

Progress progress_start(size_t total_bytes)
{
    return (Progress){.total_bytes = total_bytes, .next_time = now() + FIRST_WAIT};
}

void progress_update(Progress *progress, size_t bytes, size_t curves)
{
    if (!progress->total_bytes || now() < progress->next_time)
        return;
    const double share = (double)bytes / (double)progress->total_bytes;
    fprintf(stderr, "\r%s: %.0f%%, %zu curves\033[K", program_name, share < 1 ? 100 * share : 100,
            curves);
    progress->is_shown = true;
    progress->next_time = now() + REFRESH_WAIT;
}

void progress_clear(Progress *progress)
{
    if (progress->is_shown)
        fputs("\r\033[K", stderr);
    progress->is_shown = false;
}
