#include "method/composite.h"

#include "geom/vec.h"
#include "method/window.h"

#include <stdlib.h>

enum { SHORT_RULE = 4, LONG_RULE = 16, MAX_NEWTON_STEPS = 60 };

/* The short rule has order 8. It serves up to degree 7, on intervals that bend less than this. */
static const double SLIGHT_EXCESS = 1e-3;

/* A cubic longer than this times its chord is wild: a third of a circle has 1.21. */
static const double WILD_CUBIC = 1.3;

/* A higher degree may change a length by this share of what the cubics there add to their chords.
 * On smooth data the share falls with the square of the step; on noise it is near a half. */
static const double AGREEMENT = 0.35;

/* A block of points as an open run, and the arrays that its degrees pass on to each other. */
typedef struct {
    size_t dim, count; /* of intervals */
    const double *points;
    double *chords, *steps;
    double *excess; /* of the cubic over the chord */
    double *change; /* at the last degree that was tried */
    const unsigned char *corners;
    const GaussRule *rules;
    Interval *intervals;
} Block;

void composite_workspace_free(CompositeWorkspace *workspace)
{
    free(workspace->points.items);
    free(workspace->numbers.items);
    free(workspace->corners.items);
    free(workspace->block.items);
}

static const GaussRule *rule_for(const GaussRule *rules, size_t degree, double excess, double chord)
{
    return &rules[degree > 7 || excess > SLIGHT_EXCESS * chord];
}

INLINE double length_through(size_t dim, size_t degree, const Block *block, size_t index,
                             size_t back)
{
    Window window;
    window_build(dim, degree, block->points + (index - back) * dim, block->steps + index - back,
                 back, &window);
    const double chord = block->chords[index];
    const double length = window_length(dim, &window, rule_for(block->rules, degree, 0, chord), 1);
    const GaussRule *rule = rule_for(block->rules, 0, length - chord, chord);
    return rule == block->rules ? length : window_length(dim, &window, rule, 1);
}

static double excess_around(const Block *block, size_t index)
{
    const double *excess = block->excess, *chords = block->chords;
    double largest = excess[index];
    if (!block->corners[index])
        largest =
            greater(largest, excess[index - 1] * lesser(chords[index] / chords[index - 1], 1));
    if (!block->corners[index + 1])
        largest =
            greater(largest, excess[index + 1] * lesser(chords[index] / chords[index + 1], 1));
    return largest;
}

/* Tries a degree on one interval of the run of intervals [first, end). False if it is wild. */
INLINE bool try_degree(size_t dim, Block *block, size_t degree, size_t index, size_t first,
                       size_t end)
{
    Interval *interval = &block->intervals[index];
    size_t back = degree / 2 < index - first ? degree / 2 : index - first;
    back = index - back + degree > end ? index + degree - end : back;
    const double length = degree == 3   ? length_through(dim, 3, block, index, back)
                          : degree == 5 ? length_through(dim, 5, block, index, back)
                                        : length_through(dim, degree, block, index, back);
    const double chord = block->chords[index], change = fabs(length - interval->length);
    const double allowed = interval->degree == 1
                               ? (WILD_CUBIC - 1) * chord
                               : AGREEMENT * excess_around(block, index) + 64 * DBL_EPSILON * chord;
    block->change[index] = lesser(change, chord);
    if (!(change <= allowed))
        return false;
    if (interval->degree == 1)
        block->excess[index] = change;
    interval->length =
        change <= 4 * DBL_EPSILON * chord ? interval->length : greater(length, chord);
    interval->degree = (unsigned char)degree;
    interval->back = (unsigned char)back;
    return true;
}

