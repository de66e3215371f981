#include "format/encoder.h"

#include "format/number.h"
#include "format/stream_write.h"
#include "format/units.h"
#include "geom/validate.h"

double writer_round(const Writer *writer, double value)
{
    const size_t decimals = writer->options->decimals;
    return decimals <= MAX_DECIMALS && isfinite(value) ? number_round(value, decimals) : value;
}

/* Only lengths are rounded: a rounded weight, knot or angle would move the curve by far more. */
static bool write_stream(Writer *writer, const Curve *curve, size_t number, Text *out,
                         Status *status)
{
    Curve *copy = &writer->sketch.curve;
    (void)number;
    if (writer->options->decimals > MAX_DECIMALS) {
        stream_write(out, curve);
        return true;
    }
    if (!curve_copy(copy, curve, status))
        return false;
    for (size_t i = 0; i < copy->pieces.count; i++) {
        const Piece *piece = &copy->pieces.items[i];
        for (size_t row = 0; row < piece->rows && piece->kind != PIECE_POWER; row++)
            for (size_t k = 0; k < piece_length_columns(copy, piece); k++)
                piece_row(copy, piece, row)[k] =
                    writer_round(writer, piece_row(copy, piece, row)[k]);
    }
    if (!curve_validate(copy, status))
        return FAIL(status, status->line,
                    "rounding would part the pieces or flatten an arc; keep more decimals, or run "
                    "rat2poly first");
    stream_write(out, copy);
    return true;
}

static const Encoder stream_encoder = {write_stream, NULL};

const char *const encoder_names[] = {"stream", "svg", "path", "dxf", "gcode", "csv", "json", NULL};
const Encoder *const encoders[] = {&stream_encoder, &svg_encoder, &path_encoder, &dxf_encoder,
                                   &gcode_encoder,  &csv_encoder, &json_encoder};

bool writer_write(Writer *writer, const Encoder *encoder, const Curve *curve, size_t number,
                  Text *out, Status *status)
{
    const size_t start = writer->body.count;
    if (writer->written == 0)
        writer->box = writer->pages = box_empty(2);
    if (!encoder->write(writer, curve, number, out, status)) {
        writer->body.count = start;
        return false;
    }
    writer->written++;
    return !encoder->finish || curve_start_from(&writer->before, curve, status);
}

bool writer_finish(Writer *writer, const Encoder *encoder, Text *out, Status *status)
{
    if (writer->body.failed || writer->names.failed)
        return FAIL_MEMORY(status);
    if (writer->written)
        encoder->finish(writer, out);
    return true;
}

void writer_free(Writer *writer)
{
    sketch_free(&writer->sketch);
    curve_free(&writer->before);
    text_free(&writer->body);
    text_free(&writer->names);
    text_free(&writer->warning);
}

bool writer_agree_unit(Writer *writer, const Curve *curve, Status *status)
{
    double own = 0;
    if (!curve_unit(curve, &own, status))
        return false;
    if (own > 0 && writer->millimetres > 0 && fabs(own / writer->millimetres - 1) > 1e-9)
        return FAIL(status, 0,
                    "the curve's unit is %g mm, but that of the curves before it is %g mm; "
                    "one drawing has one unit",
                    own, writer->millimetres);
    writer->millimetres = own > 0 ? own : writer->millimetres;
    return true;
}

bool curve_factor_to(const Curve *curve, double millimetres, double *factor, Status *status)
{
    if (!curve_unit(curve, factor, status))
        return false;
    *factor = *factor > 0 ? *factor / millimetres : 1;
    return true;
}
