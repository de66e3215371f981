/* Cuts a curve into the stretches that rat2poly converts one by one: at corners, cusps and gaps,
 * around straight parts, and around pieces that pass as they are. All zeros is empty. */
#ifndef METHOD_STRETCH_H
#define METHOD_STRETCH_H

#include "geom/path.h"

typedef enum { STRETCH_CURVED, STRETCH_STRAIGHT, STRETCH_KEPT } StretchKind;

typedef struct {
    StretchKind kind;
    size_t first, count;         /* its spans */
    double tangents[2][MAX_DIM]; /* at its start and end; zero if it is a single point */
} Stretch;

typedef struct {
    Path path;   /* balanced, and cut at cusps */
    double blur; /* below this size, the input's rounding hides all shape */
    ARRAY_OF(Stretch) stretches;
    Path whole, balanced;
    ARRAY_OF(unsigned char) marks;
} Outline;

/* Polynomial pieces of degree up to `kept_degree` are kept. */
bool outline_build(Outline *outline, const Curve *curve, size_t kept_degree, Status *status);
void outline_free(Outline *outline);

#endif
