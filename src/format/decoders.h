/* The formats that curveconv reads. To add one, write a Decoder and list it in decoders.c. */
#ifndef FORMAT_DECODERS_H
#define FORMAT_DECODERS_H

#include "format/decoder.h"

extern const Decoder svg_decoder, path_decoder, dxf_decoder, airfoil_decoder;

/* Picks one of the others for each file, by its content. */
extern const Decoder detecting_decoder;

/* Side by side; the names end with NULL. */
extern const char *const decoder_names[];
extern const Decoder *const decoders[];

#endif
