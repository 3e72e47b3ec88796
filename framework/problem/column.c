#include "problem/column.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/text.h"
#include "problem/fourier.h"

#include <inttypes.h>
#include <quadmath.h>
#include <stdlib.h>

static nb_status integrate_once(const nb_open_symbol *symbol, int64_t n, int64_t count, nb_real *a,
                                nb_real *uncertainty, nb_error *error) {
    nb_session *session = symbol->session;
    const int64_t request[2] = {symbol->instance.depends_on_n ? n : 0, count};
    const nb_key key = nb_key_with(nb_key_of_text(symbol->spec), request, sizeof request);
    const nb_key uncertainty_key = nb_key_with(key, "?", 1);
    const nb_shelved column = nb_shelf_find(session->shelf, key);
    const nb_shelved doubt = nb_shelf_find(session->shelf, uncertainty_key);
    if (column.bytes != NULL && doubt.bytes != NULL) {
        memcpy(a, column.bytes, column.size);
        memcpy(uncertainty, doubt.bytes, doubt.size);
        nb_session_borrow(session, column.seconds);
        return NB_OK;
    }
    const double start = nb_now();
    const nb_status status = nb_fourier_coefficients(symbol, n, count, a, uncertainty, error);
    if (status == NB_OK) {
        const size_t numbers = (size_t)count * (nb_is_on_circle(symbol) ? 2 : 1);
        nb_shelf_put(session->shelf, key, (nb_shelved){a, numbers * sizeof *a, nb_now() - start});
        nb_shelf_put(session->shelf, uncertainty_key,
                     (nb_shelved){uncertainty, sizeof *uncertainty, 0});
    }
    return status;
}

nb_status nb_symbol_column(const nb_open_symbol *symbol, int64_t n, int64_t count, nb_real *a,
                           nb_real *uncertainty, nb_error *error) {
    *uncertainty = 0;
    memset(a, 0, (size_t)count * sizeof *a);
    if (count == 0) {
        return NB_OK;
    }
    if (symbol == NULL) {
        a[0] = 1;
        return NB_OK;
    }
    if (nb_is_patterned(symbol)) {
        return NB_FAIL(error, NB_NOT_APPLICABLE, "the matrix is not real symmetric Toeplitz");
    }
    if (symbol->instance.bandwidth != NB_DENSE) {
        count = nb_min(count - 1, symbol->instance.bandwidth) + 1;
    }
    nb_status status = NB_OK;
    if (symbol->parts.coefficients != NULL) {
        symbol->parts.coefficients(symbol->instance.state, n, count, a);
    } else {
        status = integrate_once(symbol, n, count, a, uncertainty, error);
    }
    for (int64_t k = 0; status == NB_OK && k < count; k++) {
        if (!finiteq(a[k])) {
            status = NB_FAIL(error, nb_fault_in_entries(symbol),
                             "its coefficient a_%" PRId64 " is not finite%s", k,
                             k == 0 && symbol->instance.is_only_entries
                                 ? "; give the diagonal apart, as in where(k==0,1,FORMULA)"
                                 : "");
        }
    }
    return nb_blame(error, status, symbol->spec);
}

/* False if the column is that of another n. */
static bool read_integral(nb_integrals *kept, int64_t n, int64_t lag, nb_complex *entry,
                          nb_real *uncertainty) {
    pthread_mutex_lock(&kept->lock);
    const bool found = kept->n == n;
    if (found) {
        *entry = (nb_complex){kept->parts[lag], kept->parts[n + lag]};
        *uncertainty = kept->uncertainty;
    }
    pthread_mutex_unlock(&kept->lock);
    return found;
}

nb_status nb_circle_entry(const nb_open_symbol *symbol, int64_t n, int64_t lag, nb_complex *entry,
                          nb_real *uncertainty, nb_error *error) {
    nb_integrals *kept = symbol->integrals;
    if (read_integral(kept, n, lag, entry, uncertainty)) {
        return NB_OK;
    }
    /* The integrator refuses a larger n. It may fork, so no lock is held meanwhile. */
    nb_real *parts = malloc(2 * (size_t)nb_min(n, NB_MOST_INTEGRALS) * sizeof *parts);
    if (parts == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = integrate_once(symbol, n, n, parts, uncertainty, error);
    if (status != NB_OK) {
        free(parts);
        return nb_blame(error, status, symbol->spec);
    }
    *entry = (nb_complex){parts[lag], parts[n + lag]};
    pthread_mutex_lock(&kept->lock);
    free(kept->parts);
    kept->parts = parts;
    kept->n = n;
    kept->uncertainty = *uncertainty;
    pthread_mutex_unlock(&kept->lock);
    return NB_OK;
}

nb_status nb_symbol_matrix_error(const nb_open_symbol *symbol, int64_t n, nb_real *bound,
                                 nb_error *error) {
    *bound = 0;
    if (nb_is_on_circle(symbol)) {
        nb_complex diagonal;
        NB_TRY(nb_circle_entry(symbol, n, 0, &diagonal, bound, error));
        *bound *= 2 * (nb_real)n;
        return NB_OK;
    }
    if (symbol->parts.coefficients != NULL || nb_is_patterned(symbol)) {
        return NB_OK;
    }
    const int64_t bandwidth = symbol->instance.bandwidth;
    const int64_t count = bandwidth == NB_DENSE ? n : nb_min(n, bandwidth + 1);
    nb_real *column = malloc((size_t)count * sizeof *column);
    if (column == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    const nb_status status = nb_symbol_column(symbol, n, count, column, bound, error);
    *bound *= 2 * (nb_real)count;
    free(column);
    return status;
}

nb_real nb_column_norm(const nb_real *a, int64_t count) {
    nb_real norm = 0;
    for (int64_t k = 0; k < count; k++) {
        norm += (k == 0 ? 1 : 2) * fabsq(a[k]);
    }
    return norm;
}

nb_real nb_column_unit(const nb_real *a, int64_t count) {
    nb_real largest = 0;
    for (int64_t k = 0; k < count; k++) {
        largest = fmaxq(largest, fabsq(a[k]));
    }
    int exponent = 0;
    frexpq(largest, &exponent);
    return ldexpq(1, exponent);
}
