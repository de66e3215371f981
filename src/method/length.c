/* Each piece is measured by itself: points by the composite rule, and all else as an exact curve,
 * which for Hermite data is their spline. */
#include "method/length.h"

#include "geom/extent.h"

#include <gsl/gsl_sort_double.h>
#include <stdint.h>
#include <stdlib.h>

/* A wanted length may miss the curve by this share, as one printed to ten digits does. */
static const double END_SLACK = 1e-9;

typedef struct {
    const Curve *curve;
    const LengthOptions *options;
    LengthWorkspace *workspace;
    double size;
    Status *status;
} Measuring;

void length_workspace_free(LengthWorkspace *workspace)
{
    exact_ruler_free(&workspace->exact);
    interpolation_free(&workspace->samples);
    curve_free(&workspace->piece);
    free(workspace->starts.items);
    free(workspace->order.items);
    track_free(&workspace->head);
}

static CompositeOptions composite_options(const LengthOptions *options)
{
    return (CompositeOptions){options->degree, options->track.corner_degrees, options->wants_error};
}

static bool is_composite(const Measuring *measuring, const Piece *piece)
{
    return piece->kind == PIECE_POINTS && !measuring->options->single;
}

static bool measure_points(const Measuring *measuring, const Piece *piece, bool keeps_intervals,
                           Measure *measure)
{
    Interpolation *samples = &measuring->workspace->samples;
    Track *track = &samples->nodes.track;
    const Curve *curve = measuring->curve;
    const CompositeOptions options = composite_options(measuring->options);
    LengthTally tally = {0};
    track_start(track, curve->dim);
    samples->intervals.count = 0;
    if (!track_add_piece(track, curve, piece, &samples->nodes.kept, measuring->status) ||
        (curve->pieces.count == 1 &&
         !track_close(track, track_point(track, 0),
                      track_must_close(curve, &measuring->options->track), measuring->status)) ||
        !composite_measure(track, 0, track->count - 1, &options, &samples->composite, &tally,
                           keeps_intervals ? &samples->intervals : NULL, measuring->status))
        return false;
    *measure = (Measure){sum_value(&tally.length), tally_error(&tally)};
    return true;
}

static bool is_one_point(const Curve *curve, const Piece *piece)
{
    for (size_t row = 1; row < piece->rows; row++)
        if (!vec_equal(curve->dim, piece_row(curve, piece, 0), piece_row(curve, piece, row)))
            return false;
    return true;
}

static bool measure_exact(const Measuring *measuring, const Piece *piece, size_t degree,
                          ParamMethod method, Measure *measure)
{
    LengthWorkspace *workspace = measuring->workspace;
    const Curve *curve = measuring->curve;
    const InterpolateOptions options = {degree, method, measuring->options->single,
                                        measuring->options->track};
    Curve *own = &workspace->piece;
    curve_clear(own);
    own->dim = curve->dim;
    bool loaded = false;
    if (piece_is_exact(piece)) {
        loaded = curve_copy_piece(own, curve, piece, measuring->status);
    } else if (is_one_point(curve, piece)) {
        workspace->samples.nodes.steps.count = 0;
        loaded = curve_add_bezier(own, piece_row(curve, piece, 0), 0, measuring->status) &&
                 curve_add_row(own, piece_row(curve, piece, 0), measuring->status);
    } else {
        loaded = interpolate_piece(curve, piece, measuring->size, &options, &workspace->samples,
                                   own, measuring->status);
    }
    if (!loaded || !exact_ruler_measure(&workspace->exact, own, measuring->options->accuracy,
                                        measuring->status))
        return false;
    *measure = (Measure){workspace->exact.length, workspace->exact.error};
    return true;
}

/* The error estimate of samples is the difference from a second opinion. */
static bool measure_piece(const Measuring *measuring, const Piece *piece, bool keeps_intervals,
                          Measure *measure)
{
    const LengthOptions *options = measuring->options;
    const size_t degree =
        options->degree < MAX_SPLINE_DEGREE ? options->degree | 1 : MAX_SPLINE_DEGREE;
    if (is_composite(measuring, piece))
        return measure_points(measuring, piece, keeps_intervals, measure);
    if (piece_is_exact(piece))
        return measure_exact(measuring, piece, degree, PARAM_DEFAULT, measure);
    Measure other = {0};
    if (options->wants_error &&
        !measure_exact(measuring, piece, degree < MAX_SPLINE_DEGREE ? degree + 2 : degree - 2,
                       PARAM_TWO, &other))
        return false;
    if (!measure_exact(measuring, piece, degree, options->single ? PARAM_ONE : PARAM_DEFAULT,
                       measure))
        return false;
    Conditions conditions;
    if (options->single && !keeps_intervals && measure->length > 0 &&
        nodes_conditions(&measuring->workspace->samples.nodes, &conditions, measuring->status))
        measure->length = param_length(&conditions);
    measure->error += options->wants_error ? 2 * fabs(other.length - measure->length) : 0;
    return true;
}

