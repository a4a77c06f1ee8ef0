// Writes a model in another language, with the same steps and the same verdicts. Between UPPAAL's two formats the
// author's text is kept; any other copy goes through a flat model (write/flat/flat.h).
#ifndef ZONESTEP_WRITE_WRITE_H
#define ZONESTEP_WRITE_WRITE_H

#include "write/copy.h"

// Touches no file. Raises FAULT_UNSUPPORTED, at its place in the model, for what the target cannot express.
struct copy write_model(struct pool *pool, const struct network *network, struct copy_request request);

#endif
