// The whole of a run from the command line, which the programs zonestep and zonestep-mpi share.
#ifndef ZONESTEP_CLI_PROGRAM_H
#define ZONESTEP_CLI_PROGRAM_H

#include "cli/commands.h"

// Returns the exit status. `prepare` may be NULL; it comes between the options and the command, and may raise.
int run_command_line(int count, char **arguments, void (*prepare)(struct invocation *invocation, void *context),
                     void *context);

#endif
