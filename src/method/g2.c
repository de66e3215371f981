#include "method/g2_pair.h"

#include "geom/bernstein.h"
#include "geom/span.h"

/* A piece matches if its tangents and curvatures are this close, relative to the data's scale, plus
 * what rounding its control points explains. */
static const double MATCH = 2e-10;

/* In units of the rounding of a coordinate: a shorter handle has no direction. */
static const double LEAST_HANDLE = 64;

/* A tame piece has weights, and handles, within this factor of the regularized ones. Data that turn
 * less than DENSE radians come from a smooth curve, which a piece should follow evenly. */
static const double TAME_FACTOR = 6, DENSE_FACTOR = 2, DENSE = 0.1;

/* And it stays within this many chords of their middle. */
static const double TAME_REACH = 2.5;

static const double LOOP_WILDNESS = 2;

/* The cosine of half the angle, 200 degrees, past which a circle's cubic has far control points. */
static const double WIDEST_CUBIC_ARC = -0.17;

static double *row_from(G2Piece *piece, size_t side, size_t index)
{
    return piece->points[side ? piece->degree - index : index];
}

static double *weight_from(G2Piece *piece, size_t side, size_t index)
{
    return &piece->weights[side ? piece->degree - index : index];
}

/* The handle of a side as it was rounded, and the curvature vector that equal weights would give by
 * equation (8). Returns the handle's length. */
static double measure_side(const Pair *pair, G2Piece *piece, size_t side, double *direction,
                           double *curvature)
{
    vec_sub(3, row_from(piece, side, 1), row_from(piece, side, 0), direction);
    vec_scale(3, 1 / pair->scale, direction, direction);
    const double handle = vec_normalize(3, direction), degree = (double)piece->degree;
    vec_sub(3, row_from(piece, side, piece->degree > 1 ? 2 : 1), row_from(piece, side, 1),
            curvature);
    vec_reject(3, curvature, direction, curvature);
    vec_scale(3, (degree - 1) / (degree * handle * handle * pair->scale), curvature, curvature);
    return handle;
}

static bool matches(const Pair *pair, G2Piece *piece)
{
    for (size_t side = 0; side < 2; side++) {
        const Side *data = &pair->sides[side];
        double direction[3], curvature[3];
        const double handle = measure_side(pair, piece, side, direction, curvature);
        const double middle = *weight_from(piece, side, 1), outer = *weight_from(piece, side, 0);
        const size_t next = piece->degree > 1 ? 2 : 1;
        const double factor = outer * *weight_from(piece, side, next) / (middle * middle);
        /* A far or heavy point magnifies the rounding of this very measurement. */
        const double lever =
            factor * vec_distance(3, row_from(piece, side, next), row_from(piece, side, 1)) /
            pair->scale;
        const double rounding = 2 * pair->noise - DBL_EPSILON * greater(lever - 1, 0);
        vec_scale(3, factor, curvature, curvature);
        if (!(lesser(outer, middle) > 1 / MAX_MAGNITUDE &&
              greater(outer, middle) < MAX_MAGNITUDE) ||
            !(handle > lesser(LEAST_HANDLE * pair->noise, 0.1)) ||
            !(vec_distance(3, direction, data->inward) <= MATCH + 2 * pair->noise / handle) ||
            !(vec_distance(3, curvature, data->curvature) <=
              MATCH * (1 + data->bend) + rounding / (handle * handle)))
            return false;
    }
    return true;
}

/* Hollig's choice for a cubic: the inner weights are 1, and the outer ones fit the curvatures. */
static void fit_weights(const Pair *pair, G2Piece *piece)
{
    double ratios[2];
    for (size_t side = 0; side < 2; side++) {
        const Side *data = &pair->sides[side];
        double direction[3], curvature[3];
        measure_side(pair, piece, side, direction, curvature);
        ratios[side] = data->bend > 0 ? data->bend / vec_dot(3, curvature, data->normal) : 1;
        *weight_from(piece, side, 0) = piece->degree == 3 ? ratios[side] : 1;
    }
    if (piece->degree == 2)
        piece->weights[1] = sqrt(2 / (ratios[0] + ratios[1]));
}

static G2Piece piece_of(const Pair *pair, const Shape *shape)
{
    G2Piece piece = {
        .degree = shape->degree, .is_rational = shape->is_rational, .weights = {1, 1, 1, 1, 1, 1}};
    for (size_t side = 0; side < 2; side++) {
        const double *point = pair->ends[side]->point;
        vec_copy(3, point, row_from(&piece, side, 0));
        if (shape->degree > 1)
            vec_add_scaled(3, point, pair->scale * shape->handles[side], pair->sides[side].inward,
                           row_from(&piece, side, 1));
        if (shape->degree == 5 || (shape->degree == 4 && side == 0))
            vec_add_scaled(3, point, pair->scale, shape->inner[side], row_from(&piece, side, 2));
    }
    if (shape->is_rational)
        fit_weights(pair, &piece);
    return piece;
}

