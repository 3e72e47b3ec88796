#include "reference/cache.h"
#include "support/unit.h"

#include <stdlib.h>
#include <unistd.h>

static void the_entry_used_longest_ago_goes_first(void **state) {
    nb_session *session = *state;
    snprintf(session->cache_folder, PATH_MAX, "cache-XXXXXX");
    assert_non_null(mkdtemp(session->cache_folder));
    char bytes[1000] = "spectrum";
    double seconds = 0;
    const nb_key keys[] = {nb_key_of_text("a"), nb_key_of_text("b"), nb_key_of_text("c")};
    for (size_t i = 0; i < NB_LENGTH(keys); i++) {
        nb_cache_write(session, keys[i], (nb_shelved){bytes, sizeof bytes, 7});
        /* File times tick more slowly than the clock. */
        usleep(20000);
    }
    assert_true(nb_cache_read(session, keys[0], bytes, sizeof bytes, &seconds));
    assert_true(seconds == 7);
    assert_int_equal(nb_cache_trim(session->cache_folder, 2500).entries, 2);
    for (size_t i = 0; i < NB_LENGTH(keys); i++) {
        assert_int_equal(nb_cache_read(session, keys[i], bytes, sizeof bytes, &seconds), i != 1);
    }
    assert_int_equal(nb_cache_trim(session->cache_folder, 0).entries, 0);
    assert_int_equal(rmdir(session->cache_folder), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_entry_used_longest_ago_goes_first)};
    return cmocka_run_group_tests(tests, open_session, close_session);
}
