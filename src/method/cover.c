#include "method/cover.h"

enum {
    MAX_ATTEMPTS = 200, /* enough to shrink from the whole curve to its rounding */
    MAX_REFINEMENTS = 16
};

/* Shares of the budget. An estimate from samples is a few percent below the bound, so it must stay
 * under the first. The search aims at the second, and is content above the third. */
static const double HIGHEST_ESTIMATE = 0.965, AIM = 0.9, LOWEST_ESTIMATE = 0.8;

/* The search also ends when a length that holds and one that fails are this close. */
static const double CLOSE_LENGTHS = 1.02;

/* A last segment below this share of the one before is a sliver; the two are then evened out. */
static const double SLIVER = 0.2;

static const double SAME_TANGENT = 1e-3; /* radians */

typedef struct {
    Workbench *bench;
    const Goal *goal;
    const double *end_tangent;
    Status *status;
    double order;
    Attempt *best, *trial;
} Cover;

/* The longest length that has held, and the shortest that has failed, with their errors. */
typedef struct {
    double good, good_error, bad, bad_error;
    size_t failures;
} Bracket;

/* How fast the error falls with the length of a segment, for a typical curve. */
static double cover_order(const Goal *goal, size_t dim)
{
    const double degree = (double)goal->degree;
    return dim == 2 ? 2 * degree : greater((3 * degree + 1) / 2, 2);
}

/* At a cusp the stretch's tangent is not that of the last speck of the hairpin, and neither does
 * the speck's huge curvature belong to it. */
static void point_along(size_t dim, const double *tangent, Station *station)
{
    if (vec_distance(dim, tangent, station->tangent) > SAME_TANGENT)
        vec_scale(dim, 0, station->curvature, station->curvature);
    vec_copy(dim, tangent, station->tangent);
}

static bool try_to(Cover *cover, const Station *from, double position)
{
    const Trace *trace = &cover->bench->trace;
    Station *to = &cover->trial->to;
    trace_station(trace, position, cover->goal->continuity, cover->goal->blur, to);
    if (position >= trace->length)
        point_along(trace->dim, cover->end_tangent, to);
    return attempt_make(cover->trial, from, cover->goal, cover->bench, cover->status);
}

static void promote_trial(Cover *cover)
{
    Attempt *spare = cover->best;
    cover->best = cover->trial;
    cover->trial = spare;
}

/* The secant on the logarithms, kept well inside the bracket, or else a step by the order. */
static double next_length(const Cover *cover, const Bracket *bracket, size_t refinements)
{
    const double aim = AIM * cover->goal->budget;
    /* An error that ignores the order comes from a feature near the start, so the steps grow. */
    const double most = greater(1 - 0.01 * (double)(bracket->failures * bracket->failures), 0.5);
    if (bracket->good == 0)
        return bracket->bad * clamp(pow(aim / bracket->bad_error, 1 / cover->order), 0.02, most);
    if (isinf(bracket->bad))
        return bracket->good * clamp(pow(aim / bracket->good_error, 1 / cover->order), 1.01, 8);
    const double share =
        log(aim / bracket->good_error) / log(bracket->bad_error / bracket->good_error);
    const double margin = refinements < 3 ? 0.1 : 0.4;
    return bracket->good * pow(bracket->bad / bracket->good, clamp(share, margin, 1 - margin));
}

static bool is_tight(const Cover *cover, const Bracket *bracket, double rest, size_t refinements)
{
    return bracket->good >= rest || bracket->good_error >= LOWEST_ESTIMATE * cover->goal->budget ||
           bracket->bad <= CLOSE_LENGTHS * bracket->good || refinements >= MAX_REFINEMENTS;
}

/* Leaves the segment in cover->best. Estimates steer the search, and only the winner is proved,
 * until a proof fails; from then on the samples are known to miss something, and every one is. */
