// libzonestep: reads networks of timed automata, steps through them and answers queries about them. This header gives
// all of it.
//
// The library never prints or exits, and keeps no global state. A model never changes once it is read, so threads may
// share it; it must outlive the handles that are made from it. Any other handle serves one thread at a time, and the
// function that frees it accepts NULL.
//
// A function with an `error` parameter returns NULL or false on failure and, unless `error` is NULL, sets it to a
// message that the caller frees with free(), or to NULL if not even that could be allocated.
#ifndef ZONESTEP_ZONESTEP_H
#define ZONESTEP_ZONESTEP_H

#include <zonestep/certificate.h>
#include <zonestep/copy.h>
#include <zonestep/model.h>
#include <zonestep/options.h>
#include <zonestep/result.h>
#include <zonestep/run.h>
#include <zonestep/simulator.h>
#include <zonestep/zone.h>

#endif
