// Writes a small commented model to start from, and queries beside it. It overwrites nothing.
#ifndef ZONESTEP_CLI_NEW_H
#define ZONESTEP_CLI_NEW_H

#include "cli/commands.h"

enum exit_status command_new(struct invocation *invocation);

#endif
