/* How the fit and the bound see their source: a smooth run of spans with one running position,
 * which is roughly the length along it. All zeros is an empty trace. */
#ifndef METHOD_TRACE_H
#define METHOD_TRACE_H

#include "geom/array.h"
#include "geom/span.h"
#include "geom/status.h"

typedef struct {
    const Span *span;
    double start, length; /* in positions */
    double reach;         /* of the control points from the first */
    const double *scaled; /* for lanes_polynomials: the homogeneous net about the first point */
} Leg;

typedef struct {
    size_t dim;
    double length;
    ARRAY_OF(Leg) legs;
    Doubles scaled;
} Trace;

/* A place on the trace where a segment may end. */
typedef struct {
    double position;
    size_t leg;
    double t;
    double point[MAX_DIM];
    double tangent[MAX_DIM];   /* a unit vector */
    double curvature[MAX_DIM]; /* zero unless it was asked for and is defined */
} Station;

/* The spans must outlive the trace's use. */
bool trace_build(Trace *trace, const Span *spans, size_t count, Status *status);
void trace_free(Trace *trace);

/* The station at a position, with derivatives up to `order`, which is 0, 1 or 2. A velocity below
 * `blur` is taken for a stop. */
void trace_station(const Trace *trace, double position, size_t order, double blur,
                   Station *station);

/* The points at ascending positions, less `base`. Coordinate k of point i goes to
 * points[k * stride + i]; up to LANES - 1 more are read and written after the last. */
void trace_sample(const Trace *trace, const double *positions, size_t count, const double *base,
                  double *points, size_t stride);

#endif
