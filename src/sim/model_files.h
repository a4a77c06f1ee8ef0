// Where a session's model and queries come from, and whether those files have changed.
#ifndef ZONESTEP_SIM_MODEL_FILES_H
#define ZONESTEP_SIM_MODEL_FILES_H

#include "engine/options.h"
#include "model/network.h"
#include "sim/log.h"

struct session_setup {
    const char *model_path;
    const char *query_path;     // NULL if there is no file yet
    bool has_only_file_queries; // that file was named, so any queries inside the model are left out
    bool is_bundled;
    name_vector overrides;
    struct verify_options verify; // its budget interrupts commands
    double timeout;
    size_t memory;
};

// Points the setup to a file or a bundled model, and to the query file beside it. Raises if there is no such model.
void setup_locate(struct pool *pool, struct session_setup *setup, const char *model);

// The same text for all paths of the model's file.
const char *setup_model_identity(struct pool *pool, const struct session_setup *setup);

// The query file, or else the name that one should get. A bundled model's is in the working directory.
const char *setup_writable_query_path(struct pool *pool, const struct session_setup *setup);

// Those inside the model, and then the others of the query file. If there are both, an error in that file is only
// logged.
query_text_vector setup_read_queries(struct pool *pool, const struct session_setup *setup,
                                     const struct network *network, struct log *log);

// Differs once the model or its query file has been written to.
uint64_t setup_file_stamp(const struct session_setup *setup);

#endif