/* Adds the length up to each row of a piece after its first, or up to its end. */
static bool add_running(const Measuring *measuring, const Piece *piece, double start, double length,
                        Doubles *running)
{
    Interpolation *samples = &measuring->workspace->samples;
    Doubles *steps = &samples->nodes.steps;
    if (piece_is_exact(piece) || length == 0) {
        for (size_t i = 1; i < (piece_is_exact(piece) ? 2 : piece->rows); i++)
            if (!ARRAY_PUSH(running, start + length))
                return FAIL_MEMORY(measuring->status);
        return true;
    }
    const size_t count = samples->nodes.track.count - 1;
    const ExactRuler *exact = &measuring->workspace->exact;
    if (!ARRAY_RESERVE(steps, count))
        return FAIL_MEMORY(measuring->status);
    for (size_t i = 0; i < count; i++)
        steps->items[i] = is_composite(measuring, piece) ? samples->intervals.items[i].length : 0;
    for (size_t i = 0; !is_composite(measuring, piece) && i < exact->cells.count; i++) {
        const LengthCell *cell = &exact->cells.items[i];
        steps->items[exact->path.spans.items[cell->span].piece] += cell->length * exact->path.unit;
    }
    running->count--; /* the first row stands for the joint */
    return track_running_sums(&samples->nodes.kept, piece->rows, steps->items, count, start,
                              running, measuring->status);
}

static bool start_measuring(Measuring *measuring)
{
    Box box = box_empty(0);
    const Curve *curve = measuring->curve;
    const bool needs_size = curve->pieces.count > 1 || curve->pieces.items->kind == PIECE_HERMITE;
    if (!track_check_periodic(curve, &measuring->options->track, measuring->status) ||
        (needs_size && !curve_box(curve, &box, measuring->status)))
        return false;
    measuring->size = box_diagonal(&box);
    return true;
}

/* Adds the pieces from `first` on to the measure, and notes where each starts. */
static bool measure_pieces(const Measuring *measuring, size_t first, bool keeps_intervals,
                           Measure *measure, Doubles *running)
{
    const Curve *curve = measuring->curve;
    Doubles *starts = &measuring->workspace->starts;
    Sum total = {measure->length, 0};
    starts->count = 0;
    if (!ARRAY_RESERVE(starts, curve->pieces.count + 1) || (running && !ARRAY_PUSH(running, 0)))
        return FAIL_MEMORY(measuring->status);
    for (size_t i = first; i < curve->pieces.count; i++) {
        const Piece *piece = &curve->pieces.items[i];
        const double start = starts->items[starts->count++] = sum_value(&total);
        Measure own;
        if (!measure_piece(measuring, piece, keeps_intervals, &own) ||
            (running && !add_running(measuring, piece, start, own.length, running)))
            return false;
        sum_add(&total, own.length);
        measure->error += own.error;
    }
    measure->length = starts->items[starts->count++] = sum_value(&total);
    return isfinite(measure->length) ||
           FAIL(measuring->status, 0, "the points are too uneven to measure");
}

bool length_of_curve(const Curve *curve, const LengthOptions *options, LengthWorkspace *workspace,
                     Measure *measure, Doubles *running, Status *status)
{
    Measuring measuring = {curve, options, workspace, 0, status};
    *measure = (Measure){0};
    return start_measuring(&measuring) &&
           measure_pieces(&measuring, 0, running != NULL, measure, running);
}

/* Whether the curve is a loop shows only at its end. So its first intervals wait until then, with
 * the points around them in `head`; the track keeps just the points that later intervals need. */
bool length_of_part(const Curve *part, bool is_first, bool is_last, const LengthOptions *options,
                    LengthWorkspace *workspace, Measure *measure, Status *status)
{
    const size_t reach = COMPOSITE_REACH, dim = part->dim;
    const CompositeOptions composite = composite_options(options);
    CompositeWorkspace *scratch = &workspace->samples.composite;
    Track *track = &workspace->samples.nodes.track, *head = &workspace->head;
    LengthTally *tally = &workspace->tally;
    if (is_first) {
        track_start(track, dim);
        track_start(head, dim);
        *tally = (LengthTally){0};
    }
    if (!track_add_piece(track, part, part->pieces.items, NULL, status))
        return false;
    if (!is_last) {
        if (track->count <= 4 * reach)
            return true;
        if ((!head->count && !track_append(head, track->points.items, 2 * reach + 1, status)) ||
            !composite_measure(track, reach, track->count - reach - 2, &composite, scratch, tally,
                               NULL, status))
            return false;
        const size_t kept = 2 * reach + 2;
        vec_copy(kept * dim, track_point(track, track->count - kept), track->points.items);
        track->count = kept;
        track->points.count = kept * dim;
        return true;
    }
    if (part->pieces.count == 1 && !track_close(track, track_point(head->count ? head : track, 0),
                                                track_must_close(part, &options->track), status))
        return false;
    const bool joins_head = track->is_closed && head->count;
    const size_t end = track->count - 1 + (joins_head ? reach : 0);
    track->is_closed &= !joins_head;
    if ((joins_head ? !track_append(track, track_point(head, 1), head->count - 1, status)
                    : head->count && !composite_measure(head, 0, reach, &composite, scratch, tally,
                                                        NULL, status)) ||
        !composite_measure(track, head->count ? reach : 0, end, &composite, scratch, tally, NULL,
                           status))
        return false;
    *measure = (Measure){sum_value(&tally->length), tally_error(tally)};
    Measuring measuring = {part, options, workspace, 0, status};
    return start_measuring(&measuring) && measure_pieces(&measuring, 1, false, measure, NULL);
}

