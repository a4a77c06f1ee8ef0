// Copies of a model in another language, with the same steps and the same verdicts.
#ifndef ZONESTEP_COPY_H
#define ZONESTEP_COPY_H

#include <zonestep/model.h>

#ifdef __cplusplus
extern "C" {
#endif

// A copy is only texts, and needs neither the model nor the queries.
typedef struct zonestep_copy zonestep_copy;

enum zonestep_format {
    ZONESTEP_XML,
    ZONESTEP_XTA,
    ZONESTEP_TCHECKER,
    ZONESTEP_TCHECKER_OBSERVED, // with a process that turns each reachability query into a label
};

// `queries` are of that model, or NULL for none. Fails, naming the place, for what the format cannot express.
zonestep_copy *zonestep_convert(const zonestep_model *model, const zonestep_queries *queries,
                                enum zonestep_format format, char **error);
void zonestep_copy_free(zonestep_copy *copy);

// The texts of the files. The second is NULL if there are no queries, or they are inside the model.
const char *zonestep_copy_model(const zonestep_copy *copy);
const char *zonestep_copy_queries(const zonestep_copy *copy);

// The processes that were added, and what was renamed or left out. NULL past the last.
const char *zonestep_copy_helper(const zonestep_copy *copy, size_t index);
const char *zonestep_copy_warning(const zonestep_copy *copy, size_t index);

#ifdef __cplusplus
}
#endif

#endif
