#include "update.h"

#include "secular.h"

#include <cblas.h>
#include <math.h>

nb_status spectrum_open(spectrum *s, int64_t count, int width, pool *memory, nb_error *error) {
    *s = (spectrum){.count = count, .stride = padded(width), .width = width, .memory = memory};
    s->store = pool_doubles(memory, 2 * count, s->stride);
    s->lines = pool_take(memory, count, sizeof *s->lines);
    s->aside = pool_take(memory, count, sizeof *s->aside);
    return pool_status(memory, error);
}

/* Merges the first lines with those that are set aside, from the back. */
static void bring_back(const spectrum *s, int64_t in_place) {
    for (int64_t aside = s->count - in_place, to = s->count - 1; aside > 0; to--) {
        const bool stays = in_place > 0 && s->lines[in_place - 1].value > s->aside[aside - 1].value;
        s->lines[to] = stays ? s->lines[--in_place] : s->aside[--aside];
    }
}

void spectrum_interleave(const spectrum *s, const double *values, int64_t middle) {
    for (int64_t j = 0; j < s->count; j++) {
        *(j < middle ? &s->lines[j] : &s->aside[j - middle]) =
            (line){values[j], s->store + j * s->stride};
    }
    bring_back(s, middle);
}

/* A rotation moves a value past few others. */
static void set_aside(const spectrum *s, int64_t *count, line l) {
    int64_t place = (*count)++;
    for (; place > 0 && s->aside[place - 1].value > l.value; place--) {
        s->aside[place] = s->aside[place - 1];
    }
    s->aside[place] = l;
}

/* Rotates all of z into the second line, if what that puts beside the diagonal is negligible.
 * *dropped is the sum of its squares, along a chain of such rotations. */
static bool rotate_away(line *first, line *second, int width, double tolerance, double *dropped) {
    const double a = first->row[width - 1];
    const double b = second->row[width - 1];
    const double square = a * a + b * b;
    const double apart = second->value - first->value;
    const double beside = apart * a * b / square;
    *dropped += beside * beside;
    if (apart > 2 * tolerance && *dropped > 4 * tolerance * tolerance) {
        *dropped = 0;
        return false;
    }
    cblas_drot(width, first->row, 1, second->row, 1, b / sqrt(square), -a / sqrt(square));
    first->value += apart * (a * a / square);
    second->value -= apart * (a * a / square);
    return true;
}

/* The entries of z up to this size have, all together, no more than twice the given length. */
static double negligible_entry(const spectrum *s, double length) {
    double most = 4 * length;
    double square = INFINITY;
    while (square > 4 * length * length) {
        most /= 4;
        square = 0;
        for (int64_t j = 0; j < s->count; j++) {
            const double entry = s->lines[j].row[s->width - 1];
            square += fabs(entry) <= most ? entry * entry : 0;
        }
    }
    return most;
}

/* Leaves the lines that the update moves at the front, and returns their number. */
static int64_t deflate(const spectrum *s, double norm, double tolerance) {
    int64_t active = 0;
    int64_t aside = 0;
    const double negligible = negligible_entry(s, tolerance / norm);
    double dropped = 0;
    for (int64_t j = 0; j < s->count; j++) {
        line l = s->lines[j];
        if (fabs(l.row[s->width - 1]) <= negligible) {
            set_aside(s, &aside, l);
            continue;
        }
        if (active > 0 && rotate_away(&s->lines[active - 1], &l, s->width, tolerance, &dropped)) {
            set_aside(s, &aside, s->lines[--active]);
        }
        s->lines[active++] = l;
    }
    return active;
}

static nb_status update_once(spectrum *s, secular *e, double tolerance, nb_error *error) {
    double square = 0;
    for (int64_t j = 0; j < s->count; j++) {
        square += s->lines[j].row[s->width - 1] * s->lines[j].row[s->width - 1];
    }
    const int64_t active = deflate(s, sqrt(square), tolerance);
    const int64_t half = s->count * s->stride;
    s->width--;
    for (int64_t j = 0; j < active; j++) {
        double *row = e->from[j] = s->lines[j].row;
        e->to[j] = row - s->store < half ? row + half : row - half;
        e->poles[j] = s->lines[j].value;
        e->z[j] = row[s->width];
    }
    if (active > 0) {
        /* The last root is at most |z|^2 beyond its pole. */
        e->poles[active] = e->poles[active - 1] + 4 * square;
        NB_TRY(secular_solve(e, (int)active, s->width, error));
    }
    for (int64_t j = 0; j < active; j++) {
        s->lines[j] = (line){e->origins[j] + e->offsets[j], e->to[j]};
    }
    bring_back(s, active);
    return NB_OK;
}

nb_status spectrum_update(const nb_host *host, spectrum *s, int updates, double tolerance,
                          nb_error *error) {
    secular e;
    nb_status status = secular_open(&e, host, s->count, s->memory, error);
    for (int i = 0; status == NB_OK && i < updates; i++) {
        status = update_once(s, &e, tolerance, error);
    }
    field_close(&e.field);
    return status;
}
