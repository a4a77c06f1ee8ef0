#include "sim/files/outside_changes.h"

struct look {
    const struct session *session;
    uint64_t (*measure)(const struct session_setup *setup);
    uint64_t value;
    struct pool *scratch;
};

static void look_at_files(void *argument) {
    struct look *look = argument;
    struct session_setup setup = look->session->setup;
    look->scratch = pool_child(look->session->pool);
    setup_find_queries(look->scratch, &setup);
    look->value = look->measure(&setup);
}

// A query file may have come or gone. Without the memory to look for one, the result is `known`.
static uint64_t measure_files(const struct session *session, uint64_t (*measure)(const struct session_setup *),
                              uint64_t known) {
    struct look look = {session, measure, known, NULL};
    struct diagnostic ignored;
    pool_try(session->pool, look_at_files, &look, &ignored);
    pool_destroy(look.scratch);
    return look.value;
}

bool session_is_outdated(const struct session *session) {
    const uint64_t matched = session->matched_stamp;
    if (matched && measure_files(session, setup_file_stamp, matched) == matched)
        return false;
    return measure_files(session, setup_file_digest, session->digest) != session->digest;
}

bool session_files_changed(struct session *session) {
    const uint64_t stamp = measure_files(session, setup_file_stamp, session->tried_stamp);
    if (stamp == session->tried_stamp)
        return false;
    session->tried_stamp = stamp;
    if (session_is_outdated(session))
        return true;
    session->matched_stamp = stamp;
    return session->faults.count;
}
