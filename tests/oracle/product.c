#include "product.h"

#include "read/read.h"
#include "verify/certification.h"
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

static const struct verify_options fixed_variants[] = {
    {.threads = 1},
    {.threads = 1, .without = UINT32_MAX},
    {.threads = 1, .eager_hulls = true},
    {.threads = 1, .eager_local_time = true},
    {.threads = 1, .eager_hulls = true, .eager_local_time = true},
    {.threads = 1, .eager_local_time = true, .without = REDUCTION_SYMMETRY},
    {.threads = 1, .eager_random_runs = true},
    {.threads = 1, .eager_slicing = true},
    {.threads = 1, .eager_diagrams = true},
    {.threads = 1, .eager_tables = true},
    {.threads = 1, .eager_tables = true, .without = REDUCTION_SYMMETRY | REDUCTION_HULLS},
    {.threads = 1, .eager_native_code = true},
    {.threads = 1, .eager_native_code = true, .eager_random_runs = true, .without = REDUCTION_TABLES},
    {.threads = 1, .eager_past_cycles = true},
    {.threads = 1, .eager_past_cycles = true, .eager_tables = true, .without = REDUCTION_RANDOM_RUNS},
    {.threads = 1, .eager_lassos = true},
    {.threads = 1, .eager_lassos = true, .engine = ENGINE_FORWARD, .without = REDUCTION_SYMMETRY},
    {.threads = 2, .eager_threads = true},
    {.threads = 3, .eager_threads = true, .eager_hulls = true, .eager_local_time = true},
    {.threads = 1, .trace_choice = TRACE_SHORTEST},
    {.threads = 1, .trace_choice = TRACE_FASTEST},
};

enum { FIXED_VARIANTS = COUNT_OF(fixed_variants), SECONDS_PER_QUERY = 60 };
static const size_t bytes_per_query = (size_t)2 << 30;

// Each of the product's speed-ups adds two variants: one without it, and one with it alone.
int variant_count(void) {
    int reductions = 0;
    while (reduction_name((uint32_t)reductions))
        reductions++;
    return FIXED_VARIANTS + 2 * reductions;
}

static struct verify_options options_of(int variant) {
    if (variant < FIXED_VARIANTS)
        return fixed_variants[variant];
    const uint32_t bit = 1U << (variant - FIXED_VARIANTS) / 2;
    if ((variant - FIXED_VARIANTS) % 2 == 0)
        return (struct verify_options){.threads = 1, .without = bit};
    return (struct verify_options){.threads = 1,
                                   .without = ~bit,
                                   .eager_hulls = bit == REDUCTION_HULLS,
                                   .eager_local_time = bit == REDUCTION_LOCAL_TIME,
                                   .eager_random_runs = bit == REDUCTION_RANDOM_RUNS,
                                   .eager_slicing = bit == REDUCTION_SLICING,
                                   .eager_diagrams = bit == REDUCTION_DIAGRAMS,
                                   .eager_native_code = bit == REDUCTION_NATIVE_CODE,
                                   .eager_tables = bit == REDUCTION_STEP_CACHE};
}

static void print_variant(FILE *file, int variant) {
    static const char *const trace_flags[] = {"", " --shortest", " --fastest"};
    const struct verify_options options = options_of(variant);
    fprintf(file, "--threads %u%s", options.threads, trace_flags[options.trace_choice]);
    fputs(options.without == UINT32_MAX ? " --without all" : "", file);
    for (uint32_t i = 0; options.without != UINT32_MAX && reduction_name(i); i++)
        if (options.without >> i & 1)
            fprintf(file, " --without %s", reduction_name(i));
    fputs(options.eager_threads ? " # eager_threads" : "", file);
    fputs(options.eager_hulls ? " # eager_hulls" : "", file);
    fputs(options.eager_local_time ? " # eager_local_time" : "", file);
    fputs(options.eager_tables ? " # eager_tables" : "", file);
    fputs(options.eager_past_cycles ? " # eager_past_cycles" : "", file);
    fputs(options.eager_lassos ? " # eager_lassos" : "", file);
    fputs(options.eager_native_code ? " # eager_native_code" : "", file);
    fputs(options.eager_diagrams ? " # eager_diagrams" : "", file);
    fputs(options.eager_slicing ? " # eager_slicing" : "", file);
    fputs(options.eager_random_runs ? " # eager_random_runs" : "", file);
}

static enum engine engine_of(struct setting setting) {
    return setting.engine == ENGINES - 1 ? ENGINE_DIAGRAM : (enum engine)setting.engine;
}

