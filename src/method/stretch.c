#include "method/stretch.h"

#include "geom/cusp.h"

#include <stdlib.h>

/* In radians. CAD systems call a joint smooth well above this, so no real corner is rounded off. */
static const double CORNER_ANGLE = 1e-6;

/* A span is straight if its net is this flat, as a line written to ten digits is. */
static const double STRAIGHT_SLOPE = 1e-9;

/* Any smooth curve is straight within the blur over a short enough part. So a straight part inside
 * a smooth run must be this long, as a share of the curve's size and as a multiple of the blur. */
static const double LEAST_LINE_SHARE = 1e-5, LEAST_LINE_BLURS = 1e6;

enum { MARK_KEPT = 1, MARK_AFTER_CUSP = 2, MARK_BEFORE_CUSP = 4 };

void outline_free(Outline *outline)
{
    path_free(&outline->path);
    path_free(&outline->whole);
    path_free(&outline->balanced);
    free(outline->stretches.items);
    free(outline->marks.items);
}

static bool add_span(Outline *outline, const Span *span, unsigned mark, Status *status)
{
    return path_append(&outline->path, span, status) &&
           (ARRAY_PUSH(&outline->marks, (unsigned char)mark) || FAIL_MEMORY(status));
}

static bool add_between_cusps(Outline *outline, const Span *span, Status *status)
{
    double cusps[MAX_CUSPS], net[SPAN_NET_SIZE], joint[MAX_DIM];
    const size_t count = span_cusps(span, outline->blur, cusps);
    if (count == 0)
        return add_span(outline, span, 0, status);
    outline->path.noise = greater(outline->path.noise,
                                  outline->balanced.noise + 4 * DBL_EPSILON * (double)span->degree);
    for (size_t i = 0; i <= count; i++) {
        const Span part = span_part(span, i ? cusps[i - 1] : 0, i < count ? cusps[i] : 1, net);
        if (i > 0)
            vec_copy(span->dim, joint, net);
        vec_copy(span->dim, span_row(&part, part.degree), joint);
        if (!add_span(outline, &part,
                      (i ? MARK_AFTER_CUSP : 0U) | (i < count ? MARK_BEFORE_CUSP : 0U), status))
            return false;
    }
    return true;
}

static bool cut_spans(Outline *outline, size_t kept_degree, Status *status)
{
    const Span *spans = outline->balanced.spans.items;
    const size_t count = outline->balanced.spans.count;
    path_start_from(&outline->path, &outline->balanced);
    outline->marks.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool is_kept = spans[first].degree <= kept_degree;
        end = first + path_piece_span_count(&outline->balanced, first);
        for (size_t i = first; i < end && is_kept; i++)
            is_kept = span_weight_ratio(&spans[i]) == 1;
        for (size_t i = first; i < end; i++) {
            const bool is_needed =
                !span_is_point(&spans[i]) || (i + 1 == count && !outline->marks.count);
            if (is_kept ? !add_span(outline, &spans[i], MARK_KEPT, status)
                        : is_needed && !add_between_cusps(outline, &spans[i], status))
                return false;
        }
    }
    path_seal(&outline->path);
    return true;
}

/* As span_end_direction. Beside a cusp, the first leg of the net is only what is left of the
 * hairpin, and points sideways. */
static double end_direction(const Outline *outline, size_t index, bool at_end, double *direction)
{
    const Span *span = &outline->path.spans.items[index];
    double noise = outline->blur;
    if (outline->marks.items[index] & (at_end ? MARK_BEFORE_CUSP : MARK_AFTER_CUSP))
        noise += sqrt(noise * span_chord(span));
    return span_end_direction(span, at_end, noise, direction);
}

/* The span's length if it is straight, and otherwise 0. */
static double straight_length(const Outline *outline, const Span *span, double *direction)
{
    const size_t dim = span->dim;
    vec_sub(dim, span_row(span, span->degree), span->net, direction);
    const double length = vec_normalize(dim, direction);
    for (size_t i = 1; i < span->degree; i++) {
        double offset[MAX_DIM];
        vec_sub(dim, span_row(span, i), span->net, offset);
        const double slack = STRAIGHT_SLOPE * length + outline->blur;
        vec_reject(dim, offset, direction, offset);
        if (vec_dot(dim, offset, offset) > slack * slack)
            return 0;
    }
    return length;
}

