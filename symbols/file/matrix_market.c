/* A banner, comments, the sizes, and then one entry a line: with its place in the coordinate
 * format, and column by column in the array format. A symmetric matrix lists only its lower
 * triangle. */
#include "formats.h"
#include "sparse.h"

#include <nasbench/number.h>

#include <math.h>

typedef struct market {
    char *rest;
    size_t line;
    bool has_places, is_complex, is_pattern, is_triangle, is_hermitian;
    bool has_side[2]; /* entries below the diagonal, and above it */
    sparse matrix;
} market;

/* Reads the next line that is no comment, which must hold `count` numbers. */
static nb_status read_line(market *m, int count, nb_real *numbers, const char **last,
                           nb_error *error) {
    const char *at = "";
    while (m->rest != NULL && (*at == '\0' || *at == '%' || *at == '\r')) {
        at = nb_skip_blanks(strsep(&m->rest, "\n"));
        m->line++;
    }
    if (*at == '\0' || *at == '%' || *at == '\r') {
        return NB_FAIL(error, NB_BAD_INPUT, "line %zu: it ends before its last entry", m->line);
    }
    for (int i = 0; i < count && at != NULL; i++) {
        *last = at;
        at = nb_scan_decimal(at, &numbers[i]);
        at = at != NULL && strchr(" \t\r", *at) != NULL ? nb_skip_blanks(at) : NULL;
    }
    return at != NULL && (*at == '\0' || *at == '\r')
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "line %zu: it should have %d finite number%s",
                         m->line, count, count == 1 ? "" : "s");
}

static size_t whole_number(nb_real x) {
    return x >= 0 && x < 1e15 && x == floorq(x) ? (size_t)x : 0;
}

static nb_status read_entries(market *m, size_t count, nb_error *error) {
    const int places = m->has_places ? 2 : 0;
    size_t row = 0;
    size_t column = 0;
    for (size_t i = 0; i < count; i++) {
        nb_real numbers[4] = {0};
        const char *spelling = NULL;
        numbers[places] = 1;
        NB_TRY(read_line(m, places + !m->is_pattern + m->is_complex, numbers, &spelling, error));
        row = m->has_places ? whole_number(numbers[0]) - 1 : row;
        column = m->has_places ? whole_number(numbers[1]) - 1 : column;
        const nb_complex value = {numbers[places], numbers[places + 1]};
        /* The table refers to the text for the digits of a real entry. */
        if (!m->is_complex && !m->is_pattern) {
            m->matrix.spelled_at = (uint32_t)(spelling - m->matrix.t->spellings);
        }
        NB_TRY(sparse_add(&m->matrix, row, column, value, error));
        if (m->is_triangle && row != column) {
            m->has_side[row < column] = true;
            NB_TRY(sparse_add(&m->matrix, column, row,
                              (nb_complex){value.re, m->is_hermitian ? -value.im : value.im},
                              error));
        }
        if (++row == m->matrix.rows) {
            column++;
            row = m->is_triangle ? column : 0;
        }
    }
    if (m->rest != NULL && m->rest[strspn(m->rest, " \t\r\n")] != '\0' &&
        m->rest[strspn(m->rest, " \t\r\n")] != '%') {
        return NB_FAIL(error, NB_BAD_INPUT, "line %zu: more entries follow than it declares",
                       m->line + 1);
    }
    NB_TRY(sparse_finish(&m->matrix, error));
    const table *t = m->matrix.t;
    /* To add those up would double them. */
    return m->has_side[0] && m->has_side[1] && t->starts != NULL &&
                   t->starts[t->rows] < m->matrix.count
               ? NB_FAIL(error, NB_BAD_INPUT,
                         "it lists both triangles, but its first line calls for one; write "
                         "'general' there")
               : NB_OK;
}

static nb_status read_market(market *m, table *t, nb_error *error) {
    rewrite_d_exponents(m->rest);
    const char *banner = strsep(&m->rest, "\n");
    m->has_places = strcasestr(banner, "coordinate") != NULL;
    m->is_complex = strcasestr(banner, "complex") != NULL;
    m->is_pattern = m->has_places && strcasestr(banner, "pattern") != NULL;
    m->is_hermitian = strcasestr(banner, "hermitian") != NULL;
    m->is_triangle = m->is_hermitian || strcasestr(banner, "symmetric") != NULL;
    if (strcasestr(banner, "skew") != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "line 1: the matrix is skew-symmetric, not symmetric");
    }
    nb_real sizes[3] = {0};
    const char *unused = NULL;
    NB_TRY(read_line(m, 2 + m->has_places, sizes, &unused, error));
    const size_t rows = whole_number(sizes[0]);
    NB_TRY(sparse_start(&m->matrix, rows, whole_number(sizes[1]), m->is_complex, t, error));
    const size_t in_array = m->is_triangle ? rows * (rows + 1) / 2 : rows * m->matrix.columns;
    return read_entries(m, m->has_places ? whole_number(sizes[2]) : in_array, error);
}

nb_status table_from_matrix_market(const char *text, table *t, nb_error *error) {
    t->spellings = strdup(text);
    market m = {.rest = t->spellings, .line = 1};
    const nb_status status =
        t->spellings != NULL ? read_market(&m, t, error) : NB_OUT_OF_MEMORY(error);
    free(m.matrix.listed);
    return status;
}
