#include "lowest.h"

#include "digits.h"
#include "search.h"

#include <quadmath.h>
#include <stdlib.h>
#include <string.h>

typedef struct halves {
    pencil p; /* shifted, and negated for the top */
    aim aim;
    int count;
    int64_t *rows[2];
    int wanted[2], found[2];
    span spans[2];
    pool of_spans[2];
    double last;         /* of the `count` lowest values */
    eigenpair *pairs[2]; /* one after the other */
    end *made;
} halves;

static nb_status search_part(void *context, int64_t part, pool *scratch, nb_error *error) {
    (void)scratch;
    halves *h = context;
    if (h->wanted[part] <= h->found[part]) {
        return NB_OK;
    }
    pool_drain(&h->of_spans[part]);
    return search_lowest(&h->spans[part], &h->aim, h->wanted[part], &h->found[part],
                         &h->of_spans[part], error);
}

static nb_status rank_rows(void *context, int64_t part, pool *scratch, nb_error *error) {
    halves *h = context;
    NB_TRY(pencil_rank_rows(&h->p, (int)part, h->rows[part], scratch, error));
    h->spans[part].suits_lanczos = search_suits_lanczos(&h->spans[part], h->count);
    return NB_OK;
}

/* As the diagonals share the lowest places, and one more each, which shows that it is enough. */
static void allot(halves *h) {
    const pencil *p = &h->p;
    for (int i = 0; i < h->count; i++) {
        h->wanted[p->part_count == 2 && pencil_quotient(p, 1, h->rows[1][h->wanted[1]]) <
                                            pencil_quotient(p, 0, h->rows[0][h->wanted[0]])]++;
    }
    for (int part = 0; part < p->part_count; part++) {
        /* A rough diagonal says little, and Lanczos finds a few more for next to nothing. */
        const int share = h->spans[part].suits_lanczos
                              ? h->count / p->part_count + 1 + h->count / 16
                              : h->wanted[part];
        h->wanted[part] = (int)nb_min(h->count, share + 1);
    }
}

/* Asks a part for more if it may have further values among the merged ones. */
static bool merge(halves *h, double *merged) {
    size_t total = 0;
    for (int part = 0; part < h->p.part_count; part++) {
        const size_t own = (size_t)nb_min(h->count, h->found[part]);
        memcpy(merged + total, h->spans[part].values, own * sizeof *merged);
        total += own;
    }
    qsort(merged, total, sizeof *merged, doubles_ascending);
    h->last = merged[h->count - 1];
    const double slack = pencil_goal(&h->p, h->last) / 8;
    bool is_complete = true;
    for (int part = 0; part < h->p.part_count; part++) {
        const span *s = &h->spans[part];
        const int found = h->found[part];
        const bool may_have_more = s->count == found
                                       ? s->beyond < h->last + slack
                                       : fmax(s->beyond, s->values[found - 1]) < h->last - slack;
        if (found < h->count && may_have_more) {
            h->wanted[part] = (int)nb_min(h->count, 2 * found + 2);
            is_complete = false;
        }
    }
    return is_complete;
}

static double rough_error(const halves *h, double value) {
    return 2 * pencil_rounding(&h->p, value);
}

/* A value keeps the error of doubles unless it gets a smaller one. */
static nb_status sharpen_part(void *context, int64_t part, pool *scratch, nb_error *error) {
    (void)scratch;
    const halves *h = context;
    const span *s = &h->spans[part];
    int needed = 0;
    bool is_in_reach = h->aim.has_vectors;
    for (; needed < s->count && s->values[needed] <= h->last + rough_error(h, h->last); needed++) {
        is_in_reach = is_in_reach || isfinite(aim_at(&h->aim, s->origin + s->values[needed]));
    }
    const int sharp = needed > 0 && is_in_reach ? s->count : 0;
    if (sharp > 0) {
        NB_TRY(digits_find(s, &h->aim, needed, h->pairs[part], &h->made->memory[part], error));
    }
    for (int k = 0; k < h->found[part]; k++) {
        const double rough = rough_error(h, s->values[k]);
        if (k >= sharp || !(h->pairs[part][k].error < rough)) {
            h->pairs[part][k] =
                (eigenpair){.value = s->origin + s->values[k], .error = rough, .part = (int)part};
        }
    }
    return NB_OK;
}

