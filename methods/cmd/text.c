#include "text.h"

#include "common/costs.h"

#include <quadmath.h>
#include <string.h>

nb_status text_cost(const nb_job *job, double *seconds, nb_error *error) {
    *seconds = COST_LINE * (double)job->n;
    return job->n <= MAX_ORDER
               ? NB_OK
               : NB_FAIL(error, NB_NOT_APPLICABLE, "the text protocol stops at n = %d", MAX_ORDER);
}

void write_number(FILE *stream, nb_real number) {
    char text[64];
    quadmath_snprintf(text, sizeof text, "%.36Qg", number);
    fprintf(stream, " %s", text);
}

typedef struct listing {
    entry_visitor *visit;
    void *context;
    nb_matrix which;
    int64_t n, rows;
} listing;

static void list_column(void *context, int64_t column, const nb_complex *entries) {
    const listing *l = context;
    for (int64_t lag = 0; lag < l->rows && column + lag < l->n; lag++) {
        if (entries[lag].re != 0 || entries[lag].im != 0) {
            l->visit(l->context, l->which, column + lag + 1, column + 1, entries[lag]);
        }
    }
}

nb_status visit_entries(const nb_job *job, nb_matrix which, int64_t n, entry_visitor *visit,
                        void *context, nb_error *error) {
    const int64_t bandwidth = job->problem->bandwidth;
    listing l = {visit, context, which, n,
                 bandwidth == NB_DENSE || bandwidth >= n ? n : bandwidth + 1};
    return job->host->columns(job->problem, which, n, l.rows, list_column, &l, error);
}

nb_status answer_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error) {
    (void)error;
    const answer *reply = job->planned;
    memcpy(eigenvalues, reply->eigenvalues + first - 1, (size_t)count * sizeof *eigenvalues);
    return NB_OK;
}

double answer_seconds(const nb_job *job) {
    return ((const answer *)job->planned)->seconds;
}
