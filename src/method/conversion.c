/* Chooses the method for a stretch: as it is, a line, equal arcs, Floater's, or the fit. */
#include "method/conversion.h"

#include "geom/recognize.h"

/* The share of the budget that may go to taking a stretch for an ellipse. With continuity 2 the
 * curvature at its ends must match too, so it must be one to about this share of its size. */
static const double ELLIPSE_SHARE = 0.02, EXACT_ELLIPSE = 1e-11;

/* Above this ratio of its axes, segments of equal angle may be more than the fit needs. */
static const double ROUND_ELLIPSE = 1.05;

/* A line may stand for a stretch whose tangents are this close to it, in radians. */
static const double LINE_ANGLE = 1e-7;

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

/* Whether the fit needs at most `count` segments. If not, they are taken back. */
static bool fits_within(Conversion *conversion, const Stretch *stretch, size_t count)
{
    Chain *chain = &conversion->workspace->chain;
    const size_t start = chain->links.count;
    if (cover_by_fit(conversion, stretch, start + count - 1) == COVER_DONE &&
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
        if (!is_round && plan.count > 1 && fits_within(conversion, stretch, plan.count - 1))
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

CoverResult convert_stretch(Conversion *conversion, const Stretch *stretch)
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
