/* The polynomial through a window of points, on one interval of it, where its parameter runs from
 * 0 to 1. This is the inner loop of arclen, so it is inline. For composite.c alone. */
#ifndef METHOD_WINDOW_H
#define METHOD_WINDOW_H

#include "geom/gauss.h"
#include "geom/lanes.h"
#include "geom/limits.h"

enum { MAX_WINDOW_DEGREE = 11 };

typedef struct {
    size_t degree;
    double nodes[MAX_WINDOW_DEGREE + 1];
    double differences[MAX_WINDOW_DEGREE + 1][MAX_DIM]; /* less the interval's first point */
} Window;

/* `points` and `steps` start at the window's first point, `back` points before the interval. */
INLINE void window_build(size_t dim, size_t degree, const double *points, const double *steps,
                         size_t back, Window *window)
{
    const double scale = 1 / steps[back];
    double *nodes = window->nodes;
    window->degree = degree;
    nodes[back] = 0;
    for (size_t i = back; i < degree; i++)
        nodes[i + 1] = nodes[i] + steps[i] * scale;
    for (size_t i = back; i > 0; i--)
        nodes[i - 1] = nodes[i] - steps[i - 1] * scale;
    for (size_t i = 0; i <= degree; i++)
        for (size_t k = 0; k < dim; k++)
            window->differences[i][k] = points[i * dim + k] - points[back * dim + k];
#pragma GCC unroll 5
    for (size_t order = 1; order <= degree; order++)
#pragma GCC unroll 5
        for (size_t i = degree; i >= order; i--) {
            const double inverse = 1 / (nodes[i] - nodes[i - order]);
            for (size_t k = 0; k < dim; k++)
                window->differences[i][k] =
                    (window->differences[i][k] - window->differences[i - 1][k]) * inverse;
        }
}

INLINE void window_evaluate(size_t dim, const Window *window, const Lanes *t, Lanes *point,
                            Lanes *speed)
{
    *speed = LANES_OF(0);
#pragma GCC unroll 3
    for (size_t k = 0; k < dim; k++) {
        Lanes value = LANES_OF(window->differences[window->degree][k]), slope = {0};
#pragma GCC unroll 5
        for (size_t i = window->degree; i > 0; i--) {
            const Lanes factor = *t - window->nodes[i - 1];
            slope = slope * factor + value;
            value = value * factor + window->differences[i - 1][k];
        }
        point[k] = value;
        *speed += slope * slope;
    }
    lanes_sqrt(speed);
}

/* The length from 0 to `to`. The rule's size is a multiple of four. */
INLINE double window_length(size_t dim, const Window *window, const GaussRule *rule, double to)
{
    Lanes sum = {0}, point[MAX_DIM], speed;
    for (size_t i = 0; i < rule->count; i += LANES) {
        const Lanes t = to * LANES_READ(rule->nodes + i);
        window_evaluate(dim, window, &t, point, &speed);
        sum += speed * LANES_READ(rule->weights + i);
    }
    return to * lanes_sum(&sum);
}

#endif
