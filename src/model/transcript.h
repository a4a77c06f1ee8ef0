// A model whose file is not meant to be read, as readable text. Only the view of the source reads this.
#ifndef ZONESTEP_MODEL_TRANSCRIPT_H
#define ZONESTEP_MODEL_TRANSCRIPT_H

#include "base/vector.h"

struct transcript_line {
    const char *text;
    uint32_t number; // of the line in the file that it comes from; 0 if it has none
    uint32_t owner;  // the offset in the file of the location or edge that it shows, or NONE
};

struct transcript {
    VECTOR(struct transcript_line) lines;
};

#endif
