#include "method/chain.h"

#include "geom/bernstein.h"

#include <stdlib.h>

void chain_free(Chain *chain)
{
    free(chain->links.items);
    free(chain->points.items);
}

bool chain_add(Chain *chain, size_t degree, const double *points, double bound, Status *status)
{
    const Link link = {degree, chain->points.count, bound, false};
    if (chain->links.count >= MAX_SEGMENTS)
        return FAIL(status, 0,
                    "the curve needs more than the limit of %d segments; "
                    "raise the tolerance or the degree",
                    MAX_SEGMENTS);
    return (doubles_append(&chain->points, points, (degree + 1) * chain->dim) &&
            ARRAY_PUSH(&chain->links, link)) ||
           FAIL_MEMORY(status);
}

void chain_truncate(Chain *chain, size_t count)
{
    if (count < chain->links.count) {
        chain->points.count = chain->links.items[count].first_value;
        chain->links.count = count;
    }
}

/* Fills the rows of a power piece, and returns how far their rounding can move the curve. */
static double power_rows(const Path *frame, size_t degree, const double *points,
                         const double *interval, double *rows)
{
    const size_t dim = frame->dim;
    const long double reach = greater(fabs(interval[0]), fabs(interval[1]));
    const long double growth = 1 + 4 * reach / (interval[1] - interval[0]);
    double errors[MAX_DIM];
    for (size_t k = 0; k < dim; k++) {
        long double terms[MAX_DEGREE + 1], error = 0, size = 0;
        for (size_t i = 0; i <= degree; i++) {
            terms[i] = ((long double)points[i * dim + k] - points[k]) * frame->unit;
            size = fmaxl(size, fabsl(terms[i]));
        }
        bernstein_to_power(degree, terms, interval[0], interval[1]);
        terms[0] += (long double)points[k] * frame->unit + frame->origin[k];
        for (size_t i = degree + 1; i-- > 0;) {
            rows[i * (dim + 1) + k] = (double)terms[i];
            rows[i * (dim + 1) + dim] = i == 0;
            error = error * reach +
                    fabsl(terms[i]) * (DBL_EPSILON / 2 + (long double)degree * LDBL_EPSILON);
        }
        errors[k] =
            (double)((error + size * LDBL_EPSILON * powl((1 + growth) / 2, (long double)degree)) /
                     frame->unit);
    }
    return vec_norm(dim, errors);
}

static bool add_piece(const Chain *chain, size_t index, const Path *frame, const double *interval,
                      Curve *curve, double *bound, Status *status)
{
    const Link *link = &chain->links.items[index];
    const double *points = chain_points(chain, index);
    const size_t dim = chain->dim;
    double rows[SPAN_NET_SIZE];
    *bound = link->is_as_given ? 0 : link->bound + frame->noise;
    if (!interval) {
        for (size_t i = 0; i <= link->degree; i++)
            path_to_world(frame, points + i * dim, rows + i * dim);
        *bound += link->is_as_given ? 0 : frame->grain;
        return curve_add_bezier(curve, rows, link->degree, status);
    }
    *bound += power_rows(frame, link->degree, points, interval, rows);
    Piece *piece = curve_add_piece(curve, PIECE_POWER, dim + 1, rows, link->degree + 1, status);
    if (piece) {
        piece->from = interval[0];
        piece->to = interval[1];
    }
    return piece != NULL;
}

bool chain_to_curve(const Chain *chain, const Path *frame, const double *power_interval,
                    Curve *curve, double *bound, Status *status)
{
    for (size_t i = 0; i < chain->links.count; i++) {
        double local = 0;
        if (!add_piece(chain, i, frame, power_interval, curve, &local, status))
            return false;
        *bound = greater(*bound, local * frame->unit);
    }
    return true;
}
