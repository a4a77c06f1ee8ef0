// Writes an XML model in the form of XTA, with its author's comments.
#ifndef ZONESTEP_READ_UPPAAL_TRANSCRIBE_H
#define ZONESTEP_READ_UPPAAL_TRANSCRIBE_H

#include "model/transcript.h"
#include "read/uppaal/document.h"
#include "read/uppaal/element.h"

// The document is what was read from `root`, without an error.
const struct transcript *transcribe(struct pool *pool, const struct element *root, const struct document *document);

#endif
