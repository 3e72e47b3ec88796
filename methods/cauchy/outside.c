#include "outside.h"

#include <math.h>

static mass joined(mass a, mass b) {
    const double weight = a.weight + b.weight;
    if (a.weight == 0 || b.weight == 0) {
        return a.weight == 0 ? b : a;
    }
    const double apart = b.ratio - a.ratio;
    return (mass){weight, (a.weight * a.ratio + b.weight * b.ratio) / weight,
                  a.rest + b.rest + apart * apart * a.weight * (b.weight / weight)};
}

const mass *outside_masses(const form *f, pool *memory) {
    mass *masses = pool_take(memory, 2 * f->order, sizeof *masses);
    for (int64_t at = 2 * f->order - 1; masses != NULL && at > 0; at--) {
        const int64_t j = at - f->order;
        masses[at] = j >= 0 ? (mass){f->s[j] * f->s[j], f->g[j] / f->s[j], 0}
                            : joined(masses[2 * at], masses[2 * at + 1]);
    }
    return masses;
}

/* The rows may wrap around the end. */
mass mass_of(const form *f, const mass *masses, int64_t first, int64_t count) {
    first = (first + f->order) % f->order;
    const int64_t wrapped = nb_max(0, first + count - f->order);
    mass sum = wrapped > 0 ? mass_of(f, masses, 0, wrapped) : (mass){0, 0, 0};
    for (int64_t low = first + f->order, high = low + count - wrapped; low < high;
         low /= 2, high /= 2) {
        sum = low % 2 == 1 ? joined(sum, masses[low++]) : sum;
        sum = high % 2 == 1 ? joined(sum, masses[--high]) : sum;
    }
    return sum;
}

int outside_samples(const form *f, const mass *masses, int64_t first, int64_t count, double density,
                    sample *samples) {
    /* Fourier's frequencies lie on a circle. */
    const int64_t others = f->order - count;
    const int64_t before = f->mirror > 0 ? first : others / 2;
    int found = 0;
    for (int side = 0; side < 2; side++) {
        const int64_t length = side == 0 ? before : others - before;
        for (int64_t last = 1, distance = 1; distance <= length; found++) {
            const double stride =
                density *
                fmin(2 * (double)length, (double)distance * (1 + (double)distance / (double)count));
            const int64_t next = nb_min(length, distance + 1 + (int64_t)stride);
            if (samples != NULL) {
                const int64_t column = side == 0 ? first - distance : first + count - 1 + distance;
                samples[found] =
                    (sample){(column + f->order) % f->order,
                             mass_of(f, masses, side == 0 ? first - next : first + count - 1 + last,
                                     next - last + 1)};
            }
            last = distance;
            distance = nb_max(next, distance + 1);
        }
    }
    return found;
}
