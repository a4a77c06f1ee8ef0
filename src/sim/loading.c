#include "sim/loading.h"

#include "base/text.h"
#include "sim/convert.h"
#include "sim/queries/removals.h"
#include "sim/stochastic/snapshot.h"

#include <string.h>

// Beyond these, only versions with an unsaved run are kept for undo.
enum { MOST_VERSIONS = 4 };

// What the views show while there is no model.
static const char idle_model[] = "process none() { state idle; init idle; } system none;";

static struct model_version present_version(const struct session *session) {
    return (struct model_version){session->setup,   session->network,         session->world,       session->run,
                                  session->queries, session->digest,          session->lacks_model, session->past,
                                  session->future,  .trunks = session->trunks};
}

static bool is_open(const struct session *session, const struct session_setup *setup) {
    return session->world && string_equal(session->setup.identity, setup->identity);
}

static void compile_watches(watch_vector *watches, const struct network *network) {
    struct diagnostic ignored; // shown as not fitting, until a later version of the model has its names again
    FOR_EACH (watch, watches) {
        query_destroy(watch->probe);
        watch->probe =
            network ? read_probe(network, (struct span){watch->text, 0, watch->text->length}, &ignored) : NULL;
    }
}

static void detach_from_network(struct session *session) {
    checks_stop(&session->checks);
    properties_outdate(&session->properties);
    compile_watches(&session->watches, NULL);
    compile_watches(&session->breakpoints, NULL);
}

// Watches and breakpoints follow a model through its versions, and stay behind when another is opened.
static void hand_over_watches(struct session *session, struct model_version *old, const struct model_version *next) {
    if (!is_open(session, &next->setup)) {
        old->watches = session->watches;
        old->breakpoints = session->breakpoints;
        session->watches = next->watches;
        session->breakpoints = next->breakpoints;
    }
    compile_watches(&session->watches, next->network);
    compile_watches(&session->breakpoints, next->network);
}

// The scene must be that of the version's run already. Returns the version that it replaces.
static struct model_version install(struct session *session, const struct model_version *version) {
    struct model_version old = present_version(session);
    detach_from_network(session);
    hand_over_watches(session, &old, version);
    session->past = version->past;
    session->future = version->future;
    session->trunks = version->trunks;
    session->network = version->network;
    session->world = version->world;
    session->run = version->run;
    session->setup = version->setup;
    session->queries = version->queries;
    session->digest = version->digest;
    session->matched_stamp = 0;
    session->lacks_model = version->lacks_model;
    session->faults.count = 0;
    session->viewport = (struct viewport){0};
    session->plot_clocks[0] = session->plot_clocks[1] = 0;
    return old;
}

static void list_queries(struct session *session) {
    struct pool *scratch = pool_child(session->pool);
    const query_text_vector listed = session_listed_queries(scratch, session);
    properties_load(&session->properties, &session->setup, setup_query_file(&session->setup, session->network),
                    &listed);
    pool_destroy(scratch);
}

static bool any_is_unsaved(const run_vector *runs) {
    FOR_EACH (run, runs)
        if (run_is_unsaved(run))
            return true;
    return false;
}

static bool has_unsaved_history(const struct model_version *version) {
    return any_is_unsaved(&version->past) || any_is_unsaved(&version->future) || any_is_unsaved(&version->trunks);
}

// There must be room for one more.
static void keep_version(version_vector *versions, struct model_version version) {
    uint32_t kept = 0;
    versions->items[versions->count++] = version;
    for (uint32_t i = 0; i < versions->count; i++) {
        const struct model_version *held = &versions->items[i];
        if (i + MOST_VERSIONS < versions->count && !run_is_unsaved(&held->run) && !has_unsaved_history(held))
            version_destroy(held);
        else
            versions->items[kept++] = versions->items[i];
    }
    versions->count = kept;
}

struct loading {
    struct session *session;
    struct model_version version;
    struct pool *pool; // of its world
};

