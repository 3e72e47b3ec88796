#include "base/machine.h"
#include "base/must.h"
#include "base/whole_file.h"
#include "support/unit.h"

#include <ftw.h>
#include <math.h>
#include <stdlib.h>

static void put(const char *root, const char *folder, const char *name, const char *text) {
    nb_error error;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root, folder);
    assert_int_equal(nb_make_folders(path, 0700, &error), NB_OK);
    snprintf(path, sizeof path, "%s/%s/%s", root, folder, name);
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void the_least_limit_above_a_control_group_counts(void **state) {
    (void)state;
    char root[] = "groups-XXXXXX";
    assert_non_null(mkdtemp(root));
    put(root, "slurm/job/step", "memory.max", "max\n");
    put(root, "slurm/job", "memory.max", "3000\n");
    put(root, "slurm", "memory.max", "9000\n");
    put(root, "memory/old", "memory.limit_in_bytes", "700\n");
    const struct {
        const char *membership;
        double limit;
    } cases[] = {{"0::/slurm/job/step\n", 3000},
                 {"0::/slurm/other\n", 9000},
                 {"0::/\n", INFINITY},
                 {"5:cpu:/slurm\n4:memory:/old/task\n", 700}};
    char *membership = nb_must_format("%s/cgroup", root);
    for (size_t i = 0; i < NB_LENGTH(cases); i++) {
        put(root, "", "cgroup", cases[i].membership);
        assert_true(nb_group_memory_limit(membership, root) == cases[i].limit);
    }
    free(membership);
    nftw(root, remove_entry, 8, FTW_DEPTH);
}

static void add_index(void *sum, int64_t index) {
    *(atomic_llong *)sum += index;
}

static void add_inner_loop(void *sum, int64_t index) {
    nb_parallel_for(3, index, add_index, sum);
}

static void nested_loops_run_each_index_once(void **state) {
    (void)state;
    atomic_llong sum = 0;
    nb_parallel_for(4, 1000, add_inner_loop, &sum);
    assert_int_equal(sum, 1000 * 999 * 998 / 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_limit_above_a_control_group_counts),
        cmocka_unit_test(nested_loops_run_each_index_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
