// Models, their parts and their queries. zonestep.h has the rules that all functions follow.
#ifndef ZONESTEP_MODEL_H
#define ZONESTEP_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zonestep_model zonestep_model;
typedef struct zonestep_queries zonestep_queries;

const char *zonestep_version(void);

// The same as free(), for a caller in another language.
void zonestep_text_free(char *text);

// Read a model in any supported language. `overrides` is NULL, or strings "NAME=VALUE" followed by NULL.
zonestep_model *zonestep_model_read(const char *path, const char *const *overrides, char **error);
zonestep_model *zonestep_model_parse(const char *name, const char *text, const char *const *overrides, char **error);
void zonestep_model_free(zonestep_model *model);

// One module of a Rabbit file as the top one, for zonestep_compare(). An override that it lacks is ignored.
zonestep_model *zonestep_model_read_module(const char *path, const char *module, const char *const *overrides,
                                           char **error);

// Reads a model as `zonestep check` does, and returns whether it is in order. Unless `report` is NULL, it gets all the
// errors, or else the warnings, which may be "". The caller frees it; it is NULL if memory is out.
bool zonestep_model_check(const char *path, const char *const *overrides, char **report);

const char *zonestep_model_language(const zonestep_model *model); // as in "UPPAAL"

// The parts of each kind are numbered from 0, across the network.
enum zonestep_part {
    ZONESTEP_PROCESSES,
    ZONESTEP_LOCATIONS, // named without their process
    ZONESTEP_EDGES,     // one for each choice of selected values, and named by it: "i=1, j=2", or ""
    ZONESTEP_CLOCKS,    // clock 0 is named "0", and is always zero
    ZONESTEP_VARIABLES, // one for each element of an array or struct
    ZONESTEP_CONSTANTS, // those that can be overridden
};

#define ZONESTEP_NONE SIZE_MAX

size_t zonestep_model_count(const zonestep_model *model, enum zonestep_part part);
const char *zonestep_model_name(const zonestep_model *model, enum zonestep_part part,
                                size_t index); // NULL past the last

// The first part of that name, or ZONESTEP_NONE.
size_t zonestep_model_find(const zonestep_model *model, enum zonestep_part part, const char *name);

struct zonestep_edge {
    size_t process;
    size_t source, target; // locations
    size_t line;           // of the model's file, from 1; 0 if it has none
};

// Both return false past the last.
bool zonestep_model_edge(const zonestep_model *model, size_t index, struct zonestep_edge *edge);
bool zonestep_model_constant(const zonestep_model *model, size_t index, int32_t *value);

// The queries of a .q file, or with a NULL path those inside the model, which must outlive them.
zonestep_queries *zonestep_queries_read(const zonestep_model *model, const char *path, char **error);
void zonestep_queries_free(zonestep_queries *queries);
size_t zonestep_queries_count(const zonestep_queries *queries);
const char *zonestep_queries_text(const zonestep_queries *queries, size_t index);
const char *zonestep_queries_name(const zonestep_queries *queries, size_t index);     // may be NULL
const char *zonestep_queries_expected(const zonestep_queries *queries, size_t index); // a verdict, a bound or NULL

// A script in a Rabbit model asks some queries only if an earlier one has a certain answer. This returns the index of
// that one and sets `if_satisfied`; or returns ZONESTEP_NONE for a query that is always asked.
size_t zonestep_queries_condition(const zonestep_queries *queries, size_t index, bool *if_satisfied);

// The lines that the script prints for an answer; may be NULL.
const char *zonestep_queries_printed(const zonestep_queries *queries, size_t index, bool satisfied);

#ifdef __cplusplus
}
#endif

#endif
