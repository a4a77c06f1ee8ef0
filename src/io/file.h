// Whole files, read as text. Failures raise FAULT_INPUT.
#ifndef ZONESTEP_IO_FILE_H
#define ZONESTEP_IO_FILE_H

#include "base/source.h"

enum { LARGEST_FILE = 256 << 20 };

// Reads UTF-8, UTF-16 or, failing both, Windows-1252 (a superset of Latin-1), with any line ends.
const struct source *file_read(struct pool *pool, const char *path);

#endif
