/* Lengths of exact curves by adaptive Gauss quadrature, and points by length. */
#ifndef METHOD_EXACT_LENGTH_H
#define METHOD_EXACT_LENGTH_H

#include "geom/gauss.h"
#include "geom/path.h"

/* A part of a span, or of the ellipse, on which the rule has converged. */
typedef struct {
    size_t span;
    double from, to;
    double start, length; /* local */
} LengthCell;

/* All zeros is ready for use. */
typedef struct {
    Path whole, path;
    Ellipse ellipse; /* local; has a dimension if the curve is one arc or ellipse */
    ARRAY_OF(LengthCell) cells;
    GaussRule rule;
    double length, error; /* in the world */
} ExactRuler;

bool exact_ruler_measure(ExactRuler *ruler, const Curve *curve, double accuracy, Status *status);

/* The point at a length from the start, which is clamped to the curve. */
void exact_ruler_point(const ExactRuler *ruler, double length, double *point);

void exact_ruler_free(ExactRuler *ruler);

#endif
