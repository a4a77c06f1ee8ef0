#include "input.h"

#include "base/text.h"
#include "certificates.h"
#include "read/read.h"
#include "trace/trace_file.h"
#include "verify/verify.h"
#include "write/write.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MEMORY_LIMIT = 64 << 20, QUERIES_CHECKED = 4 };
static const double SECONDS = 0.01;

struct input {
    struct pool *pool;
    const char *path;
    const uint8_t *data;
    size_t size;
    const struct network *network;
    bool sound;
};

static void judge(struct input *input, const struct diagnostic *fault) {
    char text[DIAGNOSTIC_TEXT_SIZE];
    diagnostic_render(fault, text);
    if (fault->kind == FAULT_INTERNAL || fault->message[0] == '\0') {
        (void)fputs(text, stderr);
        input->sound = false;
    }
}

// With no query, explores.
static void search(struct input *input, const struct query *query) {
    struct budget budget = {.memory_limit = MEMORY_LIMIT};
    const struct verify_options options = {.threads = 1, .budget = &budget};
    struct result result;
    budget_start(&budget, SECONDS);
    if (query)
        verify_query(query, options, &result);
    else
        verify_explore(input->network, options, &result);
    if (result.verdict >= VERDICT_ERROR)
        judge(input, &result.fault);
    result_clear(&result);
}

static void check_queries(struct input *input, const query_text_vector *queries) {
    for (uint32_t i = 0; i < queries->count && i < QUERIES_CHECKED; i++) {
        struct diagnostic fault;
        struct query *query = read_query(input->network, queries->items[i].span, &fault);
        if (query)
            search(input, query);
        else
            judge(input, &fault);
        query_destroy(query);
    }
}

static void use_model(void *argument) {
    struct input *input = argument;
    search(input, NULL);
    check_queries(input, &input->network->queries);
}

// Of a complete search; else 0.
static uint64_t count_states(const struct network *network) {
    struct budget budget = {.memory_limit = MEMORY_LIMIT};
    struct result result;
    budget_start(&budget, SECONDS);
    verify_explore(network, (struct verify_options){.threads = 1, .budget = &budget}, &result);
    const uint64_t count = result.verdict == VERDICT_SATISFIED ? result.discrete : 0;
    result_clear(&result);
    return count;
}

struct copying {
    const struct input *input;
    struct copy_request request;
    uint64_t states;
};

// A copy must load, and unless it has helper processes, have as many discrete states.
static void check_copy(void *argument) {
    const struct copying *copying = argument;
    struct pool *pool = copying->input->pool;
    const struct copy copy = write_model(pool, copying->input->network, copying->request);
    struct diagnostic fault;
    struct network *network = read_network_text("copy", copy.model, (struct overrides){0}, &fault);
    if (!network)
        pool_fail(pool, FAULT_INTERNAL, "the copy does not load: %s", fault.message);
    const uint64_t states = copying->states && !copy.helpers.count ? count_states(network) : 0;
    network_destroy(network);
    if (states && states != copying->states)
        pool_fail(pool, FAULT_INTERNAL, "copy %d has %" PRIu64 " states, not %" PRIu64, copying->request.language,
                  states, copying->states);
}

static void use_writers(void *argument) {
    struct input *input = argument;
    const uint64_t states = count_states(input->network);
    for (enum copy_language language = COPY_XML; language <= COPY_TCHECKER; language++) {
        const bool observer = language == COPY_TCHECKER && input->size % 2;
        struct copying copying = {
            input, {.language = language, .queries = input->network->queries, .observer = observer}, states};
        struct diagnostic fault;
        if (!pool_try(input->pool, check_copy, &copying, &fault))
            judge(input, &fault);
    }
}

static void use_queries(void *argument) {
    struct input *input = argument;
    query_text_vector queries = {0};
    read_queries_for(input->pool, input->network, input->path, &queries);
    check_queries(input, &queries);
}

static void use_trace(void *argument) {
    const struct input *input = argument;
    trace_load(input->pool, input->network, input->path);
}

static void use_certificate(void *argument) {
    const struct input *input = argument;
    check_certificate_input(input->pool, input->network, input->data, input->size);
}

// The last is for all other names, since a model's language is told from its content.
static const struct target {
    const char *name;
    bool is_model;
    void (*use)(void *input);
} targets[] = {
    {"q", false, use_queries},      {"json", false, use_trace},      {"xtr", false, use_trace},
    {"convert", true, use_writers}, {"zsc", false, use_certificate}, {NULL, true, use_model},
};

bool fuzz_input(const char *name, const char *subject, const uint8_t *data, size_t size) {
    const struct target *target = targets;
    while (target->name && !string_equal(target->name, name))
        target++;
    char path[64];
    const int file = memfd_create("input", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);

    struct diagnostic fault;
    struct faults faults;
    struct network *network = read_network_or_faults(target->is_model ? path : subject, (struct overrides){0}, &faults);
    struct input input = {.path = path, .data = data, .size = size, .network = network, .sound = true};
    for (uint32_t i = 0; i < faults.count; i++)
        judge(&input, &faults.items[i]);
    if (network && !pool_build(&input.pool, target->use, &input, &fault))
        judge(&input, &fault);
    pool_destroy(input.pool);
    network_destroy(network);
    close(file);
    return input.sound;
}
