#include "method/nodes.h"

#include "geom/vec.h"
#include "method/hermite_rows.h"

#include <stdlib.h>

void nodes_free(Nodes *nodes)
{
    track_free(&nodes->track);
    free(nodes->kept.items);
    free(nodes->rows.items);
    free(nodes->orders.items);
    free(nodes->steps.items);
}

/* With given parameters a curve may rest at a point, so only a whole row can repeat. */
static bool load_given(Nodes *nodes, const Curve *curve, const Piece *piece, Status *status)
{
    const double *given = curve->parameters.items + piece->first_row;
    if (!ARRAY_RESERVE(&nodes->kept, piece->rows))
        return FAIL_MEMORY(status);

    for (size_t row = 0; row < piece->rows; row++) {
        const double *point = piece_row(curve, piece, row);
        const double step = row ? given[row] - given[row - 1] : 1;
        nodes->kept.items[row] = step != 0 || !track_repeats(&nodes->track, point);
        if (!nodes->kept.items[row])
            continue;
        if (!(step > 0))
            return FAIL(status, piece_row_line(curve, piece, row),
                        "parameter %.15g must be above the one before it, %.15g", given[row],
                        given[row - 1]);
        if (!track_append(&nodes->track, point, 1, status) ||
            (row && !ARRAY_PUSH(&nodes->steps, step)))
            return FAIL_MEMORY(status);
    }
    return true;
}

static bool load_derivatives(Nodes *nodes, const Curve *curve, const Piece *piece, double size,
                             Status *status)
{
    const size_t count = nodes->track.count, dim = curve->dim;
    nodes->width = piece->columns + 3 * dim; /* room for the derivatives that a spline estimates */
    if (!ARRAY_RESERVE(&nodes->rows, count * nodes->width) || !ARRAY_RESERVE(&nodes->orders, count))
        return FAIL_MEMORY(status);
    for (size_t index = 0, row = 0; index < count; index++, row++) {
        while (row < piece->rows && !nodes->kept.items[row])
            row++;
        const size_t source = row < piece->rows ? row : 0; /* the node that closes a loop */
        nodes->orders.items[index] = (unsigned char)piece_row_derivatives(curve, piece, source);
        if (!hermite_row(curve, piece, source, size, nodes_row(nodes, index), status))
            return false;
        vec_copy(dim, track_point(&nodes->track, index), nodes_row(nodes, index));
    }
    return true;
}

bool nodes_load(Nodes *nodes, const Curve *curve, const Piece *piece, double size,
                ParamMethod method, bool may_close, bool must_close, Status *status)
{
    Track *track = &nodes->track;
    track_start(track, curve->dim);
    nodes->width = nodes->steps.count = 0;

    if (!(method == PARAM_GIVEN ? load_given(nodes, curve, piece, status)
                                : track_add_piece(track, curve, piece, &nodes->kept, status)) ||
        ((may_close || must_close) &&
         !track_close(track, track_point(track, 0), must_close, status)))
        return false;
    if (method == PARAM_GIVEN && nodes->steps.count + 1 < track->count)
        return FAIL(status, 0, "with given parameters, a loop must end with its first point again");
    for (size_t i = nodes->steps.count; i + 1 < track->count; i++) {
        const double chord =
            vec_distance(track->dim, track_point(track, i), track_point(track, i + 1));
        const double step = method == PARAM_UNIFORM       ? 1
                            : method == PARAM_CENTRIPETAL ? sqrt(chord)
                                                          : chord;
        if (!ARRAY_PUSH(&nodes->steps, step))
            return FAIL_MEMORY(status);
    }
    return piece->kind != PIECE_HERMITE || load_derivatives(nodes, curve, piece, size, status);
}

bool nodes_conditions(const Nodes *nodes, Conditions *conditions, Status *status)
{
    size_t count = 0;
    for (size_t i = 0; i < nodes->track.count; i++)
        for (size_t order = 0; order <= nodes_order(nodes, i); order++) {
            if (count > MAX_DEGREE)
                return FAIL(status, 0,
                            "one polynomial through all the data would pass the limit "
                            "of degree %d; leave out --single",
                            MAX_DEGREE);
            conditions->rows[count++] = nodes_row(nodes, i);
        }
    conditions->dim = nodes->track.dim;
    conditions->degree = count - 1;
    return true;
}
