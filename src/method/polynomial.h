/* Turns any exact curve into polynomial segments with a proven bound: the work of rat2poly. */
#ifndef METHOD_POLYNOMIAL_H
#define METHOD_POLYNOMIAL_H

#include "method/arc_plan.h"
#include "method/attempt.h"
#include "method/stretch.h"
#include "method/tolerance.h"

typedef enum { METHOD_AUTO, METHOD_FLOATER, METHOD_FIT } PolynomialMethod;

typedef struct {
    Tolerance tolerance;
    size_t degree, continuity; /* continuity 1 needs degree 2, and 2 needs degree 5 */
    PolynomialMethod method;
    bool refit, power;
} PolynomialOptions;

/* Serves any number of curves with the same options. All zeros is ready for use. */
typedef struct {
    Outline outline;
    Workbench bench;
    ArcCache arcs;
    Chain chain;
} PolynomialWorkspace;

void polynomial_workspace_free(PolynomialWorkspace *workspace);

/* Appends the segments to `result`, and sets a bound on their distance from the curve. */
bool polynomial_convert(const Curve *curve, const PolynomialOptions *options,
                        PolynomialWorkspace *workspace, Curve *result, double *bound,
                        Status *status);

/* Floater's one interpolant for each piece, at these values of the piece's own parameter. Only the
 * tolerance, if one is given, and `power` of the options apply. */
bool polynomial_at_nodes(const Curve *curve, const Doubles *nodes, const PolynomialOptions *options,
                         PolynomialWorkspace *workspace, Curve *result, double *bound,
                         Status *status);

#endif
