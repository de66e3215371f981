#include "method/track.h"

#include "geom/attribute.h"
#include "geom/ellipse.h"
#include "geom/sum.h"

#include <stdlib.h>

/* A step below this share of the one before has no direction worth following. */
static const double NEGLIGIBLE_STEP = 1e-9;

/* A loop's last point may miss its first by this share of a step, as after printing few digits. */
static const double NEGLIGIBLE_GAP = 1e-6;

/* A turn stands out if it is sharp and a few times its neighbours', or slight and far above them.
 * The nose of a coarse airfoil turns up to three times as much as the points beside it. */
static const double SHARP_DEGREES = 25, SHARP_RATIO = 5, SLIGHT_DEGREES = 2, SLIGHT_RATIO = 50;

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

/* The turn at a point, as the distance between the unit chords, which rises with the angle. */
static double turn_measure(double degrees)
{
    return 2 * sin(lesser(degrees, 180) / 2 * RADIANS_PER_DEGREE);
}

typedef struct {
    const double *turns, *chords;
    size_t count;
} Turns;

/* The turn at i if the curve had its neighbour's curvature there, and at least that neighbour's. */
static double expected_turn(const Turns *turns, size_t i, size_t neighbour)
{
    const double *chords = turns->chords;
    if (neighbour < 1 || neighbour + 1 >= turns->count)
        return -1;
    const double stretch =
        (chords[i - 1] + chords[i]) / (chords[neighbour - 1] + chords[neighbour]);
    return turns->turns[neighbour] * greater(stretch, 1);
}

/* Two corners may be neighbours, as at the short side of a rectangle, if all around is straight. */
static bool stands_out(const Turns *turns, size_t i, double sharp)
{
    const double turn = turns->turns[i], angle = 2 * asin(lesser(turn / 2, 1));
    const double before = expected_turn(turns, i, i - 1), after = expected_turn(turns, i, i + 1);
    const double around = greater(before, after), straight = angle / SLIGHT_RATIO;
    if (around < 0)
        return false;
    if (around < straight ||
        (turn > sharp && lesser(before, after) >= 0 && around < angle / SHARP_RATIO))
        return true;
    const double beyond = before < after ? expected_turn(turns, i, i + 2)
                          : i > 1        ? expected_turn(turns, i, i - 2)
                                         : -1;
    return turn > sharp && lesser(before, after) < straight && beyond < straight &&
           greater(lesser(before, after), beyond) >= 0 &&
           turns->turns[before < after ? i + 1 : i - 1] > sharp;
}

void mark_corners(size_t dim, const double *points, const double *chords, size_t count,
                  double corner_degrees, double *scratch, unsigned char *corners)
{
    for (size_t i = 1; i + 1 < count; i++) {
        const double *point = points + i * dim, back = 1 / chords[i - 1], ahead = 1 / chords[i];
        double square = 0;
        for (size_t k = 0; k < dim; k++) {
            const double change =
                (point[dim + k] - point[k]) * ahead - (point[k] - (point - dim)[k]) * back;
            square += change * change;
        }
        scratch[i] = sqrt(square);
    }
    const Turns turns = {scratch, chords, count};
    const bool is_given = !isnan(corner_degrees);
    const double least = turn_measure(is_given ? corner_degrees : SLIGHT_DEGREES) + 8 * DBL_EPSILON;
    const double sharp = turn_measure(SHARP_DEGREES);
    corners[0] = corners[count - 1] = true;
    for (size_t i = 1; i + 1 < count; i++)
        corners[i] = scratch[i] > least && (is_given || stands_out(&turns, i, sharp));
}