/* Eigenvalue i of the whole lies between the i-th of all lower bounds and the i-th of all upper
 * ones. */
static nb_status interleave(const halves *h, pool *memory, nb_error *error) {
    const size_t total = (size_t)h->found[0] + (size_t)h->found[1];
    eigenpair *pairs = h->pairs[0];
    nb_real *lower = pool_take(memory, (int64_t)total + 1, sizeof *lower);
    nb_real *upper = pool_take(memory, (int64_t)total, sizeof *upper);
    NB_TRY(pool_status(memory, error));
    nb_real unfound = INFINITY;
    for (int part = 0; part < h->p.part_count; part++) {
        const eigenpair *last = &h->pairs[part][h->found[part] - 1];
        unfound = fminq(unfound, fmaxq(last->value - last->error,
                                       (nb_real)h->spans[part].origin + h->spans[part].beyond));
    }
    for (size_t i = 0; i < total; i++) {
        lower[i] = fminq(unfound, pairs[i].value - pairs[i].error);
        upper[i] = pairs[i].value + pairs[i].error;
    }
    lower[total] = unfound;
    qsort(pairs, total, sizeof *pairs, nb_ascending);
    qsort(lower, total, sizeof *lower, nb_ascending);
    qsort(upper, total, sizeof *upper, nb_ascending);
    for (int i = 0; i < h->count; i++) {
        pairs[i].error = (double)fmaxq(pairs[i].value - lower[i], upper[i] - pairs[i].value);
    }
    pairs[h->count] = (eigenpair){.value = lower[h->count]};
    h->made->count = h->count;
    h->made->pairs = pairs;
    return NB_OK;
}

static nb_status sharpen(halves *h, pool *memory, nb_error *error) {
    h->pairs[0] = pool_take(h->made->memory, h->found[0] + h->found[1] + 1, sizeof(eigenpair));
    NB_TRY(pool_status(h->made->memory, error));
    h->pairs[1] = h->pairs[0] + h->found[0];
    NB_TRY(each(h->p.host, 0, h->p.part_count, sharpen_part, h, error));
    return interleave(h, memory, error);
}

static nb_status solve(halves *h, pencil *p, double sign, pool *memory, nb_error *error) {
    double *merged = pool_doubles(memory, h->count, 2);
    /* Measured from the end, close values keep the digits that tell their vectors apart. */
    double origin = INFINITY;
    for (int64_t j = 0; j < p->f[0].order; j++) {
        origin = fmin(origin, sign * pencil_quotient(p, 0, j));
    }
    for (int part = 0; part < 2; part++) {
        h->rows[part] = pool_take(memory, p->f[0].order, sizeof(int64_t));
        h->spans[part] =
            (span){.p = &h->p, .sign = sign, .origin = origin, .part = part, .rows = h->rows[part]};
        NB_TRY(form_combine(sign, &p->f[part], origin, pencil_g(p, part), memory, &h->p.f[part],
                            error));
    }
    NB_TRY(each(p->host, 0, p->part_count, rank_rows, h, error));
    allot(h);
    do {
        NB_TRY(each(p->host, 0, p->part_count, search_part, h, error));
        if (h->found[0] < h->wanted[0] || h->found[1] < h->wanted[1]) {
            return NB_OK;
        }
    } while (!merge(h, merged));
    for (int i = 0; i < h->count; i++) {
        p->values[sign > 0 ? i : p->n - 1 - i] = sign * (origin + merged[i]);
    }
    return h->aim.share > 0 ? sharpen(h, memory, error) : NB_OK;
}

nb_status end_solve(pencil *p, bool at_top, int count, aim a, end *made, nb_error *error) {
    halves h = {.p = *p, .aim = a, .count = count, .made = made};
    pool memory = {0};
    const nb_status status = solve(&h, p, at_top ? -1 : 1, &memory, error);
    pool_drain(&h.of_spans[0]);
    pool_drain(&h.of_spans[1]);
    pool_drain(&memory);
    return status;
}

void end_free(end *e) {
    pool_drain(&e->memory[0]);
    pool_drain(&e->memory[1]);
}
