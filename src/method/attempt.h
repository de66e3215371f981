/* One try at covering a part of a trace: the segment that a method makes for it, and its proof. */
#ifndef METHOD_ATTEMPT_H
#define METHOD_ATTEMPT_H

#include "method/bound.h"
#include "method/chain.h"
#include "method/fit.h"

typedef struct {
    size_t degree, continuity;
    bool uses_floater; /* for a trace of one span; otherwise the geometric fit */
    double budget;     /* the bound that every segment must meet */
    double blur;
} Goal;

/* What attempts need beside their goal. All zeros is ready for use. */
typedef struct {
    Trace trace;
    BoundGrids grids;
    Doubles columns;
    size_t degree, sample_count;  /* that the shares are for */
    double shares[SAMPLE_STRIDE]; /* where the samples lie between two stations */
} Workbench;

typedef struct {
    Station to;
    size_t degree;
    size_t segments; /* 1, or 2 for a pair of quadratics */
    Fit fit;         /* its points are those of the segments, end to end */
    double estimate; /* of the error */
    double bound;    /* NaN until attempt_prove has run */
} Attempt;

/* Makes the spans the bench's trace. */
bool workbench_load(Workbench *bench, const Goal *goal, const Span *spans, size_t count,
                    Status *status);
void workbench_free(Workbench *bench);

/* Fills in an attempt whose `to` is set. Fails only where Floater's interpolant cannot serve. */
bool attempt_make(Attempt *attempt, const Station *from, const Goal *goal, Workbench *bench,
                  Status *status);

/* The straight line, with its bound. */
void attempt_line(Attempt *attempt, const Station *from, const Workbench *bench);

/* Whether the bound meets the budget. */
bool attempt_prove(Attempt *attempt, const Station *from, const Goal *goal, Workbench *bench);

bool attempt_keep(const Attempt *attempt, Chain *chain, Status *status);

#endif
