// UPPAAL's command line: `zonestep verifyta`, or the program under the name `verifyta`. See docs/verifyta.md.
#ifndef ZONESTEP_CLI_VERIFYTA_VERIFYTA_H
#define ZONESTEP_CLI_VERIFYTA_VERIFYTA_H

#include "cli/commands.h"

// Both take the arguments of main().
bool verifyta_is_called(int count, char **arguments);

// Reports all faults itself. Its statuses are UPPAAL's: 0 if every query has an answer, whichever, and otherwise 1.
enum exit_status verifyta_run(struct invocation *invocation, int count, char **arguments);

#endif
