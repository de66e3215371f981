/* One curve being measured. For the length files alone. */
#ifndef METHOD_MEASURING_H
#define METHOD_MEASURING_H

#include "method/length.h"

typedef struct {
    const Curve *curve;
    const LengthOptions *options;
    LengthWorkspace *workspace;
    double size;
    Status *status;
} Measuring;

static inline CompositeOptions composite_options(const LengthOptions *options)
{
    return (CompositeOptions){options->degree, options->track.corner_degrees, options->wants_error};
}

static inline bool is_composite(const Measuring *measuring, const Piece *piece)
{
    return piece->kind == PIECE_POINTS && !measuring->options->single;
}

/* Checks the curve against the options, and sets the size. */
bool start_measuring(Measuring *measuring);

/* Leaves the piece in the workspace, ready for points by length if it keeps its intervals. */
bool measure_piece(const Measuring *measuring, const Piece *piece, bool keeps_intervals,
                   Measure *measure);

/* Adds the pieces from `first` on to the measure, and notes where each starts. */
bool measure_pieces(const Measuring *measuring, size_t first, bool keeps_intervals,
                    Measure *measure, Doubles *running);

#endif
