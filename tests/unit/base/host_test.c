// The memory limit, from mock files of /proc and /sys.
#include "../support.h"
#include "base/host.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define GROUPS "proc/self/cgroup"
#define MOUNTS "proc/self/mountinfo"
#define V1 "sys/fs/cgroup/memory/"
#define V1_MOUNT(top) "40 36 0:36 " top " /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n"
#define UNLIMITED "9223372036854771712\n"

enum { MOST_FILES = 6 };

static const struct machine_row {
    const char *name;
    int64_t limit;
    struct {
        const char *path, *text;
    } files[MOST_FILES];
} rows[] = {
    {"nothing known", INT64_MAX, {{0}}},
    {"v1, its own group",
     500,
     {{GROUPS, "5:cpu:/other\n4:memory:/jobs/a\n0::/\n"},
      {MOUNTS, V1_MOUNT("/")},
      {V1 "memory.limit_in_bytes", UNLIMITED},
      {V1 "jobs/a/memory.limit_in_bytes", "500\n"},
      {V1 "other/memory.limit_in_bytes", "100\n"}}},
    {"v1, an ancestor",
     300,
     {{GROUPS, "4:memory:/jobs/a\n"},
      {MOUNTS, V1_MOUNT("/")},
      {V1 "jobs/memory.limit_in_bytes", "300\n"},
      {V1 "jobs/a/memory.limit_in_bytes", "500\n"}}},
    {"v1, a group inside a container",
     400,
     {{GROUPS, "4:memory:/docker/c/job\n"},
      {MOUNTS, V1_MOUNT("/docker/c")},
      {V1 "memory.limit_in_bytes", "900\n"},
      {V1 "job/memory.limit_in_bytes", "400\n"}}},
    {"v1, an ancestor outside the container",
     200,
     {{GROUPS, "4:memory:/docker/c\n"},
      {MOUNTS, V1_MOUNT("/docker/c")},
      {V1 "memory.limit_in_bytes", UNLIMITED},
      {V1 "memory.stat", "cache 7\nhierarchical_memory_limit 200\nhierarchical_memsw_limit 800\n"}}},
    {"v1, mounted elsewhere with another controller",
     600,
     {{GROUPS, "4:cpu,memory:/a:b\n"},
      {MOUNTS, "1 0 0:1 / /cpuset rw - cgroup none rw,cpuset\n2 0 0:2 / /my\\040groups rw - cgroup none cpu,memory\n"},
      {"cpuset/a:b/memory.limit_in_bytes", "100\n"},
      {"my groups/a:b/memory.limit_in_bytes", "600\n"}}},
    {"v1, a mount of a group with a like name",
     700,
     {{GROUPS, "4:memory:/job2\n"},
      {MOUNTS, "2 0 0:2 /job /job rw - cgroup none memory\n" V1_MOUNT("/")},
      {"job2/memory.limit_in_bytes", "100\n"},
      {V1 "job2/memory.limit_in_bytes", "700\n"}}},
    {"v1, no list of mounts", 500, {{GROUPS, "4:memory:/a\n"}, {V1 "a/memory.limit_in_bytes", "500\n"}}},
    {"v2, an ancestor",
     800,
     {{GROUPS, "0::/user/job\n"},
      {MOUNTS, "30 1 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n"},
      {"sys/fs/cgroup/user/memory.max", "800\n"},
      {"sys/fs/cgroup/user/job/memory.max", "max\n"}}},
    {"less is free than the group allows",
     2048,
     {{GROUPS, "4:memory:/\n"},
      {V1 "memory.limit_in_bytes", "9000\n"},
      {"proc/meminfo", "MemTotal: 9 kB\nMemAvailable:   2 kB\n"}}},
    {"lines of another form", INT64_MAX, {{GROUPS, "\nmemory\n4:memory\n"}, {MOUNTS, "\n1 2\n1 2 3 4 5 6 - cgroup\n"}}},
};

static void write_with_folders(char *path, const char *text) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(string_copy(pool, path, (size_t)(slash - path)), S_IRWXU);
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

START_TEST(the_limit_is_that_of_the_own_control_group) {
    const struct machine_row *row = &rows[_i];
    char root[] = "/tmp/zonestep-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(root));
    for (uint32_t i = 0; i < MOST_FILES && row->files[i].path; i++)
        write_with_folders(string_format(pool, "%s/%s", root, row->files[i].path), row->files[i].text);
    const int64_t limit = host_memory_limit(root);
    nftw(root, remove_entry, MOST_FILES, FTW_DEPTH | FTW_PHYS);
    ck_assert_msg(limit == row->limit, "%s: %lld", row->name, (long long)limit);
}
END_TEST

void add_host_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_limit_is_that_of_the_own_control_group, 0, COUNT_OF(rows));
}
