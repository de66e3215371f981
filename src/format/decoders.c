#include "format/decoders.h"

#include "format/dxf/pairs.h"
#include "format/number.h"
#include "format/piece_header.h"

#include <math.h>
#include <stdlib.h>

const char *const decoder_names[] = {"stream", "svg", "path", "dxf", "airfoil", NULL};
const Decoder *const decoders[] = {&stream_decoder, &svg_decoder, &path_decoder, &dxf_decoder,
                                   &airfoil_decoder};

enum { TELLING_LINES = 3, LINE_START = 200, MAX_PEEK = 1 << 16 };

/* The starts of the first lines that are neither blank nor comments. */
typedef struct {
    size_t count;
    char lines[TELLING_LINES][LINE_START];
} Opening;

static Opening opening_of(const char *bytes, bool is_all)
{
    Opening opening = {0};
    while (opening.count < TELLING_LINES) {
        bytes += strspn(bytes, " \t\r\n");
        const size_t length = strcspn(bytes, "\r\n");
        if (length == 0 || (!bytes[length] && length < LINE_START && !is_all))
            break;
        const char *start =
            bytes[0] == '#' && bytes[1] == ':' ? bytes + 2 + strspn(bytes + 2, " ") : bytes;
        const size_t kept = length - (size_t)(start - bytes);
        if (*start != '#')
            memcpy(opening.lines[opening.count++], start,
                   kept < LINE_START ? kept : LINE_START - 1);
        bytes += length;
    }
    return opening;
}

static bool is_path_data(const char *line)
{
    const char *number = line + 1 + strspn(line + 1, " \t");
    double value = 0;
    const char *rest =
        (*line == 'M' || *line == 'm') ? number_read(number, line + strlen(line), &value) : NULL;
    if (!rest)
        return false;
    rest += strspn(rest, " \t,");
    return number_read(rest, line + strlen(line), &value) != NULL;
}

/* A title, and then either Lednicer's two counts, or Selig's way forward from the trailing edge. */
static bool is_airfoil(const Opening *opening)
{
    TableRow rows[2];
    for (size_t i = 0; i < 2; i++) {
        const char *line = opening->lines[i + 1];
        if (!row_read_plain(line, line + strlen(line), &rows[i]) || rows[i].count != 2)
            return false;
    }
    const char *title = opening->lines[0];
    const double *first = rows[0].values, *second = rows[1].values;
    TableRow row;
    if ((row_read_plain(title, title + strlen(title), &row) && row.count > 1) ||
        strchr("xX", title[0]))
        return false;
    if (first[0] == floor(first[0]) && first[1] == floor(first[1]) && first[0] > 2 && first[1] > 2)
        return fabs(second[0]) < 0.1 && fabs(second[1]) < 0.1;
    return fabs(first[0] - 1) < 0.01 && fabs(first[1]) < 0.1 && second[0] < first[0] &&
           fabs(second[1]) < 0.1;
}

/* NULL while more lines are needed to tell. */
static const Decoder *tell(const char *bytes, bool is_all)
{
    Opening opening = opening_of(bytes, is_all);
    char *first = opening.lines[0], *rest = NULL;
    size_t code = 0;
    if (*first == '<')
        return &svg_decoder;
    if (strncmp(first, DXF_SENTINEL, strcspn(DXF_SENTINEL, "\r")) == 0)
        return &dxf_decoder;
    if (is_path_data(first))
        return &path_decoder;
    if (keyword_read(first, &rest) != KEYWORD_NONE)
        return &stream_decoder;
    TableRow row;
    if (opening.count && row_read_plain(first, first + strlen(first), &row) && row.count > 1)
        return &stream_decoder;
    if (opening.count < TELLING_LINES && !is_all)
        return NULL;
    if (is_airfoil(&opening))
        return &airfoil_decoder;
    first[strcspn(first, " \t")] = '\0';
    const bool has_word = strspn(opening.lines[1], "ABCDEFGHIJKLMNOPQRSTUVWXYZ") > 2;
    return number_parse_count(first, &code) &&
                   (code == 999 || code == 0 || (code == 2 && has_word)) &&
                   !row_read_plain(opening.lines[1], strchr(opening.lines[1], '\0'), &row)
               ? &dxf_decoder
               : &stream_decoder;
}

typedef struct {
    Input *input;
    const ReadOptions *options;
    const Decoder *decoder;
    void *reader;
} Detector;

static void *detector_open(Input *input, const ReadOptions *options)
{
    Detector *detector = calloc(1, sizeof *detector);
    if (detector)
        *detector = (Detector){input, options, NULL, NULL};
    return detector;
}

static ReadResult detector_next(void *state, Curve *curve, Reading *reading)
{
    Detector *detector = state;
    for (size_t wanted = 1, size = 0; !detector->decoder; wanted = size + 1) {
        const char *bytes = NULL;
        if (!input_peek(detector->input, wanted, &bytes, &size, &reading->status))
            return READ_FAILED;
        detector->decoder = tell(bytes, size < wanted || size >= MAX_PEEK);
    }
    if (!detector->reader)
        detector->reader = detector->decoder->open(detector->input, detector->options);
    if (detector->reader)
        return detector->decoder->next(detector->reader, curve, reading);
    (void)FAIL_MEMORY(&reading->status);
    return input_give_up(detector->input);
}

static void detector_close(void *state)
{
    Detector *detector = state;
    if (detector->reader)
        detector->decoder->close(detector->reader);
    free(detector);
}

const Decoder detecting_decoder = {detector_open, detector_next, detector_close};