/* Raises the intervals of degree `from` to degree `to`, as far as their runs have points. */
INLINE void raise_in(size_t dim, Block *block, size_t from, size_t to)
{
    for (size_t i = 0; i < block->count; i++)
        block->steps[i] = block->intervals[i].step = block->intervals[i].length;
    for (size_t first = 0, end = 0; first < block->count; first = end) {
        for (end = first + 1; !block->corners[end];)
            end++;
        const size_t degree = to < end - first ? to : end - first;
        for (size_t i = first; i < end && degree > from; i++)
            if (block->intervals[i].degree == from &&
                !try_degree(dim, block, degree, i, first, end) && degree == 3)
                try_degree(dim, block, 2, i, first, end);
    }
}

WIDE static void raise_degree(Block *block, size_t from, size_t to)
{
    WITH_DIM(block->dim, raise_in, block, from, to);
}

static size_t next_degree(size_t degree, size_t top)
{
    return degree + 2 < top ? degree + 2 : top;
}

static double sum_range(const double *values, size_t first, size_t end)
{
    double sum = 0;
    for (size_t i = first; i < end; i++)
        sum += values[i];
    return sum;
}

/* Goes on to higher degrees, to see how the lengths would move. It spoils the block. */
static void estimate_error(Block *block, size_t degree, size_t first, size_t end,
                           LengthTally *tally)
{
    const size_t top = degree < 3 ? 5 : degree + 2;
    for (size_t i = first; i < end; i++)
        tally->beyond -= block->intervals[i].length - block->chords[i];
    for (; degree < top; degree = next_degree(degree, top)) {
        if (degree + 2 >= top)
            tally->last += sum_range(block->change, first, end);
        raise_degree(block, degree, next_degree(degree, top));
    }
    for (size_t i = first; i < end; i++) {
        tally->beyond += block->intervals[i].length - block->chords[i];
        *(block->intervals[i].degree == top ? &tally->change : &tally->rough) += block->change[i];
    }
}

/* Noise lengthens a curve by some thirty times what a further degree changes, and shows itself by
 * changes that do not shrink. Where they shrink fast, twice the last one covers the rest. */
double tally_error(const LengthTally *tally)
{
    const double change = tally->change + tally->rough;
    const double persistence = change < tally->last ? change / tally->last : 1;
    const double factor = tally->change > 0 ? 2 + 30 * persistence * persistence : 1;
    return fabs(tally->beyond) + factor * change + 4 * DBL_EPSILON * sum_value(&tally->length);
}

static bool load_block(const Track *track, ptrdiff_t first, size_t count, double corner_degrees,
                       CompositeWorkspace *workspace, Block *block)
{
    const size_t dim = track->dim;
    if (!ARRAY_RESERVE(&workspace->points, (count + 1) * dim) ||
        !ARRAY_RESERVE(&workspace->numbers, 4 * (count + 1)) ||
        !ARRAY_RESERVE(&workspace->corners, count + 1) || !ARRAY_RESERVE(&workspace->block, count))
        return false;
    double *numbers = workspace->numbers.items, *points = workspace->points.items;
    *block = (Block){dim,
                     count,
                     points,
                     numbers,
                     numbers + count + 1,
                     numbers + 2 * (count + 1),
                     numbers + 3 * (count + 1),
                     workspace->corners.items,
                     workspace->rules,
                     workspace->block.items};
    track_unroll(track, first, count + 1, points);
    for (size_t i = 0; i < count; i++) {
        block->chords[i] = vec_distance(dim, points + i * dim, points + (i + 1) * dim);
        block->excess[i] = block->change[i] = 0;
    }
    mark_corners(dim, points, block->chords, count + 1, corner_degrees, block->steps,
                 workspace->corners.items);
    for (size_t i = 0; i < count; i++)
        block->intervals[i] =
            (Interval){block->chords[i], block->chords[i], 1, 0, block->corners[i]};
    return true;
}

