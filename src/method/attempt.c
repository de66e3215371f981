#include "method/attempt.h"

#include "geom/root.h"
#include "method/floater.h"

#include <stdlib.h>

enum { HANDLE_SAMPLES = 16 };

/* Weights this close make a span nearly a polynomial, whose own parameter is the best guess. */
static const double NEARLY_POLYNOMIAL = 1.001;

/* A quadratic's tangents must meet this closely, as a share of its handles, to count as smooth. */
static const double SKEW_TOLERANCE = 1e-10;

static bool has_only_handles(const Goal *goal)
{
    return goal->continuity == 1 && goal->degree <= 3;
}

void workbench_free(Workbench *bench)
{
    trace_free(&bench->trace);
    free(bench->columns.items);
}

bool workbench_load(Workbench *bench, const Goal *goal, const Span *spans, size_t count,
                    Status *status)
{
    const size_t samples = has_only_handles(goal) ? HANDLE_SAMPLES : 4 * (goal->degree + 1);
    /* High degrees swing near the ends, and need samples there as Chebyshev's nodes have them. */
    const double crowding = goal->degree <= 3 ? 0.25 : goal->degree <= 5 ? 0.5 : 0.9;
    for (size_t i = 0;
         i < samples && (bench->sample_count != samples || bench->degree != goal->degree); i++) {
        const double even = (double)(i + 1) / (double)(samples + 1);
        bench->shares[i] = (1 - crowding) * even + crowding * (1 - cos(PI * even)) / 2;
    }
    bench->sample_count = samples;
    bench->degree = goal->degree;
    if (!has_only_handles(goal) &&
        !ARRAY_RESERVE(&bench->columns, fit_scratch_size(spans->dim, goal->degree)))
        return FAIL_MEMORY(status);
    return trace_build(&bench->trace, spans, count, status);
}

/* Samples the source, and guesses the parameters from the lengths of the chords. */
static void start_fit(Fit *fit, const Station *from, const Station *to, const Goal *goal,
                      const Workbench *bench)
{
    const size_t dim = bench->trace.dim, count = bench->sample_count;
    fit->dim = dim;
    fit->degree = goal->degree;
    fit->continuity = goal->continuity;
    fit->from = from;
    fit->to = to;
    fit->count = count;
    fit->goal = goal->budget;
    for (size_t i = 0; i < count + 4; i++)
        fit->positions[i] = from->position + (to->position - from->position) * bench->shares[i];
    trace_sample(&bench->trace, fit->positions, count, from->point, fit->targets[0], SAMPLE_STRIDE);

    double squares[SAMPLE_STRIDE];
    for (size_t i = 0; i <= count; i++)
        squares[i] = 0;
    for (size_t k = 0; k < dim; k++) {
        double *row = fit->targets[k];
        row[count] = to->point[k] - from->point[k];
        squares[0] += row[0] * row[0];
        for (size_t i = 1; i <= count; i++)
            squares[i] += (row[i] - row[i - 1]) * (row[i] - row[i - 1]);
    }
    fit->length = DBL_MIN;
    for (size_t i = 0; i <= count; i++)
        fit->parameters[i] = fit->length += sqrt(squares[i]);
    vec_scale(count, 1 / fit->length, fit->parameters, fit->parameters);

    const Span *span = bench->trace.legs.items[to->leg].span;
    if (to->leg <= from->leg + (from->t == 1) && span->degree <= goal->degree &&
        span_weight_ratio(span) <= NEARLY_POLYNOMIAL)
        vec_copy(count, bench->shares, fit->parameters);
    const double harmless = lesser(fit->length / 1024, goal->budget / 2);
    fit->least_handle =
        lesser(greater(harmless, 4 * goal->blur), fit->length / (double)(2 * goal->degree));
}

void attempt_line(Attempt *attempt, const Station *from, const Workbench *bench)
{
    const size_t dim = bench->trace.dim;
    attempt->degree = attempt->segments = 1;
    vec_copy(dim, from->point, attempt->fit.points);
    vec_copy(dim, attempt->to.point, attempt->fit.points + dim);
    attempt->estimate = attempt->bound = bound_line(&bench->trace, from, &attempt->to);
}

