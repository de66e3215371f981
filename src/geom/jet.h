/* A jet is a point followed by its derivatives up to some order, each a vector of `dim`. */
#ifndef GEOM_JET_H
#define GEOM_JET_H

#include "geom/limits.h"

#include <stdbool.h>
#include <stddef.h>

enum { JET_SIZE = (MAX_DERIVATIVES + 1) * MAX_DIM };

/* Turns derivatives by any parameter into derivatives by arc length, in place, for orders up to
 * MAX_DERIVATIVES. False, with the jet unchanged, where the velocity is zero. */
bool jet_to_arc_length(size_t dim, size_t order, double *jet);

#endif
