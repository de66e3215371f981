/* Covers a trace with few segments: each is as long as its proof allows. */
#ifndef METHOD_COVER_H
#define METHOD_COVER_H

#include "method/attempt.h"

typedef enum { COVER_DONE, COVER_TOO_MANY, COVER_FAILED } CoverResult;

/* Appends segments for the bench's trace, which starts and ends along the given unit tangents.
 * Gives up once the chain has more than `most` segments. */
CoverResult cover_trace(Workbench *bench, const Goal *goal, const double (*tangents)[MAX_DIM],
                        size_t most, Chain *chain, Status *status);

#endif
