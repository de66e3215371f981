/* Chooses the method for each stretch: as it is, a line, equal arcs, Floater's, or the fit. */
#include "method/polynomial.h"

#include "geom/recognize.h"
#include "method/cover.h"

#include <stdint.h>
#include <stdio.h>

/* Past this many segments, a coarser run tells whether the limit on segments can hold. */
enum { MANY_SEGMENTS = 20000, COARSENING = 100 };

/* The share of the budget that may go to taking a stretch for an ellipse. With continuity 2 the
 * curvature at its ends must match too, so it must be one to about this share of its size. */
static const double ELLIPSE_SHARE = 0.02, EXACT_ELLIPSE = 1e-11;

/* Above this ratio of its axes, segments of equal angle may be more than the fit needs. */
static const double ROUND_ELLIPSE = 1.05;

/* A line may stand for a stretch whose tangents are this close to it, in radians. */
static const double LINE_ANGLE = 1e-7;

typedef struct {
    const Curve *curve;
    const PolynomialOptions *options;
    PolynomialWorkspace *workspace;
    Goal goal;
    size_t most; /* segments */
    Status *status;
} Conversion;

void polynomial_workspace_free(PolynomialWorkspace *workspace)
{
    outline_free(&workspace->outline);
    workbench_free(&workspace->bench);
    chain_free(&workspace->chain);
}

static const Span *spans_of(const Conversion *conversion, const Stretch *stretch)
{
    return conversion->workspace->outline.path.spans.items + stretch->first;
}

static bool keep_spans(Conversion *conversion, const Stretch *stretch)
{
    Chain *chain = &conversion->workspace->chain;
    const Span *span = spans_of(conversion, stretch);
    for (const Span *end = span + stretch->count; span < end; span++) {
        double points[(MAX_FIT_DEGREE + 1) * MAX_DIM];
        for (size_t i = 0; i <= span->degree; i++)
            vec_copy(span->dim, span_row(span, i), points + i * span->dim);
        if (!chain_add(chain, span->degree, points, 0, conversion->status))
            return false;
        const PieceKind kind = conversion->curve->pieces.items[span->piece].kind;
        chain->links.items[chain->links.count - 1].is_as_given =
            kind == PIECE_BEZIER || kind == PIECE_RATIONAL;
    }
    return true;
}

static bool may_be_line(const Conversion *conversion, const Stretch *stretch)
{
    const Span *first = spans_of(conversion, stretch), *last = first + stretch->count - 1;
    double chord[MAX_DIM];
    vec_sub(first->dim, span_row(last, last->degree), first->net, chord);
    const double length = vec_normalize(first->dim, chord);
    const double angle = greater(vec_distance(first->dim, chord, stretch->tangents[0]),
                                 vec_distance(first->dim, chord, stretch->tangents[1]));
    return conversion->goal.continuity == 0 ||
           (angle - LINE_ANGLE) * length <= conversion->goal.blur;
}

static bool is_line(Conversion *conversion, Attempt *line)
{
    const Workbench *bench = &conversion->workspace->bench;
    Station from;
    trace_station(&bench->trace, 0, 0, 0, &from);
    trace_station(&bench->trace, bench->trace.length, 0, 0, &line->to);
    attempt_line(line, &from, bench);
    return line->bound <= conversion->goal.budget;
}

/* Moves an end of a segment, and its handle, onto the source's. Returns the largest move. */
static double attach(size_t dim, const double *point, const double *tangent, double *end,
                     ptrdiff_t inward)
{
    double moved = vec_distance(dim, end, point), handle[MAX_DIM];
    if (tangent) {
        const double length = vec_distance(dim, end, end + inward);
        vec_add_scaled(dim, point, inward > 0 ? length : -length, tangent, handle);
        moved = greater(moved, vec_distance(dim, handle, end + inward));
        vec_copy(dim, handle, end + inward);
    }
    vec_copy(dim, point, end);
    return moved;
}

/* Adds the segments of a plan, unless their ends are too far from the source's. A quadratic's one
 * inner point serves both its ends, so it cannot turn; its ellipse must be exact. */
static bool add_arcs(Conversion *conversion, const Stretch *stretch, const ArcPlan *plan,
                     double deviation, bool *added)
{
    Chain *chain = &conversion->workspace->chain;
    const Span *first = spans_of(conversion, stretch), *last = first + stretch->count - 1;
    const size_t dim = first->dim, degree = plan->arc.degree, start = chain->links.count;
    const bool turns = conversion->goal.continuity > 0 && degree > 2;
    double points[(MAX_ARC_DEGREE + 1) * MAX_DIM], joint[MAX_DIM];
    *added = true;
    for (size_t i = 0; i < plan->count && *added; i++) {
        double *end = points + degree * dim, moved = 0;
        arc_plan_segment(plan, i, points);
        if (i == 0)
            moved = attach(dim, first->net, turns ? stretch->tangents[0] : NULL, points,
                           (ptrdiff_t)dim);
        else
            vec_copy(dim, joint, points);
        if (i + 1 == plan->count)
            moved =
                greater(moved, attach(dim, span_row(last, last->degree),
                                      turns ? stretch->tangents[1] : NULL, end, -(ptrdiff_t)dim));
        vec_copy(dim, end, joint);
        const double bound = plan->error + deviation + moved;
        *added = bound <= conversion->goal.budget;
        if (!chain_add(chain, degree, points, bound, conversion->status))
            return false;
    }
    if (!*added)
        chain_truncate(chain, start);
    return true;
}

