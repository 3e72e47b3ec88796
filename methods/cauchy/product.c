/* M = D + G C + C^T G with C_jk = s_k / gap(j, k). That is a Toeplitz matrix of cosecants, or a
 * Toeplitz less a Hankel matrix of cotangents. */
#include "product.h"

#include <math.h>
#include <string.h>

#define LEAST_DIVISOR 1e-300 /* for a zero vector */
#define LEAST_SCALE 1e-20    /* over the size of the form; for a g that is 0 */

/* cot(pi t / period) / period, for 0 < t < period */
static double cotangent(const form *f, int64_t t) {
    return form_cosine(f, t) / (f->sines[t] * (double)f->period);
}

/* Conjugated, so that a second forward transform is the inverse one. */
static void keep_spectrum(const fourier *fft, double complex *spectrum) {
    fourier_run(fft);
    for (int64_t k = 0; k < fft->length; k++) {
        spectrum[k] = conj(fft->values[k]) / (double)fft->length;
        fft->values[k] = 0;
    }
}

nb_status product_open(product *p, const form *f, pool *memory, nb_error *error) {
    const int64_t length = fourier_quick_length(2 * f->order);
    NB_TRY(fourier_open(&p->fft, length, FOURIER_MANY_RUNS, error));
    p->toeplitz = pool_take(memory, length, sizeof *p->toeplitz);
    p->hankel = pool_take(memory, length, sizeof *p->hankel);
    NB_TRY(pool_status(memory, error));
    double complex *values = p->fft.values;
    for (int64_t t = 1; t < f->order; t++) {
        values[t] = f->mirror > 0 ? cotangent(f, t) : 1 / form_gap(f, t, 0);
        values[length - t] = -values[t];
    }
    keep_spectrum(&p->fft, p->toeplitz);
    for (int64_t t = 0; f->mirror > 0 && t < 2 * f->order - 1; t++) {
        values[t] = -cotangent(f, t + f->mirror);
    }
    keep_spectrum(&p->fft, p->hankel);
    /* The Hankel matrix has a diagonal, which C must not have. */
    p->excess = pool_doubles(memory, f->order, 1);
    NB_TRY(pool_status(memory, error));
    for (int64_t j = 0; f->mirror > 0 && j < f->order; j++) {
        p->excess[j] = -2 * cotangent(f, 2 * j + f->mirror);
    }
    return NB_OK;
}

/* x goes in the real part and G x in the imaginary one; C x and C^T G x come out there. */
void product_apply(const product *p, const form *f, int64_t order, const double *x, double *y) {
    if (f == NULL) {
        memcpy(y, x, (size_t)order * sizeof *y);
        return;
    }
    double complex *z = p->fft.values;
    /* Both get the same length, so that neither drowns in the rounding of the other. */
    double plain = 0;
    double weighted = 0;
#pragma omp simd reduction(+ : plain, weighted)
    for (int64_t j = 0; j < order; j++) {
        plain += x[j] * x[j];
        weighted += f->g[j] * x[j] * f->g[j] * x[j];
    }
    const double size = sqrt(weighted / (plain + LEAST_DIVISOR)) + LEAST_SCALE * f->size;
    const double scale = 1 / size;
    for (int64_t j = 0; j < order; j++) {
        z[j] = x[j] + (f->g[j] * scale * x[j]) * I;
    }
    memset(z + order, 0, (size_t)(p->fft.length - order) * sizeof *z);
    fourier_run(&p->fft);
    for (int64_t k = 0; k < p->fft.length; k++) {
        z[k] = p->toeplitz[k] * conj(z[k]) + p->hankel[k] * z[k];
    }
    fourier_run(&p->fft);
    for (int64_t j = 0; j < order; j++) {
        y[j] =
            (f->d[j] - p->excess[j] * f->g[j]) * x[j] + f->g[j] * creal(z[j]) + size * cimag(z[j]);
    }
}
