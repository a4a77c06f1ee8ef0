// UPPAAL's models.
#ifndef ZONESTEP_READ_UPPAAL_UPPAAL_H
#define ZONESTEP_READ_UPPAAL_UPPAAL_H

#include "read/build.h"

// The text format, .xta and the older .ta.
void uppaal_read_text(struct builder *builder);
void uppaal_read_xml(struct builder *builder);

#endif
