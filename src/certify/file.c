// The first line of a certificate, its compression and its checksum. body.h has what is inside.
#include "certify/file.h"

#include "certify/body.h"
#include "io/file.h"
#include "model/parameters_json.h"

#include <inttypes.h>
#include <zlib.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    CHECKSUM_SIZE = sizeof(XXH64_canonical_t),
    MOST_EXPANSION = 1032, // that zlib can achieve
};

static const char opening[] = "{\"format\": \"" CERTIFICATE_FORMAT "\"";

const char *certificate_digest(struct pool *pool, const struct network *network) {
    return string_format(pool, "%016" PRIx64, XXH64(network->source->text, network->source->length, 0));
}

static const char *first_line(struct pool *pool, const struct query *query, const struct certificate *certificate,
                              size_t length, size_t expanded_length) {
    const struct network *network = query->network;
    const char *digest = certificate_digest(pool, network);
    json_t *model =
        json_with_parameters(json_pack("{so ss}", "file", json_text(network->source->name), "digest", digest), network);
    return json_line(pool,
                     json_pack("{ss si so so ss si sI sI}", "format", CERTIFICATE_FORMAT, "version",
                               CERTIFICATE_VERSION, "model", model, "query", json_text(query->text), "verdict",
                               certificate->satisfied ? "satisfied" : "violated", "symmetry", (int)certificate->members,
                               "bytes", (json_int_t)length, "expanded", (json_int_t)expanded_length));
}

static XXH64_canonical_t checksum_of(const char *bytes, size_t length) {
    XXH64_canonical_t checksum;
    XXH64_canonicalFromHash(&checksum, XXH64(bytes, length, 0));
    return checksum;
}

struct text certificate_write(struct pool *pool, const struct query *query, const struct certificate *certificate) {
    struct text body = body_write(pool, query, certificate);
    uLongf length = compressBound(body.bytes.count);
    Bytef *compressed = pool_take(pool, length);
    if (compress(compressed, &length, (const Bytef *)body.bytes.items, body.bytes.count) != Z_OK)
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    if (length > LARGEST_FILE - (1 << 20))
        pool_fail(pool, FAULT_MEMORY, "it would be larger than the limit of %d MiB for a file", LARGEST_FILE >> 20);
    struct text file = {.pool = pool};
    text_add(&file, "%s\n", first_line(pool, query, certificate, length, body.bytes.count));
    text_add_bytes(&file, (const char *)compressed, length);
    text_add_bytes(&file, (const char *)checksum_of(file.bytes.items, file.bytes.count).digest, CHECKSUM_SIZE);
    RELEASE(pool, &body.bytes);
    return file;
}

_Noreturn static void refuse(struct pool *pool, const char *name, const char *reason) {
    fail_at(pool, (struct span){0}, "zonestep verify --certificate FILE makes a new one", "'%s' %s", name, reason);
}

static void release_json(void *value) {
    json_decref(value);
}

static void read_first_line(struct pool *pool, const char *name, json_t *line, struct certificate_file *file) {
    const json_t *version = json_object_get(line, "version");
    if (json_is_integer(version) && json_integer_value(version) != CERTIFICATE_VERSION)
        refuse(pool, name,
               string_format(pool, "has version %lld of the format, and this program reads version %d",
                             json_integer_value(version), CERTIFICATE_VERSION));
    json_t *constants = NULL;
    json_t *overridden = NULL;
    json_int_t numbers[4] = {0};
    if (json_unpack(line, "{sI s{ss ss so so} ss ss sI sI sI}", "version", &numbers[0], "model", "file", &file->model,
                    "digest", &file->digest, "constants", &constants, "overridden", &overridden, "query", &file->query,
                    "verdict", &file->verdict, "symmetry", &numbers[1], "bytes", &numbers[2], "expanded",
                    &numbers[3]) != 0 ||
        numbers[1] < 0 || numbers[1] > MOST_PROCESSES || numbers[2] < 0 || numbers[3] < 0 ||
        numbers[3] / MOST_EXPANSION > numbers[2] ||
        !(string_equal(file->verdict, "satisfied") || string_equal(file->verdict, "violated")))
        refuse(pool, name, "has been altered: its first line is not as it must be");
    // What is shown must be what is checked, so a line break must not end a comment.
    const struct source *query = source_from_string(pool, name, file->query);
    if (!string_equal(file->query, query_text_tidy(pool, (struct span){query, 0, query->length})))
        refuse(pool, name, "has been altered: its query is not one plain line");
    file->members = (uint32_t)numbers[1];
    file->length = (size_t)numbers[2];
    file->expanded_length = (size_t)numbers[3];
    for (size_t i = 0; i < json_array_size(overridden); i++) {
        const char *constant = json_string_value(json_array_get(overridden, i));
        const json_t *value = constant ? json_object_get(constants, constant) : NULL;
        if (!json_is_integer(value))
            refuse(pool, name, "has been altered: an overridden constant has no value");
        PUSH(pool, &file->overrides, string_format(pool, "%s=%lld", constant, json_integer_value(value)));
    }
}

struct certificate_file certificate_open(struct pool *pool, const char *name, const char *bytes, size_t length) {
    if (length == 0 || memcmp(bytes, opening, (size_t)min64((int64_t)length, sizeof opening - 1)) != 0)
        refuse(pool, name, length ? "is not a certificate" : "is empty");
    const char *line_end = memchr(bytes, '\n', length);
    if (!line_end)
        refuse(pool, name, "has been cut short, within its first line");
    json_t *line = json_loadb(bytes, (size_t)(line_end - bytes), 0, NULL);
    pool_on_destroy(pool, release_json, line);
    struct certificate_file file = {.body = (const uint8_t *)line_end + 1};
    read_first_line(pool, name, line, &file);
    const size_t whole = (size_t)(line_end + 1 - bytes) + file.length + CHECKSUM_SIZE;
    if (length < whole)
        refuse(pool, name, string_format(pool, "has been cut short: it has %zu of its %zu bytes", length, whole));
    if (length > whole ||
        memcmp(checksum_of(bytes, length - CHECKSUM_SIZE).digest, bytes + length - CHECKSUM_SIZE, CHECKSUM_SIZE) != 0)
        refuse(pool, name, "has been altered: its checksum does not match");
    return file;
}

struct certificate *certificate_read(struct pool *pool, const struct query *query,
                                     const struct certificate_file *file) {
    uLongf length = file->expanded_length;
    uint8_t *bytes = pool_take(pool, length);
    const int outcome = uncompress(bytes, &length, file->body, file->length);
    if (outcome != Z_OK)
        pool_fail(pool, outcome == Z_MEM_ERROR ? FAULT_MEMORY : FAULT_UNDECIDED, "its states cannot be expanded");
    struct certificate *certificate = body_read(query, &(struct number_reader){pool, bytes, bytes + length});
    certificate->satisfied = string_equal(file->verdict, "satisfied");
    certificate->members = file->members;
    pool_release(pool, bytes, file->expanded_length);
    return certificate;
}