static bool plan_arcs(Conversion *conversion, const Stretch *stretch, EllipticRun *run,
                      ArcPlan *plan)
{
    const Goal *goal = &conversion->goal;
    const ArcStyle style = {ARC_BEST, goal->degree, goal->continuity + 1};
    double slack = ELLIPSE_SHARE * goal->budget;
    if (goal->continuity == 2 || (goal->degree == 2 && goal->continuity == 1))
        slack =
            lesser(slack, EXACT_ELLIPSE * conversion->workspace->outline.path.size + goal->blur);
    return conversion->options->method == METHOD_AUTO &&
           recognize_ellipse(spans_of(conversion, stretch), stretch->count, slack, run) &&
           run->count == stretch->count &&
           goal->budget >= 2 * arc_plan_floor(&style, &run->ellipse) &&
           arc_plan_within(&style, &run->ellipse, goal->budget - run->deviation,
                           &conversion->workspace->arcs, plan);
}

/* Each span by itself, as Floater's interpolant cannot cross a knot. */
static CoverResult cover_by_floater(Conversion *conversion, const Stretch *stretch, size_t most)
{
    Workbench *bench = &conversion->workspace->bench;
    Goal goal = conversion->goal;
    CoverResult result = COVER_DONE;
    for (size_t i = 0; i < stretch->count && result == COVER_DONE; i++) {
        const Span *span = spans_of(conversion, stretch) + i;
        double tangents[2][MAX_DIM];
        span_end_direction(span, false, goal.blur, tangents[0]);
        span_end_direction(span, true, goal.blur, tangents[1]);
        goal.uses_floater = span_weight_ratio(span) > 1; /* a polynomial is its own interpolant */
        if (!workbench_load(bench, &goal, span, 1, conversion->status))
            return COVER_FAILED;
        result = cover_trace(bench, &goal, (const double(*)[MAX_DIM])tangents, most,
                             &conversion->workspace->chain, conversion->status);
    }
    return result;
}

static CoverResult cover_by_fit(Conversion *conversion, const Stretch *stretch, size_t most)
{
    PolynomialWorkspace *workspace = conversion->workspace;
    if (!workbench_load(&workspace->bench, &conversion->goal, spans_of(conversion, stretch),
                        stretch->count, conversion->status))
        return COVER_FAILED;
    return cover_trace(&workspace->bench, &conversion->goal, stretch->tangents, most,
                       &workspace->chain, conversion->status);
}

/* Whether a cover ended with at most `count` new segments. If not, they are taken back. */
static bool covers_within(Conversion *conversion, const Stretch *stretch, size_t count,
                          CoverResult (*cover)(Conversion *, const Stretch *, size_t))
{
    Chain *chain = &conversion->workspace->chain;
    const size_t start = chain->links.count;
    if (cover(conversion, stretch, start + count - 1) == COVER_DONE &&
        chain->links.count <= start + count)
        return true;
    chain_truncate(chain, start);
    return false;
}

static CoverResult convert_curved(Conversion *conversion, const Stretch *stretch)
{
    EllipticRun run;
    ArcPlan plan;
    if (plan_arcs(conversion, stretch, &run, &plan)) {
        const size_t dim = run.ellipse.dim;
        const bool is_round =
            vec_norm(dim, run.ellipse.u) <= ROUND_ELLIPSE * vec_norm(dim, run.ellipse.v);
        bool added = false;
        if (conversion->workspace->chain.links.count + plan.count > conversion->most)
            return COVER_TOO_MANY;
        if (!is_round && plan.count > 1 &&
            covers_within(conversion, stretch, plan.count - 1, cover_by_fit))
            return COVER_DONE;
        if (!add_arcs(conversion, stretch, &plan, run.deviation, &added))
            return COVER_FAILED;
        if (added)
            return COVER_DONE;
    }
    const PolynomialMethod method = conversion->options->method;
    if (method == METHOD_FLOATER)
        return cover_by_floater(conversion, stretch, conversion->most);
    return cover_by_fit(conversion, stretch, conversion->most);
}

static CoverResult convert_stretch(Conversion *conversion, const Stretch *stretch)
{
    PolynomialWorkspace *workspace = conversion->workspace;
    if (stretch->kind == STRETCH_KEPT)
        return keep_spans(conversion, stretch) ? COVER_DONE : COVER_FAILED;
    if (may_be_line(conversion, stretch)) {
        Attempt line;
        if (!trace_build(&workspace->bench.trace, spans_of(conversion, stretch), stretch->count,
                         conversion->status))
            return COVER_FAILED;
        if (is_line(conversion, &line))
            return attempt_keep(&line, &workspace->chain, conversion->status) ? COVER_DONE
                                                                              : COVER_FAILED;
    }
    return convert_curved(conversion, stretch);
}

