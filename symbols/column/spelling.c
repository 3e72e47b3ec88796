#include "spelling.h"

#include "common/accuracy.h"
#include "formula.h"

enum {
    GOOD_BITS = 120
};

static bool is_end(char c) {
    return strchr(",:\r\n", c) != NULL;
}

/* As in MATLAB, 1 -2 is two entries, and 1 - 2 is one. */
static bool parts_entries(const char *blank) {
    const char *next = nb_skip_blanks(blank);
    const bool is_sign = *next == '+' || *next == '-';
    const bool joins = is_sign ? next[1] == ' ' : strchr("*/^<>=!", *next) != NULL;
    return !joins && strchr("+-*/^<>= \t", blank[-1]) == NULL;
}

/* Of the entry that starts here, which is not at a blank. */
static size_t length_of(const char *text, bool blanks_part) {
    const char *at = text;
    for (int depth = 0; *at != '\0'; at++) {
        const bool is_blank = *at == ' ' || *at == '\t';
        if (depth <= 0 && (is_end(*at) || (blanks_part && is_blank && parts_entries(at)))) {
            break;
        }
        depth += (*at == '(') - (*at == ')');
    }
    return (size_t)(at - text);
}

static nb_status evaluate(const char *text, size_t length, acb_t ball, nb_error *error) {
    char *copy = strndup(text, length);
    if (copy == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    formula f;
    const nb_status status = formula_parse_as(IN_NUMBERS, copy, &f, error);
    if (status == NB_OK) {
        acb_set(ball, f.steps->constant.value);
    }
    formula_free(&f);
    free(copy);
    return status;
}

static nb_complex rounded(const acb_t ball) {
    return (nb_complex){nb_ball_middle(acb_realref(ball)), nb_ball_middle(acb_imagref(ball))};
}

static bool fits(nb_real x) {
    return finiteq(x) && (x == 0 || fabsq(x) > LEAST_NORMAL_QUAD);
}

const char *spelling_scan(const char *text, nb_complex *value, nb_error *cause) {
    const char *end = nb_scan_complex(text, value, NULL);
    if (end != NULL && is_end(*end)) {
        return end;
    }
    text = nb_skip_blanks(text);
    const size_t length = length_of(text, true);
    end = nb_skip_blanks(text + length);
    acb_t ball;
    acb_init(ball);
    nb_status status = evaluate(text, length, ball, cause);
    *value = rounded(ball);
    if (status == NB_OK && !is_end(*end)) {
        status = NB_FAIL(cause, NB_BAD_INPUT, "a comma is missing before '%.20s'", end);
    } else if (status == NB_OK &&
               (!acb_is_finite(ball) || acb_rel_accuracy_bits(ball) < GOOD_BITS ||
                !fits(value->re) || !fits(value->im))) {
        status = NB_FAIL(cause, NB_BAD_INPUT, "it is undefined or out of range");
    }
    acb_clear(ball);
    return status == NB_OK ? end : NULL;
}

/* False unless the text is a formula that rounds to the value. A diagonal has lost its i. */
static bool read_formula(const char *text, bool blanks_part, nb_complex value, acb_t ball) {
    nb_error ignored;
    if (evaluate(text, length_of(text, blanks_part), ball, &ignored) != NB_OK) {
        return false;
    }
    if (value.im == 0) {
        arb_zero(acb_imagref(ball));
    }
    const nb_complex own = rounded(ball);
    return fabsq(own.re - value.re) <= 4 * NB_EPSILON * fabsq(value.re) &&
           fabsq(own.im - value.im) <= 4 * NB_EPSILON * fabsq(value.im);
}

static void read_number(tile_entry entry, const char *imaginary, acb_t ball) {
    acb_zero(ball);
    if (entry.value.re != 0) {
        nb_scan_ball(entry.spelling, NB_EXACT_BITS, acb_realref(ball));
    }
    if (entry.value.im != 0 && imaginary != NULL) {
        nb_scan_ball(imaginary, NB_EXACT_BITS, acb_imagref(ball));
    } else {
        nb_ball_set(acb_imagref(ball), entry.value.im, 0);
    }
}

void spelling_read(tile_entry entry, acb_t ball) {
    if (entry.spelling != NULL) {
        const char *text = nb_skip_blanks(entry.spelling);
        nb_complex unused;
        const char *imaginary = NULL;
        const char *end = nb_scan_complex(text, &unused, &imaginary);
        if (end != NULL && (is_end(*end) || (end > text + length_of(text, true)))) {
            read_number(entry, imaginary, ball);
            return;
        }
        if (read_formula(text, true, entry.value, ball) ||
            read_formula(text, false, entry.value, ball)) {
            return;
        }
    }
    nb_ball_set(acb_realref(ball), entry.value.re, 0);
    nb_ball_set(acb_imagref(ball), entry.value.im, 0);
}