static bool continues_run(const struct loading *loading) {
    return is_open(loading->session, &loading->version.setup) && !loading->session->lacks_model;
}

static void begin_with_zones(void *argument) {
    struct loading *loading = argument;
    const struct session *session = loading->session;
    struct world *world = loading->version.world;
    loading->version.run = continues_run(loading) && !run_is_stochastic(&session->run)
                               ? run_transplant(world, session->world, &session->run)
                               : run_begin(world, 0);
}

static void begin_stochastic(void *argument) {
    struct loading *loading = argument;
    loading->version.run = stochastic_run_begin(loading->version.world, session_stream(loading->session));
}

// The kind of run stays if it can. A stochastic one starts again, since its random numbers would not fit.
static void begin_run(struct loading *loading) {
    struct pool *pool = loading->pool;
    const bool prefers_stochastic = continues_run(loading) ? run_is_stochastic(&loading->session->run)
                                                           : network_needs_reals(loading->version.network);
    struct diagnostic fault;
    struct diagnostic ignored;
    if (prefers_stochastic && pool_try(pool, begin_stochastic, loading, &ignored))
        return;
    if (!pool_try(pool, begin_with_zones, loading, &fault) &&
        (fault.kind != FAULT_UNSUPPORTED || !pool_try(pool, begin_stochastic, loading, &ignored)))
        pool_raise(pool, &fault);
}

static void prepare(void *argument) {
    struct loading *loading = argument;
    struct session *session = loading->session;
    struct model_version *version = &loading->version;
    RESERVE(session->pool, &session->earlier_versions, 1);
    loading->pool = pool_child(session->pool);
    version->world = world_create(loading->pool, version->network);
    begin_run(loading);
    if (continues_run(loading) && pool_budget(session->pool)->interrupted) // the run may be cut short
        pool_fail(session->pool, FAULT_INTERRUPT, "interrupted");
    version->run.saved = !run_is_unsaved(&session->run);
    if (!version->lacks_model)
        version->queries = setup_read_queries(session->pool, &version->setup, version->network);
    session_set_scene(session, version->world, &version->run, session->mode);
}

// Reading the same setup again is not the user's change, so it leaves what there is to redo.
static void replace_version(struct session *session, const struct model_version *version) {
    const bool is_same_model = is_open(session, &version->setup);
    const bool is_change = !is_same_model || version->setup.overrides.items != session->setup.overrides.items;
    if (is_change)
        session_forget_redo(session);
    struct model_version old = install(session, version);
    const bool is_cut = run_length(&version->run) < (old.world ? run_length(&old.run) : 0);
    old.is_continued = is_same_model && !is_cut;
    if (old.world && !old.lacks_model && (is_change || is_cut || has_unsaved_history(&old))) {
        keep_version(&session->earlier_versions, old);
        session->changes++;
    } else {
        version_destroy(&old);
    }
}

// Takes over the network.
static bool try_version(struct session *session, struct model_version version, struct diagnostic *fault) {
    struct loading loading = {session, version, NULL};
    if (!pool_try(session->pool, prepare, &loading, fault)) {
        pool_destroy(loading.pool);
        network_destroy(version.network);
        return false;
    }
    replace_version(session, &loading.version);
    list_queries(session);
    return true;
}

bool session_load(struct session *session, struct session_setup setup, struct network *network, struct faults *faults) {
    const uint64_t stamp = setup_file_stamp(&setup); // first, so that a change during the reading is noticed
    const uint64_t digest = setup_file_digest(&setup);
    const struct overrides overrides = {setup.overrides.items, setup.overrides.count};
    session->tried_stamp = is_open(session, &setup) ? stamp : session->tried_stamp;
    network = network ? network : read_network_or_faults(setup.model_path, overrides, faults);
    if (!network)
        return false;
    faults->count = 1;
    faults->has_more = false;
    if (!try_version(session, (struct model_version){setup, network, .digest = digest}, &faults->items[0]))
        return false;
    session->tried_stamp = session->matched_stamp = stamp;
    return true;
}

