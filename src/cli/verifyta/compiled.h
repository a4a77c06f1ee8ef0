// A network in UPPAAL's intermediate format (.if), from which a reader of .xtr traces learns what their numbers mean.
// It has the names and the labels, but no instructions.
#ifndef ZONESTEP_CLI_VERIFYTA_COMPILED_H
#define ZONESTEP_CLI_VERIFYTA_COMPILED_H

#include "model/network.h"

const char *compiled_text(struct pool *pool, const struct network *network);

#endif
