#include "angular.h"

#define LOOSE_ENCLOSURE 1e3 /* a radius this far above the value is worth a second form */

/* At the n that was last asked for, since the host takes a complex band entry by entry. */
typedef struct band_column {
    pthread_mutex_t lock;
    int64_t n;
    cosines found;
    acb_poly_t entries;
} band_column;

void angular_close(void *state) {
    angular *own = state;
    formula_free(&own->f);
    acb_poly_clear(own->column->entries);
    pthread_mutex_destroy(&own->column->lock);
    free(own->column);
    free(own);
}

nb_status angular_open(dialect language, angular_examiner *examine, const nb_host *host,
                       const char *arguments, nb_symbol_instance *instance, nb_error *error) {
    angular *made = calloc(1, sizeof *made);
    band_column *column = calloc(1, sizeof *column);
    if (made == NULL || column == NULL) {
        free(made);
        free(column);
        return NB_OUT_OF_MEMORY(error);
    }
    made->column = column;
    pthread_mutex_init(&column->lock, NULL);
    acb_poly_init(column->entries);
    nb_status status = formula_parse_as(language, arguments, &made->f, error);
    if (status == NB_OK) {
        made->band = column->found = cosines_find(&made->f, 0, column->entries);
        instance->state = made;
        instance->depends_on_n = made->f.uses_n;
        instance->bandwidth = made->band.degree;
        status = examine(host, instance, error);
        instance->left_out =
            instance->bandwidth == NB_DENSE ? NB_PART_COEFFICIENTS | NB_PART_EXPANSIONS : 0;
    }
    if (status != NB_OK) {
        angular_close(made);
        instance->state = NULL;
    }
    return status;
}

/* On the axis, what may be left of i counts as doubt about the real part. */
static void keep_real(const acb_t t, acb_t value) {
    if (acb_is_real(t) && !acb_is_real(value)) {
        if (!arb_contains_zero(acb_imagref(value))) {
            arb_indeterminate(acb_realref(value));
        }
        arb_add_error(acb_realref(value), acb_imagref(value));
        arb_zero(acb_imagref(value));
    }
}

static void evaluate(const void *f, int64_t n, const acb_t t, slong bits, acb_t value) {
    formula_evaluate(f, n, t, bits, value);
    keep_real(t, value);
}

static void evaluate_centred(const void *f, int64_t n, const acb_t t, slong bits, acb_t value) {
    formula_evaluate_centred(f, n, t, bits, value);
    keep_real(t, value);
}

nb_real angular_value(const void *state, int64_t n, nb_real theta) {
    return nb_evaluate_formula(evaluate, &((const angular *)state)->f, n, theta);
}

nb_box angular_enclose(const void *state, int64_t n, nb_box angles) {
    const formula *f = &((const angular *)state)->f;
    const nb_box plain = nb_enclose_formula(evaluate, f, n, angles);
    const bool is_tight =
        plain.radius.re < LOOSE_ENCLOSURE * (fabsq(plain.middle.re) + fabsq(plain.middle.im));
    if (is_tight || angles.radius.re == 0) {
        return plain;
    }
    const nb_box centred = nb_enclose_formula(evaluate_centred, f, n, angles);
    return finiteq(centred.radius.re) ? centred : plain;
}

void angular_expand(const angular *own, int64_t n, int64_t lag, int parts, nb_real *real,
                    nb_real *imaginary) {
    nb_ball_tidy_after_thread();
    band_column *column = own->column;
    acb_t entry;
    acb_init(entry);
    pthread_mutex_lock(&column->lock);
    if (own->f.uses_n && column->n != n) {
        column->found = cosines_find(&own->f, n, column->entries);
        column->n = n;
    }
    acb_poly_get_coeff_acb(entry, column->entries, lag);
    if (!column->found.is_real) {
        acb_indeterminate(entry);
    }
    pthread_mutex_unlock(&column->lock);
    nb_ball_expand(acb_realref(entry), parts, real);
    if (imaginary != NULL) {
        nb_ball_expand(acb_imagref(entry), parts, imaginary);
    }
    acb_clear(entry);
}

void angular_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    for (int64_t k = 0; k < count; k++) {
        angular_expand(state, n, k, parts, a + k * parts, NULL);
    }
}

void angular_coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    angular_expansions(state, n, count, 1, a);
}
