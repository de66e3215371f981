/* The formats that curveconv writes. To add one, write an Encoder and list it in encoder.c. */
#ifndef FORMAT_ENCODER_H
#define FORMAT_ENCODER_H

#include "format/sketch.h"
#include "format/text.h"

typedef struct {
    size_t decimals;    /* SIZE_MAX for all that are needed */
    double millimetres; /* in the unit that --units asks for, or 0 */
    double feed;
    bool from_page;
    const char *tool_on, *tool_off; /* G-code around each curve, or NULL */
} WriteOptions;

/* What a format keeps from curve to curve. Set `options`; the rest starts as zeros. */
typedef struct {
    const WriteOptions *options;
    size_t written; /* curves */
    Sketch sketch;
    Curve before;   /* the attributes of the last curve */
    Text body;      /* of a format whose head depends on all curves */
    Text names;     /* DXF layers, or the CSV header row */
    Text warning;   /* for the caller to show at the end */
    Box box, pages; /* around the curves that have no page, and around the pages */
    double widest_stroke;
    double millimetres; /* in the unit of the curves so far, or 0 */
    size_t handles;
    bool has_moved_z; /* G-code: so a plane curve must give its height too */
} Writer;

typedef struct {
    /* Adds to `out` or to the writer's body; the caller drops what a failure leaves in either. */
    bool (*write)(Writer *writer, const Curve *curve, size_t number, Text *out, Status *status);
    void (*finish)(Writer *writer, Text *out); /* called if any curve was written */
} Encoder;

extern const Encoder svg_encoder, path_encoder, dxf_encoder, gcode_encoder, csv_encoder,
    json_encoder;

/* Side by side; the names end with NULL. The first is the stream, which keeps nothing. */
extern const char *const encoder_names[];
extern const Encoder *const encoders[];

bool writer_write(Writer *writer, const Encoder *encoder, const Curve *curve, size_t number,
                  Text *out, Status *status);
bool writer_finish(Writer *writer, const Encoder *encoder, Text *out, Status *status);
void writer_free(Writer *writer);

/* The value as --decimals leaves it. */
double writer_round(const Writer *writer, double value);

/* Takes the curve's unit as the drawing's, and fails if that has another. */
bool writer_agree_unit(Writer *writer, const Curve *curve, Status *status);

/* The factor from the curve's unit to this one; 1 if the curve has none. */
bool curve_factor_to(const Curve *curve, double millimetres, double *factor, Status *status);

#endif
