/* The `curve` line of the stream: attributes to and from text. */
#ifndef FORMAT_CURVE_LINE_H
#define FORMAT_CURVE_LINE_H

#include "format/text.h"
#include "geom/curve.h"

/* Adds the attributes that follow the word `curve`. The text is changed. */
bool curve_line_read(char *text, Curve *curve, Status *status);

/* Writes the whole line, from the word `curve` to its end. */
void curve_line_write(Text *text, const Curve *curve);

#endif