/* Walks along the piece that was measured last; the lengths asked for ascend. */
typedef struct {
    size_t piece, interval;
    Sum start; /* of that interval, within the piece */
    PointQueue queue;
} Cursor;

static bool point_at(const Measuring *measuring, Cursor *cursor, double length, double *point)
{
    const LengthWorkspace *workspace = measuring->workspace;
    const double *starts = workspace->starts.items;
    const size_t count = measuring->curve->pieces.count;
    const bool is_end = length >= starts[count];
    size_t index = cursor->piece < count ? cursor->piece : 0;
    while (index + 1 < count && (length > starts[index + 1] || is_end))
        index++;
    const Piece *piece = &measuring->curve->pieces.items[index];
    Measure own;
    const Intervals *intervals = &workspace->samples.intervals;
    const Track *track = &workspace->samples.nodes.track;
    if (index != cursor->piece) {
        point_queue_flush(&cursor->queue);
        if (count > 1 && !measure_piece(measuring, piece, true, &own))
            return false;
        *cursor =
            (Cursor){.piece = index,
                     .queue = {track, intervals->items, &workspace->samples.composite, .count = 0}};
    }
    length = is_end ? INFINITY : length - starts[index];
    if (!is_composite(measuring, piece)) {
        exact_ruler_point(&workspace->exact, length, point);
    } else if (intervals->count == 0) {
        vec_copy(track->dim, track_point(track, 0), point);
    } else {
        while (cursor->interval + 1 < intervals->count &&
               length - sum_value(&cursor->start) >= intervals->items[cursor->interval].length)
            sum_add(&cursor->start, intervals->items[cursor->interval++].length);
        const double share =
            (length - sum_value(&cursor->start)) / intervals->items[cursor->interval].length;
        point_queue_add(&cursor->queue, cursor->interval, share, point);
    }
    return true;
}

static bool count_points(const Spacing *spacing, double total, size_t *count, Status *status)
{
    for (size_t i = 0; i < spacing->list.count; i++) {
        const double length = spacing->list.items[i];
        if (length < -END_SLACK * total || length > (1 + END_SLACK) * total)
            return FAIL(status, 0, "length %.15g is not on the curve, which runs from 0 to %.15g",
                        length, total);
    }
    const double intervals = spacing->list.count ? (double)spacing->list.count - 1
                             : spacing->step > 0 ? floor(total * (1 + END_SLACK) / spacing->step)
                                                 : (double)spacing->count;
    if (!check_point_count(intervals, status))
        return false;
    *count = (size_t)intervals + 1;
    return true;
}

bool points_by_length(const Curve *curve, const Spacing *spacing, const LengthOptions *options,
                      LengthWorkspace *workspace, Curve *result, Status *status)
{
    Measuring measuring = {curve, options, workspace, 0, status};
    Measure total = {0};
    size_t count = 0;
    if (!start_measuring(&measuring) || !measure_pieces(&measuring, 0, true, &total, NULL) ||
        !count_points(spacing, total.length, &count, status))
        return false;
    Piece *piece = curve_add_piece(result, PIECE_POINTS, curve->dim, NULL, 0, status);
    if (!piece || !ARRAY_RESERVE(&result->values, result->values.count + count * curve->dim) ||
        !ARRAY_RESERVE(&workspace->order, spacing->list.count))
        return FAIL_MEMORY(status);
    piece->rows = count;
    result->values.count += count * curve->dim;
    if (spacing->list.count)
        gsl_sort_index(workspace->order.items, spacing->list.items, 1, count);
    Cursor cursor = {.piece = SIZE_MAX};
    for (size_t i = 0; i < count; i++) {
        const size_t row = spacing->list.count ? workspace->order.items[i] : i;
        const double length = spacing->list.count ? spacing->list.items[row]
                              : spacing->step > 0
                                  ? spacing->step * (double)i
                                  : total.length * ((double)i / (double)spacing->count);
        if (!point_at(&measuring, &cursor, length, piece_row(result, piece, row)))
            return false;
    }
    point_queue_flush(&cursor.queue);
    return true;
}