/* The one quadratic with both tangents, if they meet ahead of the start and behind the end. */
static bool place_quadratic(Attempt *attempt, const Station *from, const Goal *goal, size_t dim)
{
    const Station *to = &attempt->to;
    double chord[MAX_DIM], across[MAX_DIM], back[MAX_DIM], *points = attempt->fit.points;
    vec_sub(dim, to->point, from->point, chord);
    vec_reject(dim, from->tangent, to->tangent, across);
    vec_reject(dim, chord, to->tangent, back);
    const double ahead = vec_dot(dim, back, across) / vec_dot(dim, across, across);
    vec_copy(dim, from->point, points);
    vec_add_scaled(dim, from->point, ahead, from->tangent, points + dim);
    vec_copy(dim, to->point, points + 2 * dim);
    vec_sub(dim, to->point, points + dim, back);
    const double behind = vec_dot(dim, back, to->tangent);
    vec_reject(dim, back, to->tangent, back);
    return lesser(ahead, behind) > 4 * goal->blur && ahead < 2 * attempt->fit.length &&
           vec_norm(dim, back) <= SKEW_TOLERANCE * behind + goal->blur / 8;
}

/* Quadratics come in pairs, which have two handles to choose, unless one can finish the trace. */
static void attempt_quadratics(Attempt *attempt, const Station *from, const Goal *goal,
                               Workbench *bench)
{
    const size_t dim = bench->trace.dim;
    double *points = attempt->fit.points;
    if (attempt->to.position == bench->trace.length && place_quadratic(attempt, from, goal, dim) &&
        attempt_prove(attempt, from, goal, bench)) {
        attempt->estimate = attempt->bound;
        return;
    }
    attempt->bound = NAN;
    attempt->segments = 2;
    attempt->estimate = fit_handles(&attempt->fit);
    vec_copy(dim, points + 3 * dim, points + 4 * dim);
    vec_copy(dim, points + 2 * dim, points + 3 * dim);
    vec_mix(dim, points + dim, points + 3 * dim, 0.5, points + 2 * dim);
}

/* Nodes at both ends, doubled there for continuity 2, and spread as Chebyshev's between them. */
static bool floater_nodes(const Span *span, const Goal *goal, double *nodes, size_t *count,
                          Status *status)
{
    const size_t at_end = goal->continuity > 1 ? 2 : 1;
    *count = MAX_FIT_DEGREE;
    while (*count >= 2 * at_end && floater_degree(span, *count) > goal->degree)
        --*count;
    if (*count < 2 * at_end)
        return FAIL(status, 0,
                    "Floater's interpolant to a curve of degree %zu has degree %zu or "
                    "more; raise --degree, or use the default method",
                    span->degree, floater_degree(span, 2 * at_end));
    const double gaps = (double)(*count - 2 * at_end + 1);
    for (size_t i = 0; i < *count; i++)
        nodes[i] = (1 - cos(PI * clamp(((double)i - (double)at_end + 1) / gaps, 0, 1))) / 2;
    return true;
}

static bool attempt_floater(Attempt *attempt, const Station *from, const Goal *goal,
                            Workbench *bench, Status *status)
{
    const size_t dim = bench->trace.dim;
    double net[SPAN_NET_SIZE], nodes[MAX_FIT_DEGREE], *points = attempt->fit.points;
    const Span part = span_part(bench->trace.legs.items->span, from->t, attempt->to.t, net);
    Interpolant interpolant;
    size_t count = 0;
    if (!floater_nodes(&part, goal, nodes, &count, status))
        return false;
    if (span_weight_ratio(&part) > 1)
        span_equalize_end_weights(&part);
    if (part.degree == 2 && count == 3)
        floater_conic_cubic(&part, &interpolant);
    else if (!floater_interpolate(&part, 0, 1, nodes, count, &interpolant, status))
        return false;
    attempt->estimate = INFINITY;
    if (interpolant.degree > goal->degree)
        return true;
    const size_t degree = attempt->degree = interpolant.degree;
    vec_copy((degree + 1) * dim, interpolant.points, points);
    vec_copy(dim, from->point, points);
    vec_copy(dim, attempt->to.point, points + degree * dim);
    /* Equation (3) lets a long interpolant leave its ends backward. */
    double leg[2][MAX_DIM];
    vec_sub(dim, points + dim, points, leg[0]);
    vec_sub(dim, points + degree * dim, points + (degree - 1) * dim, leg[1]);
    if (lesser(vec_dot(dim, leg[0], from->tangent), vec_dot(dim, leg[1], attempt->to.tangent)) <
        -goal->blur)
        return true;
    const Comparison comparison = {
        &bench->trace, from,   &attempt->to,
        degree,        points, {attempt->fit.count, attempt->fit.positions, bench->shares}};
    attempt->estimate = attempt->bound = bound_segment(&comparison, INFINITY, &bench->grids);
    return true;
}

