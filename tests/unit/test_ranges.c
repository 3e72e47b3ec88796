#include "base/ranges.h"
#include "base/text.h"
#include "support/unit.h"

#include <inttypes.h>
#include <stdlib.h>

static void expect_ranges(nb_status status, nb_ranges *ranges, const char *expected) {
    nb_error text = {""};
    for (size_t i = 0; i < ranges->count; i++) {
        nb_append(&text, "[%" PRId64 " %" PRId64 "]", ranges->items[i].first,
                  ranges->items[i].last);
    }
    free(ranges->items);
    assert_int_equal(status, NB_OK);
    assert_string_equal(text.message, expected);
}

static void sizes_double_or_step(void **state) {
    (void)state;
    nb_ranges r;
    nb_error error;
    expect_ranges(nb_parse_sizes("", "256..1500", &r, &error), &r, "[256 256][512 512][1024 1024]");
    expect_ranges(nb_parse_sizes("", "100..350:100", &r, &error), &r,
                  "[100 100][200 200][300 300]");
    expect_ranges(nb_parse_sizes("", "2^20, 1.5e3,1500", &r, &error), &r,
                  "[1500 1500][1048576 1048576]");
}

static void indices_merge_and_clip(void **state) {
    (void)state;
    nb_ranges r;
    nb_error error;
    expect_ranges(nb_parse_indices("n,2..4,1,n-1,3", 50, false, &r, &error), &r, "[1 4][49 50]");
    expect_ranges(nb_parse_indices(NULL, 7, false, &r, &error), &r, "[1 7]");
    expect_ranges(nb_parse_indices("n-9..2,9..n,8", 5, true, &r, &error), &r, "[1 2]");
}

static void chunks_cover_each_index_once(void **state) {
    (void)state;
    nb_range items[] = {{1, 5}, {9, 9}};
    const nb_range expected[] = {{1, 2}, {3, 4}, {5, 5}, {9, 9}};
    nb_range chunk = {0, 0};
    size_t position = 0;
    for (size_t i = 0; i < NB_LENGTH(expected); i++) {
        assert_true(nb_ranges_next(&(nb_ranges){items, 2, 2}, 2, &position, &chunk));
        assert_memory_equal(&chunk, &expected[i], sizeof chunk);
    }
    assert_false(nb_ranges_next(&(nb_ranges){items, 2, 2}, 2, &position, &chunk));
}

static void mistakes_are_refused(void **state) {
    (void)state;
    const char *const texts[] = {"",        "0",  "-1",     "1.5", "1e16", "2^64",          "9..3",
                                 "1..",     "1,", "1..4:0", "n",   "0x10", "1e99999999999", "-2^2",
                                 "1..1e9:2"};
    for (size_t i = 0; i < NB_LENGTH(texts); i++) {
        nb_ranges r;
        nb_error error;
        assert_int_equal(nb_parse_sizes("--n", texts[i], &r, &error), NB_BAD_INPUT);
        free(r.items);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_double_or_step), cmocka_unit_test(indices_merge_and_clip),
        cmocka_unit_test(chunks_cover_each_index_once), cmocka_unit_test(mistakes_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
