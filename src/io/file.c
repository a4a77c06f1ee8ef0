#include "io/file.h"

#include "io/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16 };

struct reading {
    const char *path;
    int descriptor;
    struct text content;
};

static void read_all(void *argument) {
    struct reading *reading = argument;
    struct text *content = &reading->content;
    for (;;) {
        RESERVE(content->pool, &content->bytes, READ_SIZE + 1);
        const ssize_t count = read(reading->descriptor, content->bytes.items + content->bytes.count, READ_SIZE);
        if (count < 0 && errno != EINTR)
            pool_fail(content->pool, FAULT_INPUT, "cannot read '%s': %s", reading->path, strerror(errno));
        content->bytes.count += (uint32_t)max64(count, 0);
        content->bytes.items[content->bytes.count] = '\0';
        if (content->bytes.count > LARGEST_FILE)
            pool_fail(content->pool, FAULT_INPUT, "'%s' is larger than the limit of %d MiB", reading->path,
                      LARGEST_FILE >> 20);
        if (count == 0)
            return;
    }
}

struct text file_read_bytes(struct pool *pool, const char *path) {
    struct reading reading = {path, open(path, O_RDONLY | O_CLOEXEC), {.pool = pool}};
    if (reading.descriptor < 0)
        pool_fail(pool, FAULT_INPUT, "cannot open '%s': %s", path, strerror(errno));
    struct diagnostic fault;
    const bool complete = pool_try(pool, read_all, &reading, &fault);
    close(reading.descriptor);
    if (!complete)
        pool_raise(pool, &fault);
    return reading.content;
}

const struct source *file_read(struct pool *pool, const char *path) {
    const struct text content = file_read_bytes(pool, path);
    return encoding_decode(pool, path, content.bytes.items, content.bytes.count);
}