/* Whether the piece runs forward along the chord, then back, then forward again. */
static bool doubles_back(const Pair *pair, const G2Piece *piece)
{
    double net[2 * (MAX_G2_DEGREE + 1)], velocity[2 * MAX_G2_DEGREE], roots[2 * MAX_G2_DEGREE],
        offset[3];
    bool advances = true;
    for (size_t i = 0; i <= piece->degree; i++) {
        vec_sub(3, piece->points[i], piece->points[0], offset);
        net[2 * i] = vec_dot(3, offset, pair->sides[1].point) / pair->scale;
        net[2 * i + 1] = piece->weights[i];
        advances = advances && (i == 0 || net[2 * i] >= net[2 * i - 2]);
    }
    if (advances)
        return false;
    const Span along = {.dim = 1, .degree = piece->degree, .net = net};
    const size_t count =
        bernstein_roots(span_velocity_numerator(&along, 0, velocity), velocity, roots);
    return count >= (velocity[0] > MATCH ? 2U : 3U);
}

/* At most 1 for a tame piece. */
static double wildness_of(const Pair *pair, const Shape *shape, const G2Piece *piece)
{
    double turn = 0, spread = 1, reach = 0, middle[3];
    for (size_t side = 0; side < 2; side++) {
        const Side *data = &pair->sides[side];
        const double ratio = shape->handles[side] * (double)shape->degree / data->arc;
        const double weight = piece->weights[side * piece->degree] / piece->weights[1];
        vec_scale(3, side ? -1 : 1, pair->sides[1].point, middle);
        turn = greater(turn, greater(data->bend, vec_distance(3, data->inward, middle)));
        spread = greater(spread, greater(greater(ratio, 1 / ratio), greater(weight, 1 / weight)));
    }
    vec_mix(3, piece->points[0], piece->points[piece->degree], 0.5, middle);
    for (size_t i = 1; i < piece->degree; i++)
        reach = greater(reach, vec_distance(3, piece->points[i], middle) / pair->scale);
    /* A conic has no choices and no loops, and a wide one is still the data's own. */
    if (piece->degree <= 2)
        return piece->weights[1] < 1 ? reach * piece->weights[1] / TAME_REACH
                                     : greater(reach / TAME_REACH, piece->weights[1] / TAME_FACTOR);
    const double wildness =
        greater(spread / (turn < DENSE ? DENSE_FACTOR : TAME_FACTOR), reach / TAME_REACH);
    return doubles_back(pair, piece) ? greater(wildness, 1) * LOOP_WILDNESS : wildness;
}

bool g2_offer(Pair *pair, const Shape *shape)
{
    if (!(shape->handles[0] > 0 && shape->handles[1] > 0) ||
        (shape->is_rational && pair->options->polynomial))
        return false;
    G2Piece piece = piece_of(pair, shape);
    if (!matches(pair, &piece))
        return false;
    const double wildness = wildness_of(pair, shape, &piece);
    if (pair->best.degree == 0 || wildness < pair->wildness) {
        pair->best = piece;
        pair->wildness = wildness;
    }
    return wildness <= 1;
}

static bool try_line(Pair *pair)
{
    return g2_offer(pair, &(Shape){.degree = 1, .handles = {1, 1}});
}

/* No conic with positive weights covers half a circle or more, but a cubic or a quartic does. */
static bool try_wide_arc(Pair *pair)
{
    const Side *sides = pair->sides;
    const double cosine = vec_dot(3, sides[0].inward, sides[1].point); /* of half the arc's angle */
    const bool is_cubic = cosine > WIDEST_CUBIC_ARC && pair->options->least_degree <= 3;
    const double quarter = sqrt((1 + cosine) / 2), radius = 1 / sides[0].bend;
    const double handle = is_cubic ? 1 / (1 + 2 * cosine) : 1 / (4 * quarter * quarter);
    const double middle = (1 + 2 * quarter * quarter) / 3;
    Shape shape = {.degree = is_cubic ? 3 : 4, .handles = {handle, handle}};
    if (cosine > MATCH ||
        fabs(sides[0].bend - 2 * sqrt(1 - cosine * cosine)) > 1e3 * MATCH + pair->noise ||
        sides[0].bend == 0)
        return false;
    /* The middle point lies on the axis of the arc, 1 / middle radii from its centre. */
    double axis[3];
    vec_add_scaled(3, sides[0].inward, 1, sides[1].inward, axis);
    vec_normalize(3, axis);
    vec_scale(3, 0.5, sides[1].point, shape.inner[0]);
    vec_add_scaled(3, shape.inner[0], radius * (1 / middle - cosine), axis, shape.inner[0]);
    G2Piece piece = piece_of(pair, &shape);
    piece.is_rational = true;
    piece.weights[1] = piece.weights[piece.degree - 1] = is_cubic ? (1 + 2 * cosine) / 3 : quarter;
    piece.weights[2] = is_cubic ? piece.weights[1] : middle;
    if (!matches(pair, &piece))
        return false;
    pair->best = piece;
    return true;
}

