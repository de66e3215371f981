/* Points in sequence, cleaned for use: repeats are merged, a loop is found, corners are marked. */
#ifndef METHOD_TRACK_H
#define METHOD_TRACK_H

#include "geom/curve.h"

/* A higher degree may change a step's length by this share of what the cubic adds to the chord.
 * On smooth data the share falls with the square of the step; on noise it stays large. */
#define DEGREE_AGREEMENT 0.7

typedef struct {
    bool periodic;
    double corner_degrees; /* a larger turn is a corner; NaN finds the turns that stand out */
} TrackOptions;

typedef ARRAY_OF(unsigned char) Flags;

/* All zeros is an empty track. */
typedef struct {
    size_t dim, count;
    Doubles points;
    bool is_closed; /* then the last point is the first again */
} Track;

void track_start(Track *track, size_t dim);
void track_free(Track *track);

static inline double *track_point(const Track *track, size_t index)
{
    return track->points.items + index * track->dim;
}

/* Whether a point is the track's last one again, but for rounding. */
bool track_repeats(const Track *track, const double *point);

bool track_append(Track *track, const double *points, size_t count, Status *status);

/* Appends the rows of a piece that do not repeat. If `kept` is given, it gets a flag for each. */
bool track_add_piece(Track *track, const Curve *curve, const Piece *piece, Flags *kept,
                     Status *status);

/* Makes the track end exactly at `first` if it is a loop, or if it must be one. */
bool track_close(Track *track, const double *first, bool must, Status *status);

/* Whether a piece must be a loop: it is the whole curve, and the option or the curve says so. */
bool track_must_close(const Curve *curve, const TrackOptions *options);

/* Fails if -p is asked for a curve of several pieces, which it cannot close smoothly. */
bool track_check_periodic(const Curve *curve, const TrackOptions *options, Status *status);

/* Copies `count` points from index `first` on, which may lie before or past a loop's ends. */
void track_unroll(const Track *track, ptrdiff_t first, size_t count, double *points);

/* Appends the sum of the steps up to each of `rows` rows, of which `kept` flags the track's points,
 * and then up to the point that closed a loop, if one was added. */
bool track_running_sums(const Flags *kept, size_t rows, const double *steps, size_t count,
                        double start, Doubles *sums, Status *status);

#endif
