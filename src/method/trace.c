#include "method/trace.h"

#include "geom/jet.h"
#include "geom/lanes.h"

#include <stdlib.h>

void trace_free(Trace *trace)
{
    free(trace->legs.items);
    free(trace->scaled.items);
}

static Leg make_leg(const Span *span, double start, double *scaled)
{
    const size_t dim = span->dim;
    Leg leg = {.span = span, .start = start, .reach = span_reach(span), .scaled = scaled};
    double polygon = 0;
    span_scaled_net(span, scaled);
    for (size_t i = 1; i <= span->degree; i++)
        polygon += vec_distance(dim, span_row(span, i), span_row(span, i - 1));
    leg.length = (polygon + span_chord(span)) / 2;
    return leg;
}

bool trace_build(Trace *trace, const Span *spans, size_t count, Status *status)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += (spans[i].degree + 1) * (spans->dim + 1);
    if (!ARRAY_RESERVE(&trace->legs, count) || !ARRAY_RESERVE(&trace->scaled, size))
        return FAIL_MEMORY(status);
    trace->dim = spans->dim;
    trace->length = 0;
    trace->legs.count = count;
    double *scaled = trace->scaled.items;
    for (size_t i = 0; i < count; i++) {
        Leg *leg = &trace->legs.items[i];
        *leg = make_leg(&spans[i], trace->length, scaled);
        leg->length = greater(leg->length, DBL_MIN);
        trace->length += leg->length;
        scaled += (spans[i].degree + 1) * (spans->dim + 1);
    }
    return true;
}

/* The last leg that starts before the position, or the first. */
static size_t leg_at(const Trace *trace, size_t low, double position)
{
    for (size_t high = trace->legs.count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(trace->legs.items[middle].start < position ? &low : &high) = middle;
    }
    return low;
}

/* Where the curve stops, the part of the span that is longer still shows its direction. */
static void direction_at_stop(const Span *span, double t, double blur, double *tangent)
{
    double net[SPAN_NET_SIZE];
    const Span part = t > 0.5 ? span_part(span, 0, t, net) : span_part(span, t, 1, net);
    if (span_end_direction(&part, t > 0.5, blur, tangent) == 0 &&
        vec_largest(span->dim, tangent) == 0)
        tangent[0] = 1;
}

void trace_station(const Trace *trace, double position, size_t order, double blur, Station *station)
{
    const size_t dim = trace->dim;
    const bool at_end = position >= trace->length;
    station->position = lesser(position, trace->length);
    station->leg = at_end ? trace->legs.count - 1 : leg_at(trace, 0, position);
    const Leg *leg = &trace->legs.items[station->leg];
    station->t = at_end ? 1 : clamp((position - leg->start) / leg->length, 0, 1);

    double jet[3 * MAX_DIM] = {0};
    span_derivatives(leg->span, station->t, order, jet);
    vec_copy(dim, jet, station->point);
    vec_copy(dim, jet + dim, station->tangent);
    const bool moves = vec_normalize(dim, station->tangent) > blur * (double)leg->span->degree;
    if (order > 0 && !moves)
        direction_at_stop(leg->span, station->t, blur, station->tangent);
    const bool bends = order > 1 && moves && jet_to_arc_length(dim, 2, jet);
    vec_scale(dim, bends, jet + 2 * dim, station->curvature);
}

INLINE void sample(size_t dim, const Trace *trace, const double *positions, size_t count,
                   const double *base, double *points, size_t stride)
{
    for (size_t i = 0, index = 0; i < count;) {
        index = leg_at(trace, index, positions[i]);
        const Leg *leg = &trace->legs.items[index];
        Lanes t = (LANES_READ(positions + i) - leg->start) / leg->length, values[MAX_DIM + 1];
        lanes_clamp(&t, 0, 1);
        lanes_polynomials(leg->span->degree, dim + 1, leg->scaled, &t, values);
        const Lanes inverse = 1 / values[dim];
        for (size_t k = 0; k < dim; k++)
            LANES_AT(points + k * stride + i) = values[k] * inverse + (leg->span->net[k] - base[k]);
        const size_t last = i + LANES < count ? i + LANES : count;
        for (i++; i < last && positions[i] <= leg->start + leg->length;)
            i++;
    }
}

WIDE static void sample_wide(const Trace *trace, const double *positions, size_t count,
                             const double *base, double *points, size_t stride)
{
    WITH_DIM(trace->dim, sample, trace, positions, count, base, points, stride);
}

void trace_sample(const Trace *trace, const double *positions, size_t count, const double *base,
                  double *points, size_t stride)
{
    sample_wide(trace, positions, count, base, points, stride);
}