bool attempt_make(Attempt *attempt, const Station *from, const Goal *goal, Workbench *bench,
                  Status *status)
{
    attempt->degree = goal->degree;
    attempt->segments = 1;
    attempt->bound = NAN;
    if (goal->degree == 1 && !goal->uses_floater) {
        attempt_line(attempt, from, bench);
        return true;
    }
    start_fit(&attempt->fit, from, &attempt->to, goal, bench);
    if (goal->uses_floater)
        return attempt_floater(attempt, from, goal, bench, status);
    if (!has_only_handles(goal))
        attempt->estimate = fit_general(&attempt->fit, bench->columns.items);
    else if (goal->degree == 3)
        attempt->estimate = fit_handles(&attempt->fit);
    else
        attempt_quadratics(attempt, from, goal, bench);
    /* Where the segment nearly stops, the feet mean little; but no error is far above the length.
     */
    attempt->estimate = lesser(attempt->estimate, 2 * attempt->fit.length);
    return true;
}

typedef struct {
    const Trace *trace;
    const double *joint; /* the control point before it and after it are its neighbours */
    Station station;
} Crossing;

/* How far a point of the source is past the joint of a pair, along the joint's tangent. */
static double past_joint(double position, void *context)
{
    Crossing *crossing = context;
    const size_t dim = crossing->trace->dim;
    double tangent[MAX_DIM], offset[MAX_DIM];
    trace_station(crossing->trace, position, 0, 0, &crossing->station);
    vec_sub(dim, crossing->joint + dim, crossing->joint - dim, tangent);
    vec_sub(dim, crossing->station.point, crossing->joint, offset);
    return vec_dot(dim, offset, tangent);
}

/* Cuts the source across from the joint, and bounds each quadratic against its side. */
static double bound_pair(const Attempt *attempt, const Station *from, const Goal *goal,
                         Workbench *bench)
{
    const Fit *fit = &attempt->fit;
    size_t before = 0;
    double parameters[HANDLE_SAMPLES];
    for (size_t i = 0; i < HANDLE_SAMPLES; i++) {
        before += before == i && fit->parameters[i] < 0.5;
        parameters[i] = clamp(2 * fit->parameters[i] - (i >= before), 0, 1);
    }
    Crossing crossing = {.trace = &bench->trace, .joint = fit->points + 2 * fit->dim};
    const double low = before > 1 ? fit->positions[before - 2] : from->position;
    const double high =
        before + 1 < HANDLE_SAMPLES ? fit->positions[before + 1] : attempt->to.position;
    double position = (low + high) / 2;
    root_find(past_joint, &crossing, low, high, goal->budget / 256, &position);
    past_joint(position, &crossing);

    Comparison half = {&bench->trace,     from,
                       &crossing.station, 2,
                       fit->points,       {before, fit->positions, parameters}};
    const double first = bound_segment(&half, goal->budget, &bench->grids);
    half = (Comparison){
        &bench->trace,  &crossing.station,
        &attempt->to,   2,
        crossing.joint, {HANDLE_SAMPLES - before, fit->positions + before, parameters + before}};
    return first <= goal->budget ? greater(first, bound_segment(&half, goal->budget, &bench->grids))
                                 : first;
}

bool attempt_prove(Attempt *attempt, const Station *from, const Goal *goal, Workbench *bench)
{
    const Fit *fit = &attempt->fit;
    if (isnan(attempt->bound)) {
        const Comparison whole = {&bench->trace, from,
                                  &attempt->to,  attempt->degree,
                                  fit->points,   {fit->count, fit->positions, fit->parameters}};
        attempt->bound = attempt->segments == 2
                             ? bound_pair(attempt, from, goal, bench)
                             : bound_segment(&whole, goal->budget, &bench->grids);
    }
    return attempt->bound <= goal->budget;
}

bool attempt_keep(const Attempt *attempt, Chain *chain, Status *status)
{
    for (size_t i = 0; i < attempt->segments; i++)
        if (!chain_add(chain, attempt->degree,
                       attempt->fit.points + i * attempt->degree * chain->dim, attempt->bound,
                       status))
            return false;
    return true;
}
