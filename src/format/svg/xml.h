#ifndef FORMAT_SVG_XML_H
#define FORMAT_SVG_XML_H

#include "format/text.h"

/* Appends any string so that it stays text, in an element or in a quoted attribute. */
void xml_escape(Text *text, const char *string);

#endif
