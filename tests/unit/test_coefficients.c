/* What the host derives from a formula, against closed forms. */
#include "maths/series.h"
#include "problem/column.h"
#include "problem/tabulate.h"
#include "support/unit.h"

#include <quadmath.h>
#include <stdlib.h>

enum {
    COUNT = 1500
};

static void read_column(nb_session *session, const char *spec, nb_real *a) {
    nb_open_symbol symbol;
    nb_error error;
    nb_real uncertainty = 1;
    assert_int_equal(nb_symbol_open(session, (nb_source){.spec = spec}, &symbol, &error), NB_OK);
    assert_int_equal(nb_symbol_column(&symbol, COUNT, COUNT, a, &uncertainty, &error), NB_OK);
    assert_true(uncertainty < 1e-28);
    nb_symbol_close(&symbol);
}

static void expect_column(nb_session *session, const char *spec, const nb_real *expected) {
    static nb_real found[COUNT];
    read_column(session, spec, found);
    for (int k = 0; k < COUNT; k++) {
        assert_true(fabsq(found[k] - expected[k]) <= 1e-29);
    }
}

static void kinks_at_the_ends_and_inside(void **state) {
    static nb_real expected[3][COUNT] = {{NB_PI * NB_PI / 3}, {NB_PI / 2}, {1 / NB_PI}};
    for (int k = 1; k < COUNT; k++) {
        expected[0][k] = (k % 2 == 0 ? 2 : -2) / ((nb_real)k * k);
        expected[1][k] = k % 2 == 0 ? 0 : -2 / (NB_PI * k * k);
        expected[2][k] = 2 * (1 - cosq(k)) / (NB_PI * k * k);
    }
    expect_column(*state, "expr:t^2", expected[0]);
    expect_column(*state, "expr:t", expected[1]);
    expect_column(*state, "expr:2*max(0,1-t)", expected[2]);
}

static void formulas_match_the_closed_forms_of_other_symbols(void **state) {
    const char *const pairs[][2] = {
        {"frac:0.3", "expr:(2-2*cos(t))^0.15"},
        {"frac:-0.5", "expr:(2*sin(t/2))^-0.5"},
        {"ar1:-0.999", "expr:(1-0.999^2)/(1+2*0.999*cos(t)+0.999^2)"},
        {"arma:ar=0.5,0.2:ma=0.3", "expr:(1.09+0.6*cos(t))/(1.29-0.8*cos(t)-0.4*cos(2*t))"}};
    for (size_t i = 0; i < NB_LENGTH(pairs); i++) {
        static nb_real expected[COUNT];
        read_column(*state, pairs[i][0], expected);
        expect_column(*state, pairs[i][1], expected);
    }
}

static void a_long_series_sums_to_its_closed_form(void **state) {
    static nb_real a[COUNT];
    read_column(*state, "ar1:0.9", a);
    nb_series_table *table = nb_series_table_new(a, COUNT);
    assert_non_null(table);
    for (int i = 0; i <= 97; i++) {
        const nb_real theta = NB_PI * i / 97;
        const nb_real half_sine = sinq(theta / 2);
        const nb_real f = 19 / (1 + 360 * half_sine * half_sine);
        assert_true(fabsq(nb_series_value(table, theta) - f) <= 1e-30);
    }
    free(table);
}

static void derivatives_of_a_symbol(void **state) {
    const double theta = 4;
    double found[1][3];
    nb_error error;
    assert_int_equal(nb_tabulate_symbol(*state, "fl:1", 1, 1, &theta, found, &error), NB_OK);
    assert_true(fabsq(found[0][1] - 2 * sinq(theta)) < 1e-14);
    assert_true(fabsq(found[0][2] - 2 * cosq(theta)) < 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kinks_at_the_ends_and_inside),
        cmocka_unit_test(formulas_match_the_closed_forms_of_other_symbols),
        cmocka_unit_test(a_long_series_sums_to_its_closed_form),
        cmocka_unit_test(derivatives_of_a_symbol)};
    return cmocka_run_group_tests(tests, open_session, close_session);
}
