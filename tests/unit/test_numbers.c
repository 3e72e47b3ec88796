#include "report/shortest.h"
#include "support/unit.h"

#include <nasbench/number.h>

#include <gsl/gsl_rng.h>
#include <math.h>

static void numbers_keep_all_113_bits(void **state) {
    (void)state;
    const struct {
        const char *text;
        nb_real value;
    } cases[] = {{"0.1", NB_REAL(0.1)},
                 {" -4 / 3 ", (nb_real)-4 / 3},
                 {"+.5e-3", NB_REAL(0.0005)},
                 {"000120.", 120},
                 {"1E400", NB_REAL(1e400)},
                 {"-0.0e99999", 0},
                 {"3.14159265358979323846264338327950288419716939937510", NB_PI}};
    for (size_t i = 0; i < NB_LENGTH(cases); i++) {
        nb_real value = -1;
        assert_true(nb_parse_numbers(cases[i].text, 1, &value));
        assert_true(value == cases[i].value);
    }
}

static void other_text_is_no_number(void **state) {
    (void)state;
    const char *const texts[] = {"",    ".",     "-",      "nan",     "inf", "1e",
                                 "1/0", "0x1p3", "1e5000", "1e-5000", "1,2", "1..2"};
    for (size_t i = 0; i < NB_LENGTH(texts); i++) {
        nb_real value = 0;
        assert_false(nb_parse_numbers(texts[i], 1, &value));
    }
}

static void printed_doubles_read_back(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 20000; i++) {
        const double mantissa = gsl_rng_uniform(random) + 0x1p-32 * gsl_rng_uniform(random) - 0.5;
        const double value = ldexp(mantissa, (int)gsl_rng_uniform_int(random, 2000) - 1000);
        char text[25] = "";
        nb_write_shortest(text, value);
        assert_true(strtod(text, NULL) == value);
    }
    gsl_rng_free(random);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(numbers_keep_all_113_bits),
                                       cmocka_unit_test(other_text_is_no_number),
                                       cmocka_unit_test(printed_doubles_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
