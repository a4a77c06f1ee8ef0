// Output files, which never take the place of a model or query file. Failures raise FAULT_INPUT.
#ifndef ZONESTEP_IO_OUTPUT_H
#define ZONESTEP_IO_OUTPUT_H

#include "base/source.h"

// The paths of the files in use. Either may be NULL.
struct open_files {
    const char *model, *queries;
};

// Raises if `path` leads to an open file, or to another that may be a model or query file.
void output_check(struct pool *pool, const char *path, struct open_files open);

// Checks the path as if no file were open, then replaces the file as a whole; on failure the old one is intact.
// Symbolic links and permissions are kept. A device, a pipe or a standard stream is written to, not replaced.
void output_write(struct pool *pool, const char *path, const char *bytes, size_t length);

// Adds lines to the end of a text file, which need not exist. On failure it is as before.
void output_append(struct pool *pool, const char *path, const char *lines);

// Makes a file, and raises if anything has that name.
void output_create(struct pool *pool, const char *path, const char *text);

// Whether `path` names a device or a descriptor, beside which no other file can be made.
bool output_is_stream(const char *path);

#endif
