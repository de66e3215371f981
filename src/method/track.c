#include "method/track.h"

#include "geom/attribute.h"
#include "geom/sum.h"
#include "geom/vec.h"

#include <stdlib.h>

/* A step below this share of the one before has no direction worth following. */
static const double NEGLIGIBLE_STEP = 1e-9;

/* A loop's last point may miss its first by this share of a step, as after printing few digits. */
static const double NEGLIGIBLE_GAP = 1e-6;

void track_start(Track *track, size_t dim)
{
    track->dim = dim;
    track->count = track->points.count = 0;
    track->is_closed = false;
}

void track_free(Track *track)
{
    free(track->points.items);
}

static bool is_beside_last(const Track *track, const double *point, double share)
{
    const size_t dim = track->dim;
    const double *last = track_point(track, track->count - 1);
    double apart = 0, step = 0, size = 0;
    for (size_t k = 0; k < dim; k++) {
        apart = greater(apart, fabs(point[k] - last[k]));
        step = greater(step, track->count > 1 ? fabs(last[k] - (last - dim)[k]) : 0);
        size = greater(size, point[k] == last[k] ? 0 : fabs(last[k]));
    }
    return apart <= share * step + 4 * DBL_EPSILON * size + 1 / MAX_MAGNITUDE;
}

bool track_repeats(const Track *track, const double *point)
{
    return track->count > 0 && is_beside_last(track, point, NEGLIGIBLE_STEP);
}

bool track_append(Track *track, const double *points, size_t count, Status *status)
{
    if (!doubles_append(&track->points, points, count * track->dim))
        return FAIL_MEMORY(status);
    track->count += count;
    return true;
}

bool track_add_piece(Track *track, const Curve *curve, const Piece *piece, Flags *kept,
                     Status *status)
{
    if (kept && !ARRAY_RESERVE(kept, piece->rows))
        return FAIL_MEMORY(status);
    for (size_t row = 0; row < piece->rows; row++) {
        const double *point = piece_row(curve, piece, row);
        const bool is_new = !track_repeats(track, point);
        if (is_new && !track_append(track, point, 1, status))
            return false;
        if (kept)
            kept->items[row] = is_new;
    }
    return true;
}

bool track_close(Track *track, const double *first, bool must, Status *status)
{
    double start[MAX_DIM];
    vec_copy(track->dim, first, start); /* it may lie in the array that is about to move */
    const bool meets = is_beside_last(track, start, NEGLIGIBLE_GAP);
    track->is_closed = track->count > 1 && (meets || must);
    if (track->is_closed && meets)
        vec_copy(track->dim, start, track_point(track, track->count - 1));
    return !track->is_closed || meets || track_append(track, start, 1, status);
}

bool track_must_close(const Curve *curve, const TrackOptions *options)
{
    return curve->pieces.count == 1 && (options->periodic || attribute_get(curve, "closed"));
}

bool track_check_periodic(const Curve *curve, const TrackOptions *options, Status *status)
{
    const Piece *first = curve->pieces.items, *last = first + curve->pieces.count - 1;
    return !options->periodic || first == last || piece_is_exact(first) || piece_is_exact(last) ||
           vec_equal(curve->dim, piece_row(curve, first, 0),
                     piece_row(curve, last, last->rows - 1)) ||
           FAIL(status, 0, "-p closes a curve of one piece; end the last piece at the first point");
}

void track_unroll(const Track *track, ptrdiff_t first, size_t count, double *points)
{
    const ptrdiff_t period = (ptrdiff_t)track->count - track->is_closed;
    ptrdiff_t index = (first % period + period) % period;
    for (size_t i = 0; i < count; i++, index = index + 1 < period ? index + 1 : 0)
        vec_copy(track->dim, track_point(track, (size_t)index), points + i * track->dim);
}

bool track_running_sums(const Flags *kept, size_t rows, const double *steps, size_t count,
                        double start, Doubles *sums, Status *status)
{
    Sum sum = {start, 0};
    for (size_t row = 0, step = 0; row < rows || step < count; row++) {
        if (row >= rows || (row > 0 && kept->items[row]))
            sum_add(&sum, steps[step++]);
        if (!ARRAY_PUSH(sums, sum_value(&sum)))
            return FAIL_MEMORY(status);
    }
    return true;
}