/* Theorem 1, with the handles of section 8. */
static G2Piece regularized_quintic(const Pair *pair)
{
    Shape shape = {.degree = 5};
    for (size_t side = 0; side < 2; side++) {
        const Side *data = &pair->sides[side];
        const double handle = shape.handles[side] =
            greater(data->arc / 5, lesser(LEAST_HANDLE * pair->noise, 0.2));
        vec_scale(3, 2 * handle, data->inward, shape.inner[side]);
        vec_add_scaled(3, shape.inner[side], 1.25 * handle * handle, data->curvature,
                       shape.inner[side]);
    }
    return piece_of(pair, &shape);
}

/* The largest cross product among the chord, the tangents and the curvatures is the surest. */
static void find_plane(Pair *pair)
{
    double vectors[5][3], largest = 0;
    vec_copy(3, pair->sides[1].point, vectors[4]);
    for (size_t side = 0; side < 2; side++) {
        const Side *data = &pair->sides[side];
        vec_copy(3, data->inward, vectors[side]);
        vec_scale(3, lesser(data->bend, 1), data->normal, vectors[2 + side]);
    }
    for (size_t i = 0; i < 5; i++)
        for (size_t j = 0; j < i; j++) {
            double cross[3];
            vec_cross(vectors[i], vectors[j], cross);
            const double size = vec_normalize(3, cross);
            if (size > largest) {
                largest = size;
                vec_copy(3, cross, pair->plane);
            }
        }
}

static Pair pair_of(const G2End *start, const G2End *end, const G2Options *options)
{
    Pair pair = {.ends = {start, end}, .options = options};
    vec_sub(3, end->point, start->point, pair.sides[1].point);
    pair.scale = vec_normalize(3, pair.sides[1].point);
    pair.noise =
        DBL_EPSILON *
        (1 + greater(vec_largest(3, start->point), vec_largest(3, end->point)) / pair.scale);
    for (size_t side = 0; side < 2; side++) {
        Side *data = &pair.sides[side];
        vec_scale(3, side ? -1 : 1, pair.ends[side]->tangent, data->inward);
        vec_scale(3, pair.scale, pair.ends[side]->curvature, data->curvature);
        vec_copy(3, data->curvature, data->normal);
        const double bend = vec_normalize(3, data->normal), trusted = lesser(bend, options->limit);
        data->bend = bend > MATCH / 4 + pair.noise ? bend : 0;
        data->arc = (1 + trusted * trusted / 24) * (bend > trusted ? trusted / bend : 1);
    }
    find_plane(&pair);
    return pair;
}

static bool search(Pair *pair)
{
    static const struct {
        size_t degree;
        bool (*attempt)(Pair *pair);
    } kinds[] = {{1, try_line},
                 {2, g2_try_conic},
                 {3, g2_try_polynomial_cubic},
                 {3, g2_try_rational_cubic},
                 {4, g2_try_quartic}};
    const G2Options *options = pair->options;
    if (!options->strict && !options->polynomial && options->least_degree <= 4 &&
        try_wide_arc(pair))
        return true;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        pair->best.degree = 0;
        if (kinds[i].degree >= options->least_degree &&
            (kinds[i].attempt(pair) || (options->strict && pair->best.degree)))
            return true;
    }
    return false;
}

void g2_interpolate(const G2End *start, const G2End *end, const G2Options *options, G2Piece *piece)
{
    Pair pair = pair_of(start, end, options);
    *piece = search(&pair) ? pair.best : regularized_quintic(&pair);
    const double first = pair.sides[0].bend, second = pair.sides[1].bend;
    piece->is_bad =
        (piece->degree == 5 ? greater(first, second) : sqrt(first) * sqrt(second)) > options->limit;
}
