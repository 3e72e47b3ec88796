#include "nullity.h"

#include <nasbench/ball.h>
#include <nasbench/order.h>

#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

/* It is 1 modulo 4, so that -1 has a root. */
#define PRIME UWORD(3141592653589793281)

typedef struct residues {
    nmod_mat_t matrix;
    int64_t n, rows;
    ulong root; /* of -1 */
} residues;

/* A binary128 is a whole number times a power of 2. */
static ulong residue_of(nb_real x, nmod_t modulus) {
    if (x == 0) {
        return 0;
    }
    const int exponent = ilogbq(x);
    const nb_real top = ldexpq(fabsq(x), 56 - exponent);
    const ulong high = (ulong)top;
    const ulong whole =
        nmod_add(nmod_mul(high, UWORD(1) << 56, modulus), (ulong)ldexpq(top - high, 56), modulus);
    const ulong size =
        nmod_mul(whole, n_powmod2_preinv(2, exponent, modulus.n, modulus.ninv), modulus);
    return x < 0 ? nmod_neg(size, modulus) : size;
}

static void reduce_column(void *context, int64_t column, const nb_complex *entries) {
    residues *r = context;
    const nmod_t modulus = r->matrix->mod;
    for (int64_t lag = 0; lag < nb_min(r->rows, r->n - column); lag++) {
        const ulong re = residue_of(entries[lag].re, modulus);
        const ulong im = nmod_mul(r->root, residue_of(entries[lag].im, modulus), modulus);
        nmod_mat_entry(r->matrix, column + lag, column) = nmod_add(re, im, modulus);
        nmod_mat_entry(r->matrix, column, column + lag) = nmod_sub(re, im, modulus);
    }
}

int64_t nullity_of(const nb_job *job) {
    const int64_t bandwidth = job->problem->bandwidth;
    if (!nb_balls_fit((double)job->n * (double)job->n, 0)) {
        return 0;
    }
    residues r = {.n = job->n,
                  .rows = bandwidth == NB_DENSE ? job->n : nb_min(job->n, bandwidth + 1),
                  .root = n_sqrtmod(PRIME - 1, PRIME)};
    nb_error ignored;
    nmod_mat_init(r.matrix, job->n, job->n, PRIME);
    const bool is_read = job->host->columns(job->problem, NB_MATRIX_F, job->n, r.rows,
                                            reduce_column, &r, &ignored) == NB_OK;
    const int64_t nullity = is_read ? job->n - nmod_mat_rank(r.matrix) : 0;
    nmod_mat_clear(r.matrix);
    return nullity;
}
