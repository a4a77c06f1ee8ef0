#include "sim/loading.h"

#include "base/text.h"
#include "sim/convert.h"
#include "sim/stochastic/snapshot.h"

#include <string.h>

// Beyond these, only versions with an unsaved run are kept for undo.
enum { MOST_VERSIONS = 4 };

// What the views show while there is no model.
static const char idle_model[] = "process none() { state idle; init idle; } system none;";

static struct model_version present_version(const struct session *session) {
    return (struct model_version){session->setup,   session->network,    session->world,      session->run,
                                  session->queries, session->file_stamp, session->lacks_model};
}

static void version_destroy(const struct model_version *version) {
    pool_destroy(version->world ? version->world->pool : NULL);
    network_destroy(version->network);
}

static void compile_watches(watch_vector *watches, const struct network *network) {
    struct diagnostic ignored; // shown as not fitting, until a later version of the model has its names again
    FOR_EACH (watch, watches) {
        query_destroy(watch->probe);
        watch->probe =
            network ? read_probe(network, (struct span){watch->text, 0, watch->text->length}, &ignored) : NULL;
    }
}

static void detach_from_network(struct session *session, const struct network *next) {
    checks_stop(&session->checks);
    properties_outdate(&session->properties);
    compile_watches(&session->watches, next);
    compile_watches(&session->breakpoints, next);
}

// The scene must be that of the version's run already. Returns the version that it replaces.
static struct model_version install(struct session *session, const struct model_version *version) {
    const struct model_version old = present_version(session);
    detach_from_network(session, version->network);
    session->past.count = session->future.count = session->trunks.count = 0;
    session->network = version->network;
    session->world = version->world;
    session->run = version->run;
    session->setup = version->setup;
    session->queries = version->queries;
    session->file_stamp = session->tried_stamp = version->file_stamp;
    session->lacks_model = version->lacks_model;
    session->faults.count = 0;
    session->viewport = (struct viewport){0};
    session->plot_clocks[0] = session->plot_clocks[1] = 0;
    return old;
}

static void list_queries(struct session *session) {
    properties_load(&session->properties, setup_model_identity(session->pool, &session->setup), &session->queries);
}

// There must be room for one more.
static void keep_version(version_vector *versions, struct model_version version) {
    uint32_t kept = 0;
    versions->items[versions->count++] = version;
    for (uint32_t i = 0; i < versions->count; i++) {
        if (i + MOST_VERSIONS < versions->count && !run_is_unsaved(&versions->items[i].run))
            version_destroy(&versions->items[i]);
        else
            versions->items[kept++] = versions->items[i];
    }
    versions->count = kept;
}

static bool is_open(const struct session *session, const struct session_setup *setup) {
    return session->world && string_equal(session->properties.model, setup_model_identity(session->pool, setup));
}

struct loading {
    struct session *session;
    struct model_version version;
    struct pool *pool; // of its world
    bool may_be_undone;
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
    const bool continues = continues_run(loading);
    RESERVE(session->pool, &session->earlier_versions, 1);
    loading->pool = pool_child(session->pool);
    version->world = world_create(loading->pool, version->network);
    begin_run(loading);
    version->run.saved = !run_is_unsaved(&session->run);
    if (!version->lacks_model)
        version->queries = setup_read_queries(session->pool, &version->setup, version->network, &session->log);
    loading->may_be_undone = session->world && !session->lacks_model &&
                             (!continues || version->setup.overrides.count != session->setup.overrides.count ||
                              run_length(&version->run) < run_length(&session->run));
    session_set_scene(session, version->world, &version->run, session->mode);
}

// Takes over the network.
static bool try_version(struct session *session, struct model_version version, struct diagnostic *fault) {
    struct loading loading = {session, version, NULL, false};
    if (!pool_try(session->pool, prepare, &loading, fault)) {
        pool_destroy(loading.pool);
        network_destroy(version.network);
        return false;
    }
    const struct model_version old = install(session, &loading.version);
    if (loading.may_be_undone)
        keep_version(&session->earlier_versions, old);
    else
        version_destroy(&old);
    list_queries(session);
    return true;
}

bool session_load(struct session *session, struct session_setup setup, struct network *network, struct faults *faults) {
    const uint64_t stamp = setup_file_stamp(&setup); // first, so that a change during the reading is noticed
    const struct overrides overrides = {setup.overrides.items, setup.overrides.count};
    session->tried_stamp = is_open(session, &setup) ? stamp : session->tried_stamp;
    network = network ? network : read_network_or_faults(setup.model_path, overrides, faults);
    if (!network)
        return false;
    faults->count = 1;
    faults->has_more = false;
    return try_version(session, (struct model_version){setup, network, .file_stamp = stamp}, &faults->items[0]);
}

static void load_idle_model(struct session *session, struct session_setup setup) {
    struct diagnostic fault;
    struct network *network = read_network_text("no model", idle_model, (struct overrides){0}, &fault);
    if (!network || !try_version(session,
                                 (struct model_version){setup, network, .file_stamp = setup_file_stamp(&setup),
                                                        .lacks_model = true},
                                 &fault))
        pool_raise(session->pool, &fault);
}

void session_keep_faults(struct session *session, struct session_setup setup, const struct faults *faults) {
    if (!is_open(session, &setup))
        load_idle_model(session, setup);
    session->faults = *faults;
}

static bool move_between(struct session *session, version_vector *from, version_vector *to) {
    if (from->count == 0)
        return false;
    struct model_version version = LAST(from);
    version.setup.verify = session->setup.verify;
    RESERVE(session->pool, to, 1);
    session_set_scene(session, version.world, &version.run, session->mode);
    from->count--;
    const struct model_version old = install(session, &version);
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

bool session_is_outdated(const struct session *session) {
    return setup_file_stamp(&session->setup) != session->file_stamp;
}

bool session_files_changed(const struct session *session) {
    return setup_file_stamp(&session->setup) != session->tried_stamp;
}

static void add_unsaved_queries(struct pool *pool, name_vector *parts, const property_vector *list, const char *where) {
    uint32_t count = 0;
    FOR_EACH (property, list)
        count += property_is_unsaved(*property);
    if (count)
        PUSH(pool, parts, string_format(pool, "%u quer%s%s", count, count == 1 ? "y" : "ies", where));
}

const char *session_unsaved_work(struct pool *pool, const struct session *session) {
    const uint32_t steps = run_length(&session->run);
    name_vector parts = {0};
    add_unsaved_queries(pool, &parts, &session->properties.items, "");
    add_unsaved_queries(pool, &parts, &session->properties.aside, " about another model");
    if (run_is_unsaved(&session->run))
        PUSH(pool, &parts, string_format(pool, "a run of %u step%s", steps, steps == 1 ? "" : "s"));
    return parts.count ? string_join(pool, &parts, " and ") : NULL;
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
    detach_from_network(session, NULL);
    FOR_EACH (version, &session->earlier_versions)
        network_destroy(version->network);
    FOR_EACH (version, &session->later_versions)
        network_destroy(version->network);
    network_destroy(session->network);
    pool_destroy(session->pool);
}
