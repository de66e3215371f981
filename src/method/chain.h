/* Polynomial segments as they are made, each with its bound. All zeros is an empty chain. */
#ifndef METHOD_CHAIN_H
#define METHOD_CHAIN_H

#include "geom/path.h"

typedef struct {
    size_t degree, first_value;
    double bound;     /* local, and before the path's noise and grain */
    bool is_as_given; /* so its bound is 0 in world coordinates too */
} Link;

typedef struct {
    size_t dim;
    ARRAY_OF(Link) links;
    Doubles points; /* local */
} Chain;

void chain_free(Chain *chain);

/* Fails past MAX_SEGMENTS. */
bool chain_add(Chain *chain, size_t degree, const double *points, double bound, Status *status);

/* Keeps the first `count` segments. */
void chain_truncate(Chain *chain, size_t count);

static inline double *chain_points(const Chain *chain, size_t index)
{
    return chain->points.items + chain->links.items[index].first_value;
}

/* Appends the segments to a curve in world coordinates, and raises *bound to hold for them there.
 * With an interval, they become power pieces over it. */
bool chain_to_curve(const Chain *chain, const Path *frame, const double *power_interval,
                    Curve *curve, double *bound, Status *status);

#endif
