// Where a session's model and queries come from, and whether those files have changed.
#ifndef ZONESTEP_SIM_FILES_MODEL_FILES_H
#define ZONESTEP_SIM_FILES_MODEL_FILES_H

#include "engine/options.h"
#include "model/network.h"

enum query_origin {
    QUERIES_FOUND,   // by the model's name; the file is read only if there are none inside the model
    QUERIES_NAMED,   // on the command line; those inside the model are left out
    QUERIES_WRITTEN, // where they would not be found; they follow those inside the model
};

struct session_setup {
    const char *model_name; // as the user gave it
    const char *model_path;
    const char *identity;   // the same text for all paths of the file, also while an editor replaces it
    const char *query_path; // NULL if there is no file yet
    enum query_origin query_origin;
    bool is_bundled;
    name_vector overrides;
    struct verify_options verify; // its budget interrupts commands
    double timeout;
    size_t memory;
};

// Points the setup to a file or a bundled model, and to the query file beside it. Raises if there is no such model.
void setup_locate(struct pool *pool, struct session_setup *setup, const char *model);

// Looks again for a query file that is found by the model's name.
void setup_find_queries(struct pool *pool, struct session_setup *setup);

// The query file that is read with this network, or NULL.
const char *setup_query_file(const struct session_setup *setup, const struct network *network);

// Where the model's queries are written: never a bundled file, nor one that belongs to another model.
const char *setup_writable_query_path(struct pool *pool, const struct session_setup *setup,
                                      const struct network *network);

query_text_vector setup_read_queries(struct pool *pool, const struct session_setup *setup,
                                     const struct network *network);

// Of the model and its query file. The stamp is cheap, and differs once they have been written to; the digest differs
// only with their content.
uint64_t setup_file_stamp(const struct session_setup *setup);
uint64_t setup_file_digest(const struct session_setup *setup);

// Only a regular file can be read again. Both are false for NULL.
bool is_regular_file(const char *path);
bool is_same_file(const char *path, const char *other);

#endif