bool composite_measure(const Track *track, size_t first, size_t end,
                       const CompositeOptions *options, CompositeWorkspace *workspace,
                       LengthTally *tally, Intervals *intervals, Status *status)
{
    if (!workspace->rules[0].count) {
        gauss_rule(SHORT_RULE, &workspace->rules[0]);
        gauss_rule(LONG_RULE, &workspace->rules[1]);
    }
    for (size_t count = 0; first < end; first += count) {
        count = end - first < COMPOSITE_BLOCK ? end - first : COMPOSITE_BLOCK;
        const size_t left = track->count - 1 - first - count;
        const size_t before = track->is_closed || first > COMPOSITE_REACH ? COMPOSITE_REACH : first;
        const size_t after = track->is_closed || left > COMPOSITE_REACH ? COMPOSITE_REACH : left;
        /* Out and back along one chord, a loop is all corners. */
        const double corner_degrees =
            track->is_closed && track->count <= 3 ? 0 : options->corner_degrees;
        Block block;
        if (!load_block(track, (ptrdiff_t)first - (ptrdiff_t)before, before + count + after,
                        corner_degrees, workspace, &block) ||
            (intervals && !ARRAY_RESERVE(intervals, intervals->count + count)))
            return FAIL_MEMORY(status);
        for (size_t degree = 1; degree < options->degree;
             degree = next_degree(degree, options->degree))
            raise_degree(&block, degree, next_degree(degree, options->degree));
        for (size_t i = before; i < before + count; i++) {
            sum_add(&tally->length, block.intervals[i].length);
            if (intervals)
                intervals->items[intervals->count++] = block.intervals[i];
        }
        if (options->wants_error)
            estimate_error(&block, options->degree, before, before + count, tally);
    }
    return true;
}

INLINE void point_in(size_t dim, const double *points, const double *steps,
                     const Interval *interval, const GaussRule *rules, double share, double *point)
{
    const double *start = points + interval->back * dim;
    const double chord = vec_distance(dim, start, start + dim);
    const GaussRule *rule = rule_for(rules, interval->degree, interval->length - chord, chord);
    Window window;
    window_build(dim, interval->degree, points, steps, interval->back, &window);
    const double wanted = share * window_length(dim, &window, rule, 1);
    Lanes t = LANES_OF(share), value[MAX_DIM], speed;
    double low = 0, high = 1, move = 1;
    for (size_t step = 0; step < MAX_NEWTON_STEPS; step++) {
        window_evaluate(dim, &window, &t, value, &speed);
        if (fabs(move) < 1e-7) /* the error is its square */
            break;
        const double excess = window_length(dim, &window, rule, t[0]) - wanted;
        *(excess > 0 ? &high : &low) = t[0];
        const double next = t[0] - excess / speed[0];
        move = (next >= low && next <= high ? next : (low + high) / 2) - t[0];
        t += move;
    }
    for (size_t k = 0; k < dim; k++)
        point[k] = start[k] + value[k][0];
}

WIDE static void point_wide(size_t dim, const double *points, const double *steps,
                            const Interval *interval, const GaussRule *rules, double share,
                            double *point)
{
    WITH_DIM(dim, point_in, points, steps, interval, rules, share, point);
}

void composite_point(const Track *track, const Interval *intervals, size_t index, double share,
                     const CompositeWorkspace *workspace, double *point)
{
    const Interval *interval = &intervals[index];
    if (interval->degree == 1 || share <= 0 || share >= 1) {
        vec_mix(track->dim, track_point(track, index), track_point(track, index + 1),
                clamp(share, 0, 1), point);
        return;
    }
    const size_t count = track->count - 1;
    double points[(MAX_LOCAL_DEGREE + 1) * MAX_DIM], steps[MAX_LOCAL_DEGREE];
    track_unroll(track, (ptrdiff_t)index - interval->back, interval->degree + 1U, points);
    size_t at = (index + MAX_LOCAL_DEGREE * count - interval->back) % count;
    for (size_t i = 0; i < interval->degree; i++, at = at + 1 < count ? at + 1 : 0)
        steps[i] = intervals[at].step;
    point_wide(track->dim, points, steps, interval, workspace->rules, share, point);
}
