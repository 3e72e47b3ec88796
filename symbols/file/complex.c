#include "rows.h"

#include <nasbench/number.h>

/* Past a number that ends in i, j or Julia's im; or null. */
static const char *skip_imaginary(const char *text, size_t *digits) {
    nb_real unused = 0;
    const char *end = nb_scan_decimal(text, &unused);
    if (end == NULL || (*end != 'i' && *end != 'j')) {
        return NULL;
    }
    *digits = (size_t)(end - text);
    return end + 1 + (end[0] == 'i' && end[1] == 'm');
}

/* Copies a complex number that starts at `from` to *to, and returns what follows it; or null. */
static const char *copy_number(const char *from, char **to, bool in_pairs) {
    const bool enclosed = *from == '(';
    const char *real = from + enclosed;
    nb_real unused = 0;
    size_t digits = 0;
    const char *real_end = nb_scan_decimal(real, &unused);
    if (real_end == NULL) {
        return NULL;
    }
    const char *sign = nb_skip_blanks(real_end);
    const char *imaginary = nb_skip_blanks(sign + (*sign != '\0'));
    const char *end = NULL;
    if (in_pairs && enclosed && *sign == ',') {
        end = nb_scan_decimal(imaginary, &unused);
        digits = end != NULL ? (size_t)(end - imaginary) : 0;
    } else if ((*sign == '+' || *sign == '-') && (sign == real_end) == (imaginary == sign + 1)) {
        end = skip_imaginary(imaginary, &digits);
    }
    if (end == NULL || (enclosed && *end != ')')) {
        return NULL;
    }
    const bool own_sign = *imaginary == '-' || *imaginary == '+';
    const char combined = (*sign == '-') != (*imaginary == '-') ? '-' : '+';
    *to = (char *)memmove(*to, real, (size_t)(real_end - real)) + (real_end - real);
    *(*to)++ = combined;
    *to = (char *)memmove(*to, imaginary + own_sign, digits - own_sign) + digits - own_sign;
    *(*to)++ = 'i';
    return end + enclosed;
}

void join_complex_numbers(char *line, bool in_pairs) {
    if (!in_pairs && strpbrk(line, "ij") == NULL) {
        return;
    }
    char *to = line;
    for (const char *from = line; *from != '\0';) {
        const bool starts_cell = to == line || strchr(" \t,;[{\"", to[-1]) != NULL;
        const char *next = starts_cell ? copy_number(from, &to, in_pairs) : NULL;
        if (next == NULL) {
            *to++ = *from++;
        } else {
            from = next;
        }
    }
    *to = '\0';
}
