/* One curve being converted. For polynomial.c and conversion.c alone. */
#ifndef METHOD_CONVERSION_H
#define METHOD_CONVERSION_H

#include "method/cover.h"
#include "method/polynomial.h"

typedef struct {
    const Curve *curve;
    const PolynomialOptions *options;
    PolynomialWorkspace *workspace;
    Goal goal;
    size_t most; /* segments */
    Status *status;
} Conversion;

static inline const Span *spans_of(const Conversion *conversion, const Stretch *stretch)
{
    return conversion->workspace->outline.path.spans.items + stretch->first;
}

/* Appends the segments of one stretch to the workspace's chain. */
CoverResult convert_stretch(Conversion *conversion, const Stretch *stretch);

#endif
