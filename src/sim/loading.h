// Making a session, and giving it a model or another version of it. That keeps as much of the run as still fits, and
// marks the verdicts as stale.
#ifndef ZONESTEP_SIM_LOADING_H
#define ZONESTEP_SIM_LOADING_H

#include "sim/session.h"

// The session lacks a model until one is loaded. Returns NULL on failure.
struct session *session_create(const struct session_setup *setup, struct diagnostic *fault);
void session_destroy(struct session *session); // accepts NULL

// Takes over `network`, or reads it if that is NULL. If the model or its queries have errors, this returns false with
// them in `faults`, and changes nothing. With the same setup, session_undo_load() gets the old version only if that has
// a run that would be lost.
bool session_load(struct session *session, struct session_setup setup, struct network *network, struct faults *faults);

// Shows the errors of a failed load. For another file than the present one, the session then lacks a model.
void session_keep_faults(struct session *session, struct session_setup setup, const struct faults *faults);

// Go back to the model and run from before the last load, and forward again. False if there is none.
bool session_undo_load(struct session *session);
bool session_redo_load(struct session *session);

#endif
