// Tells the files that an output may replace from those that may be a model or queries.
#ifndef ZONESTEP_IO_PRECIOUS_H
#define ZONESTEP_IO_PRECIOUS_H

#include <stdbool.h>

// Judges a regular file by its content and by two names: the path given, and where its symbolic links lead.
// Nothing is parsed, since a model with a mistake in it is as precious as any. In doubt the answer is yes.
bool file_is_precious(const char *path, const char *target);

#endif
