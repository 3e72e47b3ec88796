/* Reads numbers in full binary128, whatever the locale. Link with libquadmath. */
#ifndef NASBENCH_NUMBER_H
#define NASBENCH_NUMBER_H

#include <nasbench/plugin.h>

#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

static inline const char *nb_skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

/* Adds the e-12 that the text may start with to *exponent, and returns what follows it. */
static inline const char *nb_scan_exponent(const char *text, long *exponent) {
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
    if (*digits < '0' || *digits > '9') {
        return text;
    }
    const long beyond_any_range = 1000000000;
    char *end = NULL;
    long written = strtol(digits, &end, 10);
    written = written > beyond_any_range ? beyond_any_range : written;
    *exponent += text[1] == '-' ? -written : written;
    return end;
}

/* Reads [sign] digits [. digits] [e [sign] digits]. Returns the text after it, or null if there is
 * no number or binary128 cannot hold it. */
static inline const char *nb_scan_decimal(const char *text, nb_real *value) {
    enum {
        MAX_DIGITS = 200,
        MOST_EXACT_DIGITS = 19
    };
    /* Rewritten as digits and an exponent, because the decimal point depends on the locale. */
    char plain[MAX_DIGITS + 32] = {*text == '-' ? '-' : '+', '0'};
    size_t length = 2;
    long exponent = 0;
    bool any_digit = false;
    bool after_point = false;
    text += *text == '-' || *text == '+';
    for (; (*text >= '0' && *text <= '9') || (*text == '.' && !after_point); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        any_digit = true;
        exponent -= after_point;
        if (length == MAX_DIGITS) {
            exponent++;
        } else if (length > 2 || *text != '0') {
            plain[length++] = *text;
        }
    }
    if (!any_digit) {
        return NULL;
    }
    text = nb_scan_exponent(text, &exponent);
    /* Both factors are then exact, so there is one rounding, as in the slow way. */
    if (length <= 2 + MOST_EXACT_DIGITS && labs(exponent) <= MOST_EXACT_DIGITS) {
        uint64_t power = 1;
        for (long i = 0; i < labs(exponent); i++) {
            power *= 10;
        }
        const nb_real digits = (nb_real)strtoull(plain + 1, NULL, 10);
        const nb_real size = exponent < 0 ? digits / (nb_real)power : digits * (nb_real)power;
        *value = plain[0] == '-' ? -size : size;
        return text;
    }
    snprintf(plain + length, sizeof plain - length, "e%ld", exponent);
    *value = strtoflt128(plain, NULL);
    const bool underflows = length > 2 && fabsq(*value) < NB_REAL(0x1p-16382);
    return finiteq(*value) && !underflows ? text : NULL;
}

/* The same for a decimal or a fraction such as -4/3, with any blanks around it. */
static inline const char *nb_scan_number(const char *text, nb_real *value) {
    text = nb_scan_decimal(nb_skip_blanks(text), value);
    if (text != NULL && *nb_skip_blanks(text) == '/') {
        nb_real denominator = 0;
        text = nb_scan_decimal(nb_skip_blanks(nb_skip_blanks(text) + 1), &denominator);
        if (text == NULL || denominator == 0 || !finiteq(*value / denominator)) {
            return NULL;
        }
        *value /= denominator;
    }
    return text == NULL ? NULL : nb_skip_blanks(text);
}

/* The same for 2, -0.25i, 0.5+1i or 1-j. *imaginary, unless null, gets where that part's number
 * starts, or null if it has none. */
static inline const char *nb_scan_complex(const char *text, nb_complex *value,
                                          const char **imaginary) {
    const char *start = nb_skip_blanks(text);
    const char *end = nb_scan_number(start, &value->re);
    const char *digits = NULL;
    value->im = 0;
    if (end == NULL || *end == 'i' || *end == 'j') {
        value->re = 0;
    } else if (*end == '+' || *end == '-') {
        start = end + (end[0] == '+' && end[1] == '-');
    } else {
        start = NULL;
    }
    if (start != NULL) {
        end = nb_scan_number(start, &value->im);
        digits = end != NULL ? start : NULL;
        if (end == NULL) {
            value->im = *start == '-' ? -1 : 1;
            end = start + (*start == '-' || *start == '+');
        }
        end = *end == 'i' || *end == 'j' ? nb_skip_blanks(end + 1) : NULL;
    }
    if (imaginary != NULL) {
        *imaginary = digits;
    }
    return end;
}

/* nb_scan_number for up to `most` numbers with commas between them. *count is how many were read.
 */
static inline const char *nb_scan_list(const char *text, size_t most, nb_real *values,
                                       size_t *count) {
    for (*count = 0;; text++) {
        text = nb_scan_number(text, &values[*count]);
        if (text == NULL || ++*count == most || *text != ',') {
            return text;
        }
    }
}

/* True if the whole text is a list of `count` numbers. */
static inline bool nb_parse_numbers(const char *text, size_t count, nb_real *values) {
    size_t found = 0;
    text = nb_scan_list(text, count, values, &found);
    return text != NULL && *text == '\0' && found == count;
}

/* Makes a copy of the numbers the state of a symbol, whose close is then free. */
static inline nb_status nb_keep_numbers(const nb_real *values, size_t count,
                                        nb_symbol_instance *instance, nb_error *error) {
    instance->state = malloc((count + 1) * sizeof *values);
    if (instance->state == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    memcpy(instance->state, values, count * sizeof *values);
    return NB_OK;
}

/* 2 - 2 cos(theta), without its cancellation near 0. */
static inline nb_real nb_chord_squared(nb_real theta) {
    const nb_real half_chord = sinq(theta / 2);
    return 4 * half_chord * half_chord;
}

#endif
