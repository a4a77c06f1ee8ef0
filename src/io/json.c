#include "io/json.h"

#include "base/text.h"
#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

json_t *json_text(const char *text) {
    json_t *value = json_string(text);
    char *mended = value ? NULL : strdup(text);
    if (mended) {
        utf8_make_printable(mended);
        value = json_string(mended);
        free(mended);
    }
    return value;
}

static void give_up_unless(bool succeeded, json_t **container) {
    if (succeeded)
        return;
    json_decref(*container);
    *container = NULL;
}

void json_put(json_t **object, const char *key, json_t *value) {
    give_up_unless(json_object_set_new(*object, key, value) == 0, object);
}

void json_push(json_t **array, json_t *value) {
    give_up_unless(json_array_append_new(*array, value) == 0, array);
}

struct dumping {
    struct pool *pool;
    json_t *value;
    char *line;
};

// Escaping all but ASCII keeps the control characters beyond it away from terminals.
static void dump(void *argument) {
    struct dumping *dumping = argument;
    const size_t flags = JSON_ENCODE_ANY | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(6);
    const size_t length = json_dumpb(dumping->value, NULL, 0, flags);
    dumping->line = pool_allocate(dumping->pool, length + 1);
    if (length == 0 || json_dumpb(dumping->value, dumping->line, length, flags) != length)
        pool_fail(dumping->pool, FAULT_MEMORY, "out of memory");
}

const char *json_line(struct pool *pool, json_t *value) {
    struct dumping dumping = {pool, value, NULL};
    struct diagnostic fault;
    const bool dumped = pool_try(pool, dump, &dumping, &fault);
    json_decref(value);
    if (!dumped)
        pool_raise(pool, &fault);
    return dumping.line;
}

json_t *json_parse(struct pool *pool, const struct source *source) {
    json_error_t error;
    json_t *value = json_loadb(source->text, source->length, 0, &error);
    if (value)
        return value;
    if (json_error_code(&error) == json_error_out_of_memory || !error.text[0])
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    const uint32_t offset = (uint32_t)min64(max32(error.position - 1, 0), source->length);
    fail_at(pool, (struct span){source, offset, 0}, "the file is damaged, or is not a trace", "invalid JSON: %s",
            error.text);
}
