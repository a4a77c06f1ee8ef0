#include "write/write.h"

#include "read/read.h"
#include "write/flat/flatten.h"
#include "write/tchecker/passes.h"
#include "write/uppaal/sources.h"

struct writing {
    struct pool *pool;
    const struct network *network;
    struct copy_request request;
    struct copy copy;
    copied_query_vector queries;
};

// `revision` may be NULL.
static void keep_queries(struct writing *writing, const struct revision *revision) {
    FOR_EACH (query, &writing->request.queries) {
        const char *text = query_text_tidy(writing->pool, query->span);
        PUSH(writing->pool, &writing->queries,
             (struct copied_query){revision ? revised_query(revision, text) : text, *query});
    }
}

static struct draft draft_of_document(struct writing *writing) {
    struct pool *pool = writing->pool;
    const struct source *source = writing->network->source;
    const bool is_xml = source->text[strspn(source->text, " \t\n")] == '<';
    const struct element *root = is_xml ? element_parse(pool, source) : NULL;
    struct document document = {.parser = {.pool = pool}};
    if (root) {
        struct builder unused;
        builder_init(&unused, pool, source, (struct overrides){0});
        document_parse_xml(&document, &unused, root);
    } else {
        parser_open(&document.parser, (struct span){source, 0, source->length});
        parse_global_items(&document);
    }
    writing->copy.keeps_names = true;
    struct revision *revision =
        revision_create(pool, writing->network, &document, writing->request.language, &writing->copy);
    keep_queries(writing, revision);
    return root ? draft_from_xml(pool, revision, &document, root, &writing->copy)
                : draft_from_xta(pool, revision, &document);
}

static struct draft draft_of_network(struct writing *writing) {
    struct flat *flat = flatten(writing->pool, writing->network, &writing->request, &writing->copy);
    const flat_query_vector queries = queries_read(flat, &writing->request.queries);
    writing->queries = queries_translate(flat, &queries);
    return draft_from_flat(flat);
}

static const char *write_uppaal(struct writing *writing, bool keeps_text) {
    struct draft draft = keeps_text ? draft_of_document(writing) : draft_of_network(writing);
    if (writing->request.language == COPY_XTA)
        return draft_as_xta(writing->pool, &draft);
    draft.queries = writing->queries;
    FOR_EACH (template, &draft.templates)
        draft_place(writing->pool, template);
    return draft_as_xml(writing->pool, &draft);
}

static const char *write_tchecker(struct writing *writing, bool keeps_text) {
    if (keeps_text) {
        keep_queries(writing, NULL);
        writing->copy.keeps_names = true;
        return writing->network->source->text;
    }
    struct flat *flat = flatten(writing->pool, writing->network, &writing->request, &writing->copy);
    const flat_query_vector queries = queries_read(flat, &writing->request.queries);
    complete_guarded_receivers(flat);
    add_monitors(flat);
    forget_meta_variables(flat, &queries);
    writing->queries = (writing->request.observer ? add_observer : queries_translate)(flat, &queries);
    return flat_as_tchecker(flat);
}

// The reader knows what UPPAAL refuses. If the copy still has any of it, the source has too, at a place to show.
static void refuse_departures(const struct writing *writing, const struct network *reread) {
    FOR_EACH (warning, &reread->warnings) {
        if (!strstr(warning->message, "UPPAAL refuse"))
            continue;
        struct diagnostic fault = *warning;
        for (uint32_t i = writing->network->warnings.count; i-- > 0;)
            if (string_equal(writing->network->warnings.items[i].message, warning->message))
                fault = writing->network->warnings.items[i];
        diagnostic_hint(&fault, "change it in the model; only Zonestep reads it as it is");
        fault.kind = FAULT_UNSUPPORTED;
        pool_raise(writing->pool, &fault);
    }
}

static void destroy_network(void *network) {
    network_destroy(network);
}

static void check_queries(const struct writing *writing, const struct network *reread) {
    FOR_EACH (copied, &writing->queries) {
        const struct source *source = source_from_string(writing->pool, "the copy", copied->formula);
        struct diagnostic fault;
        struct query *query = read_query(reread, (struct span){source, 0, source->length}, &fault);
        if (!query && diagnostic_is_limit(&fault))
            pool_raise(writing->pool, &fault);
        if (!query)
            refuse_at(writing->pool, copied->source.span, "name the other queries with -q, or in a file",
                      "this query cannot be converted, since its copy would not load: %s", fault.message);
        query_destroy(query);
    }
}

// No copy is given out that does not load, or whose kept text now means a network of another shape.
static void check_copy(const struct writing *writing, bool keeps_text) {
    const struct network *network = writing->network;
    struct pool *pool = pool_child(writing->pool);
    struct diagnostic fault;
    struct network *reread = read_network_text("the copy", writing->copy.model, (struct overrides){0}, &fault);
    if (!reread && diagnostic_is_limit(&fault))
        pool_raise(pool, &fault);
    if (!reread)
        pool_fail(pool, FAULT_UNSUPPORTED, "%s cannot be converted, since its copy would not load: line %u: %s",
                  network->source->name, fault.line, fault.message);
    pool_on_destroy(pool, destroy_network, reread);
    refuse_departures(writing, reread);
    if (!keeps_text)
        check_queries(writing, reread);
    if (keeps_text && (reread->variables.count != network->variables.count ||
                       reread->edges.count != network->edges.count || reread->clocks.count != network->clocks.count))
        pool_fail(pool, FAULT_UNSUPPORTED, "%s cannot be converted, since its text would mean another model",
                  network->source->name);
    pool_destroy(pool);
}

struct copy write_model(struct pool *pool, const struct network *network, struct copy_request request) {
    struct writing writing = {pool, network, .request = request};
    const bool is_tchecker = request.language == COPY_TCHECKER;
    const bool keeps_text = string_equal(network->language, is_tchecker ? "TChecker" : "UPPAAL") && !request.observer;
    if (request.observer && !is_tchecker)
        fail_at(pool, (struct span){0}, "convert to .tck", "only a copy for TChecker can have an observer");
    FOR_EACH (query, &request.queries)
        if (query->follows || query->printed[0] || query->printed[1])
            copy_warn(pool, &writing.copy, (struct span){0}, NULL,
                      "the copy has each test of the reachability check as a query, without its IF and PRINT");
    writing.copy.model = (is_tchecker ? write_tchecker : write_uppaal)(&writing, keeps_text);
    writing.copy.queries = request.language == COPY_XML ? NULL : query_file_text(pool, &writing.queries);
    writing.copy.query_count = writing.queries.count;
    check_copy(&writing, keeps_text);
    return writing.copy;
}
