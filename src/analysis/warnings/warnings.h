// Warnings of likely mistakes that show without a search. Each is about a place in the text, and is given only if it
// holds for all that the network has made of that place.
#ifndef ZONESTEP_ANALYSIS_WARNINGS_WARNINGS_H
#define ZONESTEP_ANALYSIS_WARNINGS_WARNINGS_H

#include "analysis/warnings/usage.h"
#include "model/network.h"

// Adds them to those of a finished network, and puts all in the order of the file.
void warnings_find(struct network *network, const struct usage *usage);

#endif