static CoverResult convert_stretches(Conversion *conversion)
{
    const Outline *outline = &conversion->workspace->outline;
    CoverResult result = COVER_DONE;
    conversion->workspace->chain.dim = outline->path.dim;
    chain_truncate(&conversion->workspace->chain, 0);
    for (size_t i = 0; i < outline->stretches.count && result == COVER_DONE; i++)
        result = convert_stretch(conversion, &outline->stretches.items[i]);
    return result;
}

/* Refuses at once what would pass the limit on segments only after long work. */
static bool check_segment_count(const Conversion *conversion)
{
    const Path *path = &conversion->workspace->outline.path;
    const double order = 2 * (double)conversion->goal.degree;
    Conversion coarse = *conversion;
    coarse.goal.budget = lesser(coarse.goal.budget * pow(COARSENING, order), path->size);
    coarse.most = MAX_SEGMENTS;
    if (convert_stretches(&coarse) == COVER_FAILED)
        return false;
    const double extra =
        (double)conversion->workspace->chain.links.count - (double)path->spans.count;
    const double excess =
        extra * pow(coarse.goal.budget / conversion->goal.budget, 1 / order) / MAX_SEGMENTS;
    char cause[STATUS_TEXT_SIZE];
    snprintf(cause, sizeof cause,
             "at degree %zu the curve needs more than the limit of %d segments",
             conversion->goal.degree, MAX_SEGMENTS);
    return excess <= 1 ||
           tolerance_refuse(cause, conversion->goal.budget * pow(1.2 * excess, order) * path->unit,
                            path->size * path->unit, conversion->status);
}

/* Local. It leaves the fit some room above what the bound and the output's rounding take. */
static double least_tolerance(const Conversion *conversion)
{
    const Outline *outline = &conversion->workspace->outline;
    const Path *path = &outline->path;
    size_t fitted_degree = 0;
    bool is_as_given = !conversion->options->power;
    for (size_t i = 0; i < outline->stretches.count; i++) {
        const Stretch *stretch = &outline->stretches.items[i];
        for (size_t j = 0; j < stretch->count; j++) {
            const Span *span = spans_of(conversion, stretch) + j;
            is_as_given &= conversion->curve->pieces.items[span->piece].kind <= PIECE_RATIONAL;
            if (stretch->kind != STRETCH_KEPT && span->degree > fitted_degree)
                fitted_degree = span->degree;
        }
    }
    if (fitted_degree == 0 && is_as_given)
        return 0;
    return 1.25 * (path->noise + path->grain) +
           2 * bound_floor(path->size, fitted_degree, conversion->goal.degree);
}

static bool convert_within(Conversion *conversion, double budget)
{
    conversion->goal.budget = budget;
    conversion->most = MANY_SEGMENTS + 4 * conversion->workspace->outline.path.spans.count;
    const CoverResult result = convert_stretches(conversion);
    if (result != COVER_TOO_MANY)
        return result == COVER_DONE;
    conversion->most = SIZE_MAX; /* the chain itself holds the limit */
    return check_segment_count(conversion) && convert_stretches(conversion) == COVER_DONE;
}

bool polynomial_convert(const Curve *curve, const PolynomialOptions *options,
                        PolynomialWorkspace *workspace, Curve *result, double *bound,
                        Status *status)
{
    static const double unit_interval[] = {0, 1};
    const Path *path = &workspace->outline.path;
    if (!outline_build(&workspace->outline, curve, options->refit ? 0 : options->degree, status))
        return false;
    Conversion conversion = {
        curve, options, workspace, .status = status,
        .goal = {options->degree, options->continuity, .blur = workspace->outline.blur}};
    const double size = path->size * path->unit;
    const double tolerance = size > 0 ? tolerance_for(options->tolerance, size) : INFINITY;
    if (!tolerance_check_floor(tolerance, least_tolerance(&conversion) * path->unit, size, status))
        return false;
    const double reserve = tolerance_reserve(tolerance, path);
    /* A budget far above the size changes nothing, and its square could overflow. */
    const double budget = lesser((tolerance - reserve) / path->unit, 1e3) * (1 - 8 * DBL_EPSILON) -
                          path->noise - path->grain;
    /* How much power coefficients round is known only afterwards; if too much, leave more room. */
    for (int halvings = 0; halvings <= 2; halvings++) {
        *bound = 0;
        curve_truncate(result, 0);
        if (!convert_within(&conversion, ldexp(budget, -halvings)) ||
            !chain_to_curve(&workspace->chain, path, options->power ? unit_interval : NULL, result,
                            bound, status))
            return false;
        *bound = size > 0 && *bound > 0 ? *bound + reserve : 0;
        if (*bound <= tolerance)
            return true;
    }
    return tolerance_refuse("rounded power coefficients cannot hold the tolerance", 2 * *bound,
                            size, status);
}
