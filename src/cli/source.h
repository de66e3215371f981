/* The curves of a list of files, one after another. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "format/decoder.h"

/* Set the first five members, and the input's callback if wanted; the rest starts as zeros. */
typedef struct {
    char *const *files;
    size_t file_count;
    const Decoder *decoder;
    ReadOptions options;
    Input input;
    const char *name; /* of the current file, for messages */
    size_t next_file;
    size_t bytes_before; /* in the files that are done */
    void *reader;
} Source;

/* As a decoder's `next`, with a file that cannot be opened as one more failure. Its notes are
 * messages, ready to print. */
ReadResult source_next(Source *source, Curve *curve, Reading *reading);

/* Whether the last failure was of the whole file, and not of one curve in it. */
bool source_is_broken(const Source *source);

void source_close(Source *source);

/* The size of all the files, or 0 if one is not a regular file. */
size_t source_total_bytes(const Source *source);

#endif