static void load_idle_model(struct session *session, struct session_setup setup) {
    struct diagnostic fault;
    struct network *network = read_network_text("no model", idle_model, (struct overrides){0}, &fault);
    if (!network ||
        !try_version(session,
                     (struct model_version){setup, network, .digest = setup_file_digest(&setup), .lacks_model = true},
                     &fault))
        pool_raise(session->pool, &fault);
    session->tried_stamp = setup_file_stamp(&setup);
}

void session_keep_faults(struct session *session, struct session_setup setup, const struct faults *faults) {
    if (!is_open(session, &setup))
        load_idle_model(session, setup);
    session->faults = *faults;
}

static void read_queries_again(void *argument) {
    struct loading *loading = argument;
    struct model_version *version = &loading->version;
    setup_find_queries(loading->session->pool, &version->setup);
    version->queries = setup_read_queries(loading->session->pool, &version->setup, version->network);
}

// Undo is not about the options or the query file, so a version gets them as they are now.
static struct model_version brought_up_to_date(struct session *session, const struct model_version *version) {
    struct loading loading = {session, *version, NULL};
    struct session_setup *setup = &loading.version.setup;
    struct diagnostic ignored; // the queries then stay as they were
    setup->verify = session->setup.verify;
    if (is_open(session, setup) && session->setup.query_origin == QUERIES_WRITTEN) {
        setup->query_path = session->setup.query_path;
        setup->query_origin = QUERIES_WRITTEN;
    }
    if (!version->lacks_model && (!setup->query_path || is_regular_file(setup->query_path)))
        pool_try(session->pool, read_queries_again, &loading, &ignored);
    return loading.version;
}

static bool move_between(struct session *session, version_vector *from, version_vector *to) {
    if (from->count == 0)
        return false;
    const struct model_version version = brought_up_to_date(session, &LAST(from));
    RESERVE(session->pool, to, 1);
    session_set_scene(session, version.world, &version.run, session->mode);
    from->count--;
    struct model_version old = install(session, &version);
    old.is_continued =
        string_equal(old.setup.identity, version.setup.identity) && run_length(&old.run) <= run_length(&version.run);
    if (old.lacks_model)
        version_destroy(&old);
    else
        keep_version(to, old);
    session->tried_stamp = setup_file_stamp(&session->setup);
    list_queries(session);
    return true;
}

bool session_undo_load(struct session *session) {
    return move_between(session, &session->earlier_versions, &session->later_versions);
}

bool session_redo_load(struct session *session) {
    return move_between(session, &session->later_versions, &session->earlier_versions);
}

struct creation {
    struct pool *pool;
    const struct session_setup *setup;
    struct session *session;
};

static void create(void *argument) {
    struct creation *creation = argument;
    struct pool *pool = creation->pool;
    struct session *session = NEW(pool, struct session);
    session->pool = session->log.pool = session->properties.pool = pool;
    session->random.state = 1;
    session->checks.properties = &session->properties;
    pool_set_budget(pool, creation->setup->verify.budget);
    creation->session = session;
    load_idle_model(session, *creation->setup);
}

struct session *session_create(const struct session_setup *setup, struct diagnostic *fault) {
    struct creation creation = {pool_create(), setup, NULL};
    diagnostic_set(fault, FAULT_MEMORY, "out of memory");
    if (creation.pool && pool_try(creation.pool, create, &creation, fault))
        return creation.session;
    if (creation.session)
        session_destroy(creation.session);
    else
        pool_destroy(creation.pool);
    return NULL;
}

void session_destroy(struct session *session) {
    if (!session)
        return;
    detach_from_network(session);
    FOR_EACH (version, &session->earlier_versions)
        network_destroy(version->network);
    FOR_EACH (version, &session->later_versions)
        network_destroy(version->network);
    network_destroy(session->network);
    pool_destroy(session->pool);
}
