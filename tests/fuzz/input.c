#include "input.h"

#include "base/text.h"
#include "certificates.h"
#include "read/read.h"
#include "trace/trace_file.h"
#include "verify/verify.h"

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
    {"q", false, use_queries}, {"json", false, use_trace},
    {"xtr", false, use_trace}, {"certificate", false, use_certificate},
    {NULL, true, use_model},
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
