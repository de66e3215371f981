/* The length of a curve of points that comes in parts.
 *
 * Whether it is a loop shows only at its end. So its first intervals wait until then, with the
 * points around them in `head`; the track keeps just the points that later intervals need. */
#include "method/measuring.h"

#include "geom/vec.h"

static const size_t REACH = COMPOSITE_REACH;

static bool measure_range(const Measuring *measuring, const Track *track, size_t first, size_t end)
{
    LengthWorkspace *workspace = measuring->workspace;
    const CompositeOptions options = composite_options(measuring->options);
    return composite_measure(track, first, end, &options, &workspace->samples.composite,
                             &workspace->tally, NULL, measuring->status);
}

/* Measures the intervals that no later point can affect, and drops their points. */
static bool advance(const Measuring *measuring, Track *track, Track *head)
{
    const size_t kept = 2 * REACH + 2;
    if (track->count <= 2 * kept)
        return true;
    if ((!head->count &&
         !track_append(head, track->points.items, 2 * REACH + 1, measuring->status)) ||
        !measure_range(measuring, track, REACH, track->count - REACH - 2))
        return false;
    vec_copy(kept * track->dim, track_point(track, track->count - kept), track->points.items);
    track->count = kept;
    track->points.count = kept * track->dim;
    return true;
}

static bool finish(const Measuring *measuring, Track *track, const Track *head)
{
    const Curve *part = measuring->curve;
    if (part->pieces.count == 1 &&
        !track_close(track, track_point(head->count ? head : track, 0),
                     track_must_close(part, &measuring->options->track), measuring->status))
        return false;
    const size_t end = track->count - 1;
    if (!head->count)
        return measure_range(measuring, track, 0, end);
    if (!track->is_closed)
        return measure_range(measuring, head, 0, REACH) &&
               measure_range(measuring, track, REACH, end);
    track->is_closed = false; /* it runs on into the head instead */
    return track_append(track, track_point(head, 1), head->count - 1, measuring->status) &&
           measure_range(measuring, track, REACH, end + REACH);
}

bool length_of_part(const Curve *part, bool is_first, bool is_last, const LengthOptions *options,
                    LengthWorkspace *workspace, Measure *measure, Status *status)
{
    Measuring measuring = {part, options, workspace, 0, status};
    Track *track = &workspace->samples.nodes.track, *head = &workspace->head;
    if (is_first) {
        track_start(track, part->dim);
        track_start(head, part->dim);
        workspace->tally = (LengthTally){0};
    }
    if (!track_add_piece(track, part, part->pieces.items, NULL, status))
        return false;
    if (!is_last)
        return advance(&measuring, track, head);
    if (!finish(&measuring, track, head))
        return false;
    *measure = (Measure){sum_value(&workspace->tally.length), tally_error(&workspace->tally)};
    return start_measuring(&measuring) && measure_pieces(&measuring, 1, false, measure, NULL);
}
