#include "model/annotations.h"

#include "base/text.h"

struct annotations *annotations_of(struct network *network) {
    if (!network->annotations) {
        struct annotations *annotations = NEW(network->pool, struct annotations);
        annotations->string_numbers.pool = network->pool;
        network->annotations = annotations;
        annotations_add_string(network, "", 0);
    }
    return (struct annotations *)network->annotations;
}

uint32_t annotations_add_string(struct network *network, const char *bytes, size_t length) {
    struct annotations *annotations = annotations_of(network);
    const uint32_t number = interner_add(&annotations->string_numbers, bytes, length);
    if (number == annotations->strings.count)
        PUSH(network->pool, &annotations->strings, string_copy(network->pool, bytes, length));
    return number;
}
