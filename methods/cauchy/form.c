#include "form.h"

#include "fourier.h"

#include <math.h>

#define LEAST_SIZE 0x1p-200 /* for a matrix of zeros */

/* With A(t) = sum_(k>0) a_k exp(-ikt), the transform then has 2 Im A as its imaginary part. Its
 * real part is 2 Re A with the weights 1 - k/period. */
static void weigh(const first_column *c, int64_t period, const fourier *fft) {
    for (int64_t k = 1; k < c->n; k++) {
        const double share = (double)k / (double)period;
        fft->values[k] += (2 - share) * c->high[k];
        fft->values[fft->length - k] -= share * conj(c->high[k]);
    }
}

static const double *tabulate_sines(int64_t period, pool *memory) {
    double *sines = pool_doubles(memory, 2 * period + 1, 1);
    if (sines == NULL) {
        return NULL;
    }
    sines += period;
    for (int64_t t = 0; 2 * t <= period; t++) {
        sines[t] = sines[period - t] = sin(M_PI * ((double)t / (double)period));
        sines[-t] = sines[t - period] = -sines[t];
    }
    return sines;
}

static double largest_of(const double *values, int64_t count) {
    double largest = 0;
    for (int64_t j = 0; j < count; j++) {
        largest = fabs(values[j]) > largest ? fabs(values[j]) : largest;
    }
    return largest;
}

static nb_status make_part(double diagonal, const double complex *sums, pool *memory, form *part,
                           nb_error *error) {
    double *d = pool_doubles(memory, part->order, 3);
    NB_TRY(pool_status(memory, error));
    double *g = d + part->order;
    double *s = g + part->order;
    for (int64_t j = 0; j < part->order; j++) {
        const int64_t frequency = part->mirror > 0 ? 2 * j + part->mirror : j;
        const double complex sum = sums[frequency];
        s[j] = part->mirror > 0 ? part->sines[frequency] : 1;
        g[j] = cimag(sum) / 2;
        d[j] = diagonal + creal(sum);
        if (part->mirror > 0) {
            d[j] -= 2 * g[j] * form_cosine(part, frequency) / (s[j] * (double)part->period);
        }
    }
    part->d = d;
    part->g = g;
    part->s = s;
    /* At a jump of the symbol, g outgrows the norm by a logarithm. */
    part->size = fmax(largest_of(d, part->order), 0.6 * largest_of(g, part->order));
    return NB_OK;
}

static nb_status transform(const first_column *c, const fourier *fft, pool *memory, form parts[2],
                           nb_error *error) {
    const int64_t period = c->n + c->is_real;
    weigh(c, period, fft);
    fourier_run(fft);
    const double *sines = tabulate_sines(period, memory);
    const int count = c->is_real && c->n > 1 ? 2 : 1;
    for (int i = 0; i < count; i++) {
        parts[i] = (form){.order = c->is_real ? (c->n + 1 - i) / 2 : c->n,
                          .period = period,
                          .mirror = c->is_real ? i + 1 : 0,
                          .sines = sines};
        NB_TRY(make_part(creal(c->high[0]), fft->values, memory, &parts[i], error));
    }
    /* The rounding of the transform is common to both. */
    parts[0].size = parts[count - 1].size =
        fmax(LEAST_SIZE, fmax(parts[0].size, parts[count - 1].size));
    return NB_OK;
}

nb_status form_transform(const first_column *c, pool *memory, form parts[2], nb_error *error) {
    fourier fft;
    nb_status status = fourier_open(&fft, c->is_real ? 2 * (c->n + 1) : c->n, 1, error);
    if (status == NB_OK) {
        status = transform(c, &fft, memory, parts, error);
    }
    fourier_close(&fft);
    return status;
}

nb_status form_combine(double alpha, const form *f, double shift, const form *g, pool *memory,
                       form *made, nb_error *error) {
    double *own = pool_doubles(memory, f->order, 2);
    NB_TRY(pool_status(memory, error));
    for (int64_t j = 0; j < f->order; j++) {
        own[j] = alpha * f->d[j] - shift * (g != NULL ? g->d[j] : 1);
        own[f->order + j] = alpha * f->g[j] - shift * (g != NULL ? g->g[j] : 0);
    }
    *made = *f;
    made->d = own;
    made->g = own + f->order;
    made->size = fabs(alpha) * f->size + (g != NULL ? fabs(shift) * g->size : 0);
    return NB_OK;
}

nb_status form_equilibrate(const form *f, double least, pool *memory, form *made, nb_error *error) {
    double *d = pool_doubles(memory, f->order, 3);
    NB_TRY(pool_status(memory, error));
    double *g = d + f->order;
    double *s = g + f->order;
    double heaviest = 0;
    for (int64_t j = 0; j < f->order; j++) {
        const double weight = 1 / sqrt(fmax(fabs(f->d[j]), least));
        heaviest = fmax(heaviest, weight);
        d[j] = f->d[j] * weight * weight;
        g[j] = f->g[j] * weight;
        s[j] = f->s[j] * weight;
    }
    *made = *f;
    made->d = d;
    made->g = g;
    made->s = s;
    made->size = fmax(1, largest_of(g, f->order) * heaviest);
    return NB_OK;
}

void form_block(const form *f, const int64_t *rows, int64_t first, int64_t count, double *block) {
    for (int64_t k = 0; k < count; k++) {
        for (int64_t j = k; j < count; j++) {
            block[k * count + j] = rows != NULL ? form_entry(f, rows[j], rows[k])
                                                : form_entry(f, first + j, first + k);
        }
    }
}
