/* The length of each interval of a track, by the composite form of Floater's Length algorithm.
 *
 * Chords are the lengths of degree 1. Those of each higher degree come from the polynomial through
 * the window of points around the interval, with the lengths two degrees lower as its parameter
 * (Theorem 4.1). Windows stop at corners. Where a degree disagrees with the one below, the lower
 * one stands. */
#ifndef METHOD_COMPOSITE_H
#define METHOD_COMPOSITE_H

#include "geom/gauss.h"
#include "geom/sum.h"
#include "method/track.h"

enum {
    MAX_LOCAL_DEGREE = 9,
    COMPOSITE_REACH = 48, /* points further from an interval than this do not affect it */
    COMPOSITE_BLOCK = 2048
};

typedef struct {
    size_t degree;
    double corner_degrees;
    bool wants_error;
} CompositeOptions;

/* What one interval came to. Its polynomial starts `back` points before it. */
typedef struct {
    double length;
    double step; /* of that polynomial's parameter */
    unsigned char degree, back;
    bool starts_at_corner;
} Interval;

typedef ARRAY_OF(Interval) Intervals;

/* Sums over the intervals so far. All zeros is an empty tally. */
typedef struct {
    Sum length;
    double beyond;       /* what two more degrees would add */
    double change, last; /* the sizes of the changes at the highest degree tried, and just below */
    double rough;        /* the doubt on intervals whose degree dropped */
} LengthTally;

/* All zeros is ready for use. */
typedef struct {
    GaussRule rules[2];
    Doubles points, numbers;
    Flags corners;
    Intervals block;
} CompositeWorkspace;

void composite_workspace_free(CompositeWorkspace *workspace);

/* Measures the intervals from `first` to before `end` and adds them to the tally. If `intervals` is
 * given, they are appended to it too. */
bool composite_measure(const Track *track, size_t first, size_t end,
                       const CompositeOptions *options, CompositeWorkspace *workspace,
                       LengthTally *tally, Intervals *intervals, Status *status);

/* An estimate, if the options asked for one. */
double tally_error(const LengthTally *tally);

/* The point at a share of an interval's length, given all the intervals of the track. */
void composite_point(const Track *track, const Interval *intervals, size_t index, double share,
                     const CompositeWorkspace *workspace, double *point);

#endif
