/* The tables, blocks and objects that CAD programs demand around the entities of a DXF file. */
#ifndef FORMAT_DXF_FRAME_H
#define FORMAT_DXF_FRAME_H

#include "format/encoder.h"

/* The frame takes the handles below FIRST_FREE_HANDLE, and that of model space owns every entity.
 */
enum { MODEL_SPACE_HANDLE = 0x17, FIRST_FREE_HANDLE = 0x30 };

/* Writes the whole file around the writer's body. Its names are the layers, each ending in NUL. */
void dxf_write_file(Writer *writer, Text *out);

#endif