static bool find_segment(Cover *cover, const Station *from, double length)
{
    const Goal *goal = cover->goal;
    const double end = cover->bench->trace.length, rest = end - from->position;
    Bracket bracket = {0, 0, INFINITY, INFINITY, 0};
    bool is_wary = false;
    for (size_t round = 0, refinements = 0; round < MAX_ATTEMPTS; round++) {
        if (isinf(bracket.bad) && length > 0.85 * rest) /* finishing saves a whole segment */
            length = rest;
        if (!try_to(cover, from, length < rest ? from->position + length : end))
            return false;
        Attempt *trial = cover->trial;
        const double highest = length < rest && isnan(trial->bound) ? HIGHEST_ESTIMATE : 1;
        if (trial->to.position <= from->position && length < rest)
            break;
        if (trial->estimate <= highest * goal->budget &&
            (!is_wary || attempt_prove(trial, from, goal, cover->bench))) {
            bracket.good = length;
            bracket.good_error = trial->estimate;
            promote_trial(cover);
        } else {
            bracket.bad = length;
            bracket.failures++;
            bracket.bad_error = isnan(trial->bound) ? trial->estimate : trial->bound;
        }
        if (bracket.good > 0 && is_tight(cover, &bracket, rest, refinements++)) {
            if (attempt_prove(cover->best, from, goal, cover->bench))
                return true;
            bracket = (Bracket){0, 0, bracket.good, cover->best->bound, 1};
            refinements = 0;
            is_wary = true;
        }
        length = next_length(cover, &bracket, refinements);
    }
    return FAIL(cover->status, 0,
                "no segment can be proved within the tolerance at one place, "
                "where doubles barely resolve it; raise the tolerance");
}

/* Replaces the last two attempts, which start at `from`, by two of even length, if both hold. */
static bool even_out(Cover *cover, const Station *from, size_t kept, Chain *chain)
{
    const double end = cover->bench->trace.length;
    const Station *start = from;
    size_t segments = 0;
    for (size_t half = 0; half < 2; half++) {
        if (!try_to(cover, start, half ? end : (from->position + end) / 2))
            return false;
        if (!(cover->trial->estimate <= cover->goal->budget) ||
            !attempt_prove(cover->trial, start, cover->goal, cover->bench))
            return true;
        segments += cover->trial->segments;
        promote_trial(cover);
        start = &cover->best->to;
    }
    if (kept + segments > chain->links.count)
        return true;
    chain_truncate(chain, kept);
    return attempt_keep(cover->trial, chain, cover->status) &&
           attempt_keep(cover->best, chain, cover->status);
}

CoverResult cover_trace(Workbench *bench, const Goal *goal, const double (*tangents)[MAX_DIM],
                        size_t most, Chain *chain, Status *status)
{
    const Trace *trace = &bench->trace;
    Attempt attempts[2];
    Cover cover = {bench,    goal,        tangents[1], status, cover_order(goal, trace->dim),
                   attempts, attempts + 1};
    Station from, before;
    trace_station(trace, 0, goal->continuity, goal->blur, &from);
    point_along(trace->dim, tangents[0], &from);
    double guess = trace->length, last_length = 0;
    for (size_t kept_before = 0; chain->links.count <= most;) {
        const size_t kept = chain->links.count;
        if (!find_segment(&cover, &from, guess) || !attempt_keep(cover.best, chain, status))
            return COVER_FAILED;
        const double length = cover.best->to.position - from.position;
        if (cover.best->to.position >= trace->length)
            return length >= SLIVER * last_length || even_out(&cover, &before, kept_before, chain)
                       ? COVER_DONE
                       : COVER_FAILED;
        guess =
            length * clamp(pow(AIM * goal->budget / cover.best->estimate, 1 / cover.order), 0.9, 2);
        last_length = length;
        kept_before = kept;
        before = from;
        from = cover.best->to;
    }
    return COVER_TOO_MANY;
}
