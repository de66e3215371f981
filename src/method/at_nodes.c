/* rat2poly --nodes: one interpolant for each piece, with no subdivision. */
#include "method/polynomial.h"

#include "geom/validate.h"
#include "method/floater.h"

enum { GUIDE_SIZE = 32 };

typedef struct {
    const Piece *piece;
    const Span *spans; /* several, if its weights had to be made positive */
    size_t count;
    double interval[2];
} Whole;

static bool check_single_span(const Curve *curve, const Whole *whole, Status *status)
{
    const Piece *piece = whole->piece;
    if (piece_is_elliptic(piece) && whole->count > 1)
        return FAIL(status, piece->line,
                    "--nodes takes pieces of a single span, so arcs of up to "
                    "90 degrees; for more, see circapprox --method floater");
    for (size_t i = 0; i < piece->knot_count; i++) {
        const double knot = piece_knots(curve, piece)[i];
        if (knot > whole->interval[0] && knot < whole->interval[1])
            return FAIL(status, piece->line,
                        "--nodes takes pieces of a single span, but this one "
                        "has a knot at %g",
                        knot);
    }
    return true;
}

static bool interpolate(const Whole *whole, const Doubles *nodes, Interpolant *interpolant,
                        Status *status)
{
    const double from = whole->interval[0], to = whole->interval[1];
    const Span *first = whole->spans, *last = first + whole->count - 1;
    double shares[MAX_DEGREE];
    for (size_t i = 0; i < nodes->count; i++) {
        if (nodes->items[i] < from || nodes->items[i] > to)
            return FAIL(status, whole->piece->line,
                        "node %.15g is outside the piece's interval "
                        "[%.15g, %.15g]",
                        nodes->items[i], from, to);
        shares[i] = (nodes->items[i] - from) / (to - from);
    }
    const double reach = whole->count > 1 ? (to - from) / (first->to - first->from) : 1;
    if (!floater_interpolate(first, 0, reach, shares, nodes->count, interpolant, status)) {
        status->line = whole->piece->line;
        return false;
    }
    for (size_t i = 0; i < nodes->count; i++) {
        if (shares[i] == 0)
            vec_copy(first->dim, first->net, interpolant->points);
        if (shares[i] == 1)
            vec_copy(first->dim, span_row(last, last->degree),
                     interpolant->points + interpolant->degree * first->dim);
    }
    return true;
}

/* The interpolant shares the source's parameter, which makes the guide. */
static bool bound_interpolant(const Whole *whole, const Interpolant *interpolant, Workbench *bench,
                              double *bound, Status *status)
{
    const Trace *trace = &bench->trace;
    if (!trace_build(&bench->trace, whole->spans, whole->count, status))
        return false;
    Station from, to;
    double positions[GUIDE_SIZE], parameters[GUIDE_SIZE];
    const double start = whole->spans->from, end = whole->spans[whole->count - 1].to;
    for (size_t i = 0; i < GUIDE_SIZE; i++) {
        positions[i] = trace->length * ((double)i + 0.5) / GUIDE_SIZE;
        trace_station(trace, positions[i], 0, 0, &to);
        const Span *span = &whole->spans[to.leg];
        parameters[i] = end == start
                            ? to.t
                            : (span->from + to.t * (span->to - span->from) - start) / (end - start);
    }
    trace_station(trace, 0, 0, 0, &from);
    trace_station(trace, trace->length, 0, 0, &to);
    const Comparison comparison = {trace,
                                   &from,
                                   &to,
                                   interpolant->degree,
                                   interpolant->points,
                                   {GUIDE_SIZE, positions, parameters}};
    *bound = bound_segment(&comparison, INFINITY, &bench->grids);
    return isfinite(*bound) ||
           FAIL(status, whole->piece->line, "the weights differ too much to bound one interpolant");
}

static Whole whole_at(const Curve *curve, const Path *path, size_t first)
{
    const Span *spans = path->spans.items + first;
    Whole whole = {
        &curve->pieces.items[spans->piece], spans, path_piece_span_count(path, first), {0, 1}};
    if (!piece_is_elliptic(whole.piece)) {
        whole.interval[0] = spans->from;
        whole.interval[1] = spans[whole.count - 1].to;
    }
    return whole;
}

bool polynomial_at_nodes(const Curve *curve, const Doubles *nodes, const PolynomialOptions *options,
                         PolynomialWorkspace *workspace, Curve *result, double *bound,
                         Status *status)
{
    Path *path = &workspace->outline.whole;
    Chain *chain = &workspace->chain;
    if (!path_from_curve(path, curve, status))
        return false;
    *bound = 0;
    chain->dim = curve->dim;
    for (size_t first = 0; first < path->spans.count;) {
        const Whole whole = whole_at(curve, path, first);
        Interpolant interpolant;
        double local = 0;
        chain_truncate(chain, 0);
        if (!check_single_span(curve, &whole, status) ||
            !interpolate(&whole, nodes, &interpolant, status) ||
            !bound_interpolant(&whole, &interpolant, &workspace->bench, &local, status) ||
            !chain_add(chain, interpolant.degree, interpolant.points, local, status) ||
            !chain_to_curve(chain, path, options->power ? whole.interval : NULL, result, bound,
                            status))
            return false;
        first += whole.count;
    }
    if (result->pieces.count > 1 && !curve_validate(result, status))
        return FAIL(status, 0, "the pieces' interpolants do not join; put nodes at both ends");
    const double tolerance = tolerance_for(options->tolerance, path->size * path->unit);
    return *bound <= tolerance ||
           FAIL(status, 0,
                "the interpolant's error bound %.4g is over the tolerance %.4g; add "
                "nodes, or leave out --nodes",
                *bound, tolerance);
}
