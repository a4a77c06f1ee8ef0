// Positions, errors and warnings in UPPAAL's form: FILE:XPATH:LINE: [error] TEXT.
#ifndef ZONESTEP_CLI_VERIFYTA_MESSAGES_H
#define ZONESTEP_CLI_VERIFYTA_MESSAGES_H

#include "read/uppaal/element.h"

// Start from {.pool = pool}.
struct messages {
    struct pool *pool;
    const struct element *root; // NULL unless the model is well-formed XML
};

// Lets later positions in this file name their XML elements. It raises nothing.
void messages_read_model(struct messages *messages, const char *path);

// Where a query is: its element in an XML model, or else "FILE:LINE".
const char *messages_query_place(const struct messages *messages, struct span query);

// On standard error, with the excerpt and the hint.
void messages_error(const struct messages *messages, const struct diagnostic *error);

// One line on standard output, since callers take any text on standard error for a failure or a trace.
void messages_warning(const struct messages *messages, const struct diagnostic *warning);

#endif
