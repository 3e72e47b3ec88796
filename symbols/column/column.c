#include "column.h"

#include "formula.h"

/* Longer columns are only ever used in binary128. */
enum {
    MOST_EXPANDED = 1024
};

typedef struct column {
    arb_ptr precise;
    slong precise_count;
    nb_real values[];
} column;

static nb_real modulus(nb_complex z) {
    return z.im == 0 ? fabsq(z.re) : hypotq(z.re, z.im);
}

void column_warn_if_two_sided(const nb_host *host, const column_entry *entries, size_t count,
                              bool is_typed) {
    const size_t middle = count / 2;
    const nb_real peak = modulus(entries[middle].value);
    bool two_sided = count % 2 == 1 && modulus(entries[0].value) < peak;
    for (size_t k = 0; two_sided && k < middle; k++) {
        const nb_complex left = entries[k].value;
        const nb_complex right = entries[count - 1 - k].value;
        two_sided = modulus(left) <= peak &&
                    fabsq(left.re - right.re) + fabsq(left.im + right.im) <= 1e-6 * peak;
    }
    if (!two_sided) {
        return;
    }
    nb_error advice;
    if (is_typed) {
        nb_explain(&advice, "type band:%.200s", entries[middle].spelling);
    } else {
        nb_explain(&advice, "keep only entries %zu to %zu", middle + 1, count);
    }
    nb_error warning;
    nb_explain(&warning,
               "the entries are read as a first column, which starts with the diagonal; if they "
               "are a whole stencil or both sides of an autocorrelation, %s",
               advice.message);
    host->warn(host, warning.message);
}

static void read_precisely(column_entry entry, arb_t ball) {
    nb_complex unused;
    const char *end =
        entry.spelling != NULL ? nb_scan_complex(entry.spelling, &unused, NULL) : NULL;
    nb_ball_set(ball, entry.value.re, 0);
    if (end != NULL && strchr(",:\r", *end) != NULL) {
        if (entry.value.re != 0) {
            nb_scan_ball(entry.spelling, NB_EXACT_BITS, ball);
        }
    } else if (entry.spelling != NULL) {
        formula f;
        nb_error ignored;
        if (formula_parse(entry.spelling, &f, &ignored) == NB_OK) {
            arb_set(ball, acb_realref(f.steps->constant));
        }
        formula_free(&f);
    }
}

nb_status column_keep(const column_entry *entries, size_t count, nb_symbol_instance *instance,
                      nb_error *error) {
    while (count > 1 && modulus(entries[count - 1].value) == 0) {
        count--;
    }
    for (size_t k = 0; k < count; k++) {
        if (entries[k].value.im != 0) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is not a real number", k + 1);
        }
        /* Leaves binary128 the room to square and sum them. */
        if (modulus(entries[k].value) > NB_REAL(1e1000)) {
            return NB_FAIL(error, NB_BAD_INPUT, "entry %zu is above the limit of 1e1000", k + 1);
        }
    }
    column *kept = instance->state = calloc(1, sizeof *kept + count * sizeof(nb_real));
    if (kept == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    instance->bandwidth = (int64_t)count - 1;
    for (size_t k = 0; k < count; k++) {
        kept->values[k] = entries[k].value.re;
    }
    if (count > MOST_EXPANDED) {
        instance->left_out |= NB_PART_EXPANSIONS;
        return NB_OK;
    }
    kept->precise_count = (slong)count;
    kept->precise = _arb_vec_init(kept->precise_count);
    for (size_t k = 0; k < count; k++) {
        read_precisely(entries[k], kept->precise + k);
    }
    return NB_OK;
}

void column_close(void *state) {
    column *kept = state;
    if (kept->precise != NULL) {
        _arb_vec_clear(kept->precise, kept->precise_count);
    }
    free(kept);
}

void column_coefficients(const void *state, int64_t n, int64_t count, nb_real *a) {
    (void)n;
    memcpy(a, ((const column *)state)->values, (size_t)count * sizeof *a);
}

void column_expansions(const void *state, int64_t n, int64_t count, int parts, nb_real *a) {
    (void)n;
    nb_ball_tidy_after_thread();
    for (int64_t k = 0; k < count; k++) {
        nb_ball_expand(((const column *)state)->precise + k, parts, a + k * parts);
    }
}
