// Whole files. Failures raise FAULT_INPUT.
#ifndef ZONESTEP_IO_FILE_H
#define ZONESTEP_IO_FILE_H

#include "base/source.h"
#include "base/text.h"

enum { LARGEST_FILE = 256 << 20 };

struct text file_read_bytes(struct pool *pool, const char *path);

// Reads UTF-8, UTF-16 or, failing both, Windows-1252 (a superset of Latin-1), with any line ends.
const struct source *file_read(struct pool *pool, const char *path);

#endif
