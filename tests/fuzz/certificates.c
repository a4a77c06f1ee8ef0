#include "certificates.h"

#include "certify/body.h"
#include "certify/checker.h"
#include "read/read.h"
#include "verify/certification.h"

// Each false query is one small change away from the true one before it.
static const struct claim_row {
    const char *query;
    bool holds;
} claims[] = {
    {"A[] not (First.walking && a > 4)", true},
    {"A[] not (First.walking && a > 3)", false},
    {"AG (First.walking imply AF[<=4] First.away)", true},
    {"AG (First.walking imply AF[<4] First.away)", false},
    {"First.walking --> First.away", true},
    {"First.walking --> Second.walking", false},
    {"AG (Door.open imply AF Door.shut)", true},
    {"AG (Door.open imply AF inside == 2)", false},
    {"A[] not deadlock", true},
};

static void destroy_query(void *query) {
    query_destroy(query);
}

static const struct query *query_of(struct pool *pool, const struct network *network, const char *text) {
    const struct source *source = source_from_string(pool, "query", text);
    struct diagnostic fault;
    struct query *query = read_query(network, (struct span){source, 0, source->length}, &fault);
    if (!query)
        pool_raise(pool, &fault);
    pool_on_destroy(pool, destroy_query, query);
    return query;
}

void check_certificate_input(struct pool *pool, const struct network *network, const uint8_t *data, size_t size) {
    if (size == 0 || data[0] == '{') {
        const struct certificate_file file = certificate_open(pool, "input", (const char *)data, size);
        const struct query *query = query_of(pool, network, file.query);
        certificate_check(pool, query, certificate_read(pool, query, &file));
        return;
    }
    const struct claim_row *claim = &claims[data[0] % COUNT_OF(claims)];
    const struct query *query = query_of(pool, network, claim->query);
    struct certificate *certificate = body_read(query, &(struct number_reader){pool, data + 1, data + size});
    certificate->satisfied = true;
    certificate_check(pool, query, certificate);
    if (!claim->holds)
        pool_fail(pool, FAULT_INTERNAL, "the checker accepted '%s', which is false", claim->query);
}

static void add_seeds(struct pool *pool, const struct network *network, uint8_t claim, seed_vector *seeds) {
    const struct query *query = query_of(pool, network, claims[claim].query);
    struct result result;
    struct text made;
    certification_make(query, true, (struct verify_options){.threads = 1}, &result, &made);
    if (result.verdict != VERDICT_SATISFIED)
        pool_fail(pool, FAULT_INTERNAL, "'%s' got no certificate", claims[claim].query);
    struct text whole = {.pool = pool};
    text_add_bytes(&whole, made.bytes.items, made.bytes.count);
    result_clear(&result);
    const struct certificate_file file = certificate_open(pool, "seed", whole.bytes.items, whole.bytes.count);
    const struct text body = body_write(pool, query, certificate_read(pool, query, &file));
    struct text bare = {.pool = pool};
    text_add_bytes(&bare, (const char *)&claim, 1);
    text_add_bytes(&bare, body.bytes.items, body.bytes.count);
    PUSH(pool, seeds, whole);
    PUSH(pool, seeds, bare);
}

seed_vector certificate_seeds(struct pool *pool, const struct network *network) {
    seed_vector seeds = {0};
    for (uint32_t claim = 0; claim < COUNT_OF(claims); claim++)
        if (claims[claim].holds)
            add_seeds(pool, network, (uint8_t)claim, &seeds);
    return seeds;
}
