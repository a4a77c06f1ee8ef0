// The values that 'set' and -D give to constants, in place of the file's.
#ifndef ZONESTEP_SIM_FILES_CONSTANTS_H
#define ZONESTEP_SIM_FILES_CONSTANTS_H

#include "sim/session.h"

// A copy without those for one constant.
name_vector overrides_without(struct pool *pool, const name_vector *overrides, const char *name);

// The session's overrides, less those of constants that the file has since changed or lost: the later word counts.
// `notes` gets a line for each of these.
name_vector session_standing_overrides(struct session *session, name_vector *notes);

#endif
