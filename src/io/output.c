#include "io/output.h"

#include "base/text.h"
#include "io/precious.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 100, MOST_LINKS = 40 };

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool leads_to(const char *path, const struct stat *file) {
    struct stat found;
    return path && stat(path, &found) == 0 && same_file(&found, file);
}

// Standard output or standard error, if it goes to this file; else NULL.
static FILE *standard_stream(const struct stat *file) {
    struct stat found;
    if (fstat(STDOUT_FILENO, &found) == 0 && same_file(&found, file))
        return stdout;
    return fstat(STDERR_FILENO, &found) == 0 && same_file(&found, file) ? stderr : NULL;
}

bool output_is_stream(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && (S_ISCHR(file.st_mode) || standard_stream(&file) ||
                                      string_starts_with(path, "/dev/fd/") || string_starts_with(path, "/proc/self/"));
}

// With the last slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

// Where the symbolic links lead, even if nothing is there yet.
static const char *follow_links(struct pool *pool, const char *path) {
    char target[PATH_MAX];
    for (int links = 0; links < MOST_LINKS; links++) {
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            break;
        path = string_format(pool, "%.*s%.*s", target[0] == '/' ? 0 : folder_length(path), path, (int)length, target);
    }
    return path;
}

static const char *reason_to_keep(struct pool *pool, const char *path, struct open_files open) {
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return NULL;
    if (leads_to(open.model, &file))
        return "it is the open model";
    if (leads_to(open.queries, &file))
        return "it is the open query file";
    const bool is_precious = !standard_stream(&file) && file_is_precious(path, follow_links(pool, path));
    return is_precious ? "it may be a model or query file" : NULL;
}

void output_check(struct pool *pool, const char *path, struct open_files open) {
    const char *reason = reason_to_keep(pool, path, open);
    if (reason)
        fail_at(pool, (struct span){0}, "choose another name for the output", "will not overwrite '%s': %s", path,
                reason);
}

// The functions from here on return 0 or an error number.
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

// Only root can keep another's ownership. If the group changes too, the new one must not inherit the old one's rights.
static void copy_permissions(int descriptor, const struct stat *old) {
    const bool same_group =
        fchown(descriptor, old->st_uid, old->st_gid) == 0 || fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    fchmod(descriptor, old->st_mode & (same_group ? 0777 : 0707));
}

// `old` is NULL if there is no file yet.
static int replace(struct pool *pool, const char *path, const struct stat *old, const char *bytes, size_t length) {
    if (old && access(path, W_OK) != 0) // renaming would ignore that the file is read-only
        return errno;
    const char *temporary = NULL;
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0 && attempt < NAME_ATTEMPTS; attempt++) {
        temporary = string_format(pool, "%.*s.zonestep-%ld-%d.tmp", folder_length(path), path, (long)getpid(), attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
        if (descriptor < 0 && errno != EEXIST)
            return errno;
    }
    if (descriptor < 0)
        return EEXIST;
    if (old)
        copy_permissions(descriptor, old);
    int error = write_and_close(descriptor, bytes, length);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

static int deliver(struct pool *pool, const char *path, const char *bytes, size_t length) {
    struct stat old;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? replace(pool, follow_links(pool, path), NULL, bytes, length) : errno;
    FILE *stream = standard_stream(&old);
    if (stream)
        return fwrite(bytes, 1, length, stream) == length && fflush(stream) == 0 ? 0 : errno;
    if (S_ISREG(old.st_mode))
        return replace(pool, follow_links(pool, path), &old, bytes, length);
    return write_and_close(open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY), bytes, length);
}

static void check_written(struct pool *pool, const char *path, int error) {
    if (error)
        pool_fail(pool, FAULT_INPUT, "cannot write '%s': %s", path, strerror(error));
}

void output_write(struct pool *pool, const char *path, const char *bytes, size_t length) {
    output_check(pool, path, (struct open_files){0});
    check_written(pool, path, deliver(pool, path, bytes, length));
}

static int read_bytes(const char *path, struct text *text) {
    char block[BUFSIZ];
    FILE *file = fopen(path, "re");
    if (!file)
        return errno == ENOENT ? 0 : errno;
    for (size_t count = 0; (count = fread(block, 1, sizeof block, file)) > 0;)
        text_add_bytes(text, block, count);
    const int error = ferror(file) ? EIO : 0;
    fclose(file);
    return error;
}

void output_append(struct pool *pool, const char *path, const char *lines) {
    struct text text = {.pool = pool};
    check_written(pool, path, read_bytes(path, &text));
    if (strlen(text_string(&text)) < text.bytes.count)
        fail_at(pool, (struct span){0}, "save it as UTF-8, or name another file", "'%s' is not in UTF-8", path);
    const char *line_end = strstr(text_string(&text), "\r\n") ? "\r\n" : "\n";
    if (text.bytes.count && LAST(&text.bytes) != '\n')
        text_add(&text, "%s", line_end);
    for (const char *next = lines + (text.bytes.count ? 0 : strspn(lines, "\n")); *next; next++)
        text_add_bytes(&text, *next == '\n' ? line_end : next, *next == '\n' ? strlen(line_end) : 1);
    check_written(pool, path, deliver(pool, path, text_string(&text), text.bytes.count));
}

void output_create(struct pool *pool, const char *path, const char *text) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    const int error = write_and_close(descriptor, text, strlen(text));
    if (error && descriptor >= 0)
        unlink(path);
    check_written(pool, path, error);
}