void print_setting(FILE *file, struct setting setting) {
    fprintf(file, "--engine %s ", engine_name(engine_of(setting)));
    print_variant(file, setting.variant);
}

struct product {
    struct network *network;
    struct pool *pool;
    struct state_cache *caches[ENGINES][MAX_VARIANTS];
};

struct product *product_load(const char *text, char message[REPLY_SIZE]) {
    _Static_assert((int)REPLY_SIZE >= (int)DIAGNOSTIC_TEXT_SIZE, "a reply holds a diagnostic");
    struct diagnostic fault;
    struct network *network = read_network_text("random.xta", text, (struct overrides){0}, &fault);
    if (!network) {
        diagnostic_summary(&fault, message);
        return NULL;
    }
    struct product *product = calloc(1, sizeof *product);
    *product = (struct product){.network = network, .pool = pool_create()};
    return product;
}

void product_free(struct product *product) {
    if (!product)
        return;
    pool_destroy(product->pool);
    network_destroy(product->network);
    free(product);
}

static void validate_trace(void *argument) {
    const struct result *result = argument;
    trace_validate(result->pool, result->trace);
}

static bool warns(const struct result *result, const char *words) {
    FOR_EACH (warning, &result->warnings)
        if (strstr(*warning, words))
            return true;
    return false;
}

static enum reply_kind kind_of_failure(const struct result *result) {
    if (result->fault.kind == FAULT_INTERNAL)
        return REPLY_SELF_CHECK;
    if (result->fault.kind == FAULT_RUNTIME)
        return REPLY_ERROR;
    return result->verdict == VERDICT_UNKNOWN ? REPLY_UNDECIDED : REPLY_REFUSED;
}

static struct reply reply_of(struct result *result) {
    struct diagnostic fault;
    struct reply reply = {.has_trace = result->trace != NULL,
                          .used_symmetry = result->symmetric_members > 0,
                          .used_diagram = result->engine == ENGINE_DIAGRAM,
                          .lost_trace = warns(result, "there is no trace"),
                          .premise_failed = warns(result, "not known"),
                          .only_whole = warns(result, "tightest whole bound")};
    if (result->trace && !pool_try(result->pool, validate_trace, result, &fault)) {
        reply.kind = REPLY_BAD_TRACE;
        diagnostic_summary(&fault, reply.text);
    } else if (result->verdict >= VERDICT_ERROR) {
        reply.kind = kind_of_failure(result);
        diagnostic_summary(&result->fault, reply.text);
    } else {
        snprintf(reply.text, sizeof reply.text, "%s",
                 result->verdict == VERDICT_BOUND ? result->bound : verdict_name(result->verdict));
    }
    return reply;
}

static void try_certificates(const struct query *query, struct budget *budget, struct reply *reply) {
    reply->tried_certificates = true;
    for (int satisfied = 0; satisfied < 2; satisfied++) {
        struct result result;
        struct text file;
        certification_make(query, satisfied, (struct verify_options){.budget = budget}, &result, &file);
        reply->certified[satisfied] = result.verdict == VERDICT_SATISFIED;
        if (!reply->certified[satisfied] && result.fault.kind == FAULT_INTERNAL) {
            reply->kind = REPLY_SELF_CHECK;
            diagnostic_summary(&result.fault, reply->text);
        }
        result_clear(&result);
    }
}

struct reply product_ask(struct product *product, const char *query, struct setting setting) {
    const struct source source = {.name = "query", .text = query, .length = (uint32_t)strlen(query)};
    struct state_cache **cache = &product->caches[setting.engine][setting.variant];
    struct verify_options options = options_of(setting.variant);
    struct budget budget = {.memory_limit = bytes_per_query};
    struct diagnostic fault;
    struct result result;
    *cache = *cache ? *cache : state_cache_create(product->pool);
    options.engine = engine_of(setting);
    options.cache = *cache;
    options.budget = &budget;
    budget_start(&budget, SECONDS_PER_QUERY);
    struct query *parsed = read_query(product->network, (struct span){&source, 0, source.length}, &fault);
    if (parsed)
        verify_query(parsed, options, &result);
    else
        result_from_fault(&fault, &result);
    struct reply reply = reply_of(&result);
    if (parsed && setting.engine == 0 && setting.variant == 0)
        try_certificates(parsed, &budget, &reply);
    result_clear(&result);
    query_destroy(parsed);
    return reply;
}
