// Runs the fuzz target on the kept inputs, and on the project's own files cut short at many places.
#include "../../fuzz/input.h"
#include "../support.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

enum { CUTS = 60, LARGEST_INPUT = 1 << 16 };

static const char *kind_of(const char *path) {
    const char *extension = strrchr(path, '.');
    if (string_equal(extension, ".q"))
        return "query";
    return string_equal(extension, ".json") ? "trace" : "model";
}

static void feed(const char *path, size_t cuts) {
    uint8_t *data = pool_take(pool, LARGEST_INPUT);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(data, 1, LARGEST_INPUT, file);
    (void)fclose(file);
    for (size_t cut = 1; cut <= cuts; cut++)
        ck_assert_msg(fuzz_input(kind_of(path), source_file("tests/models/door.xta"), data, size * cut / cuts),
                      "%s, cut %zu", path, cut);
}

static const struct row {
    const char *pattern;
    size_t cuts;
} rows[] = {{"tests/fuzz/inputs/*", 1}, {"tests/models/*", CUTS}, {"tests/traces/*", CUTS}};

START_TEST(no_input_does_harm) {
    glob_t found;
    ck_assert_int_eq(glob(source_file(rows[_i].pattern), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        feed(found.gl_pathv[i], rows[_i].cuts);
    globfree(&found);
}
END_TEST

void add_input_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_input_does_harm, 0, COUNT_OF(rows));
}
