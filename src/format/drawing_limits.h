/* The limits that curveconv(1) states for drawings. */
#ifndef FORMAT_DRAWING_LIMITS_H
#define FORMAT_DRAWING_LIMITS_H

enum {
    MAX_NESTING = 256,        /* of blocks, or of elements and the uses among them */
    MAX_EXPANSION = 50000000, /* values in a drawing once all its repeats are written out */
    MAX_SVG_MEGABYTES = 256
};

#endif
