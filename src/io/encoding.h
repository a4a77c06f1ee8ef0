// Turns the bytes of a file into a source text.
#ifndef ZONESTEP_IO_ENCODING_H
#define ZONESTEP_IO_ENCODING_H

#include "base/source.h"

// `bytes` has a NUL after its `length` bytes. It lives in `pool`, and may be changed and kept.
const struct source *encoding_decode(struct pool *pool, const char *name, char *bytes, size_t length);

#endif
