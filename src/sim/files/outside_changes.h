// Noticing what other programs do to the model and its query file.
#ifndef ZONESTEP_SIM_FILES_OUTSIDE_CHANGES_H
#define ZONESTEP_SIM_FILES_OUTSIDE_CHANGES_H

#include "sim/session.h"

// Whether the content of the files differs from what is loaded.
bool session_is_outdated(const struct session *session);

// Whether they should be read again: they were written to since the last try, and are outdated or had errors.
bool session_files_changed(struct session *session);

#endif
