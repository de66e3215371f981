/* The numbers, lengths and transforms of SVG attributes. */
#ifndef FORMAT_SVG_SCAN_H
#define FORMAT_SVG_SCAN_H

#include "geom/affine.h"

/* The font size that browsers start with. */
#define INITIAL_FONT_SIZE 16.0

typedef struct {
    const char *at, *end;
} Scanner;

Scanner scanner_of(const char *text);

/* Skips white space, and tells whether anything follows. */
bool scan_more(Scanner *scanner);

/* Reads a number, and a comma after it. */
bool scan_number(Scanner *scanner, double *value);

/* Reads up to `most` numbers, and returns how many. */
size_t scan_numbers(Scanner *scanner, double *values, size_t most);

/* A length in user units. A percentage is of `whole`, and `em` is the font size. False unless the
 * text is one length. */
bool scan_length(const char *text, double whole, double em, double *length);

/* Appends a list of transforms to a map. */
bool scan_transform(const char *text, Affine *map, Status *status);

#endif
