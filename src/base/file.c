#include "base/file.h"

#include "base/encoding.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16, NAME_ATTEMPTS = 100 };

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

const struct source *file_read(struct pool *pool, const char *path) {
    struct reading reading = {path, open(path, O_RDONLY | O_CLOEXEC), {.pool = pool}};
    if (reading.descriptor < 0)
        pool_fail(pool, FAULT_INPUT, "cannot open '%s': %s", path, strerror(errno));
    struct diagnostic fault;
    const bool complete = pool_try(pool, read_all, &reading, &fault);
    close(reading.descriptor);
    if (!complete)
        pool_raise(pool, &fault);
    return encoding_decode(pool, path, reading.content.bytes.items, reading.content.bytes.count);
}

// Writes, flushes and closes. Returns 0 or an error number.
static int write_and_close(int descriptor, const char *bytes, size_t length) {
    int error = descriptor < 0 ? errno : 0;
    while (!error && length > 0) {
        const ssize_t count = write(descriptor, bytes, length);
        if (count < 0 && errno != EINTR)
            error = errno;
        bytes += max64(count, 0);
        length -= (size_t)max64(count, 0);
    }
    if (!error && fsync(descriptor) != 0 && errno != EINVAL && errno != EROFS)
        error = errno;
    if (descriptor >= 0 && close(descriptor) != 0 && !error)
        error = errno;
    return error;
}

static int replace(struct pool *pool, const char *path, const struct stat *old, const char *bytes, size_t length) {
    const char *temporary = NULL;
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && attempt < NAME_ATTEMPTS; attempt++) {
        temporary = string_format(pool, "%s.%ld-%d.tmp", path, (long)getpid(), attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST)
            return errno;
    }
    if (descriptor < 0)
        return EEXIST;
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    int error = write_and_close(descriptor, bytes, length);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

void file_write(struct pool *pool, const char *path, const char *bytes, size_t length) {
    struct stat old;
    char resolved[PATH_MAX];
    int error = 0;
    if (stat(path, &old) != 0)
        error = replace(pool, path, NULL, bytes, length);
    else if (S_ISREG(old.st_mode)) // through a link, the file is replaced and the link kept
        error = replace(pool, realpath(path, resolved) ? resolved : path, &old, bytes, length);
    else // a device or pipe must stay what it is
        error = write_and_close(open(path, O_WRONLY | O_CLOEXEC), bytes, length);
    if (error)
        pool_fail(pool, FAULT_INPUT, "cannot write '%s': %s", path, strerror(error));
}
