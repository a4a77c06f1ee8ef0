// The model's text, at the selected edge of the drawn process or else at its location. An XML model is shown
// as its transcript, with the numbers of the file's lines.
#ifndef ZONESTEP_VIEW_SOURCE_H
#define ZONESTEP_VIEW_SOURCE_H

#include "sim/session.h"

// The place in the model's file that the view marks.
struct span source_place(const struct session *session);

#endif