/* How many spans, from `first` and before `end`, make one line worth keeping; or 0. */
static size_t count_straight(const Outline *outline, size_t first, size_t end, size_t *passed)
{
    const Span *spans = outline->path.spans.items;
    double direction[MAX_DIM], next[MAX_DIM];
    const double first_length = straight_length(outline, &spans[first], direction);
    double length = first_length;
    size_t i = first + 1;
    for (; i < end && length > 0; i++) {
        const double more = straight_length(outline, &spans[i], next);
        if (more == 0 || vec_distance(spans->dim, direction, next) >
                             STRAIGHT_SLOPE + outline->blur * (1 / first_length + 1 / more))
            break;
        length += more;
    }
    *passed = i - first;
    const bool is_long = length >= LEAST_LINE_SHARE * outline->path.size &&
                         length >= LEAST_LINE_BLURS * outline->blur;
    return is_long ? i - first : 0;
}

static void find_tangents(const Outline *outline, Stretch *stretch)
{
    const size_t dim = outline->path.dim;
    const Span *first = &outline->path.spans.items[stretch->first],
               *last = first + stretch->count - 1;
    for (size_t end = 0; end < 2; end++) {
        double *tangent = stretch->tangents[end];
        bool found = false;
        for (size_t i = 0; i < stretch->count && !found && stretch->kind != STRETCH_STRAIGHT; i++)
            found = end_direction(outline, stretch->first + (end ? stretch->count - 1 - i : i), end,
                                  tangent) > 0;
        if (!found) {
            vec_sub(dim, span_row(last, last->degree), first->net, tangent);
            vec_normalize(dim, tangent);
        }
    }
}

/* Where the source is smooth, a curved stretch takes the tangent of a neighbour that cannot bend.
 */
static bool add_stretch(Outline *outline, StretchKind kind, size_t first, size_t end,
                        bool follows_smoothly, Status *status)
{
    const size_t dim = outline->path.dim;
    Stretch stretch = {kind, first, end - first, {{0}}};
    if (end == first)
        return true;
    find_tangents(outline, &stretch);
    Stretch *before =
        follows_smoothly ? &outline->stretches.items[outline->stretches.count - 1] : NULL;
    if (before && kind == STRETCH_CURVED && vec_largest(dim, before->tangents[1]) > 0)
        vec_copy(dim, before->tangents[1], stretch.tangents[0]);
    else if (before && before->kind == STRETCH_CURVED && vec_largest(dim, stretch.tangents[0]) > 0)
        vec_copy(dim, stretch.tangents[0], before->tangents[1]);
    return ARRAY_PUSH(&outline->stretches, stretch) || FAIL_MEMORY(status);
}

/* Adds a run with no corner in it, and takes its straight parts out. */
static bool add_run(Outline *outline, size_t first, size_t end, bool smooth, Status *status)
{
    if (outline->marks.items[first] & MARK_KEPT)
        return add_stretch(outline, STRETCH_KEPT, first, end, smooth, status);
    size_t start = first;
    for (size_t i = first, passed = 0; i < end; i += passed) {
        if (!count_straight(outline, i, end, &passed))
            continue;
        if (!add_stretch(outline, STRETCH_CURVED, start, i, smooth || start > first, status) ||
            !add_stretch(outline, STRETCH_STRAIGHT, i, i + passed, smooth || i > first, status))
            return false;
        start = i + passed;
    }
    return add_stretch(outline, STRETCH_CURVED, start, end, smooth || start > first, status);
}

static bool find_stretches(Outline *outline, Status *status)
{
    const Span *spans = outline->path.spans.items;
    const unsigned char *marks = outline->marks.items;
    const size_t dim = outline->path.dim;
    double before[MAX_DIM], after[MAX_DIM], before_length = 0;
    size_t first = 0;
    bool smooth = false;
    outline->stretches.count = 0;
    for (size_t i = 1; i < outline->path.spans.count; i++) {
        const double length = end_direction(outline, i - 1, true, after);
        if (length > 0) { /* a span with no extent has no say */
            before_length = length;
            vec_copy(dim, after, before);
        }
        const double after_length = end_direction(outline, i, false, after);
        const bool turns =
            marks[i] & MARK_AFTER_CUSP ||
            (before_length > 0 && after_length > 0 &&
             vec_distance(dim, before, after) >
                 CORNER_ANGLE + outline->blur * (1 / before_length + 1 / after_length));
        if (!turns && (marks[i] & MARK_KEPT) == (marks[i - 1] & MARK_KEPT) &&
            vec_equal(dim, span_row(&spans[i - 1], spans[i - 1].degree), spans[i].net))
            continue;
        if (!add_run(outline, first, i, smooth, status))
            return false;
        first = i;
        smooth = !turns;
    }
    return add_run(outline, first, outline->path.spans.count, smooth, status);
}

bool outline_build(Outline *outline, const Curve *curve, size_t kept_degree, Status *status)
{
    if (!path_from_curve(&outline->whole, curve, status) ||
        !path_balance(&outline->balanced, &outline->whole, status))
        return false;
    outline->blur = path_blur(&outline->balanced);
    return cut_spans(outline, kept_degree, status) && find_stretches(outline, status);
}
