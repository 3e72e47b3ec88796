/* One period on, a mode's window x becomes z x. That is a pencil A x = z B x, whose z may be 0 or
 * infinite, so the Schur form is that of (A - sigma B)^-1 B, with the eigenvalues 1/(z - sigma). */
#include "modes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum fate {
    DECAYS_RIGHT = RIGHT,
    DECAYS_LEFT = LEFT,
    TRAVELS
} fate;

typedef struct workspace {
    int order;
    number t[MAX_WINDOW * MAX_WINDOW], z[MAX_WINDOW * MAX_WINDOW];
    number pencil[2 * MAX_WINDOW * MAX_WINDOW];
    number coupling[MAX_WIDTH][MAX_WIDTH]; /* of the first node to the second */
    fate fates[MAX_WINDOW];
    number windows[MAX_WIDTH][MAX_WINDOW];
} workspace;

/* Modes this close in z are one repeated mode. */
static const double coincident = 1e-44;

static number sigma(void) {
    return number_of(0.2871, 0.3719);
}

static void build_pencil(const nb_chain *chain, nb_real level, workspace *w) {
    const int n = w->order;
    const int width = chain->width;
    const int period = chain->period;
    const nb_real scale = 1 / (1 + fabsq(level));
    memset(w->pencil, 0, (size_t)(2 * n * n) * sizeof *w->pencil);
    for (int i = 0; i < width * width; i++) {
        w->coupling[i / width][i % width] =
            scale *
            model_entry(chain, level, chain->head + i / width, chain->head + width + i % width);
    }
    for (int i = 0; i < n; i++) {
        number *a = &w->pencil[(size_t)(i * 2 * n)];
        number *b = a + n;
        const int row = i - (n - period);
        if (row < 0) {
            a[i + period] = b[i] = 1;
        }
        for (int c = 0; row >= 0 && c < n; c++) {
            a[c] = scale * model_entry(chain, level, chain->head + width + row, chain->head + c);
            b[c] = c >= n - period ? -w->coupling[row][c - (n - period)] : 0;
        }
        for (int c = 0; c < n; c++) {
            a[c] -= sigma() * b[c];
        }
    }
    solve_in_place(n, 2 * n, w->pencil);
    for (int i = 0; i < n * n; i++) {
        w->t[i] = w->pencil[i / n * 2 * n + n + i % n];
    }
}

/* i (x1* H y2 - x2* H* y1), with the sign that makes it positive in this direction. */
static number flux(const workspace *w, int direction, const number *x, const number *y) {
    const int width = w->order / 2;
    number sum = 0;
    for (int i = 0; i < width; i++) {
        for (int k = 0; k < width; k++) {
            if (w->coupling[i][k] != 0) {
                sum += conjugate(x[i]) * w->coupling[i][k] * y[width + k] -
                       conjugate(x[width + k] * w->coupling[i][k]) * y[i];
            }
        }
    }
    return sum * number_of(0, direction == RIGHT ? 1 : -1);
}

static void find_window(const workspace *w, int place, number *window) {
    const int n = w->order;
    number y[MAX_WINDOW];
    y[place] = 1;
    for (int i = place - 1; i >= 0; i--) {
        const number gap = w->t[place * n + place] - w->t[i * n + i];
        y[i] = 0;
        for (int k = i + 1; k <= place && squared(gap) > coincident; k++) {
            y[i] += w->t[i * n + k] * y[k];
        }
        y[i] = squared(gap) > coincident ? y[i] * conjugate(gap) / squared(gap) : 0;
    }
    for (int i = 0; i < n; i++) {
        window[i] = 0;
        for (int k = 0; k <= place; k++) {
            window[i] += w->z[i * n + k] * y[k];
        }
    }
}

static bool find_travelling(const nb_chain *chain, workspace *w, modes *found) {
    const int n = w->order;
    int counts[2] = {0, 0};
    int decaying[2] = {0, 0};
    for (int place = 0; place < n; place++) {
        const number mu = w->t[place * n + place];
        const nb_real ratio = squared(sigma() * mu + 1) / squared(mu);
        const double growth = log1p((double)(ratio - 1)) / 2;
        w->fates[place] = growth < 0 ? DECAYS_RIGHT : DECAYS_LEFT;
        if (fabs(growth) * (double)periods_across(chain) > 45) {
            decaying[w->fates[place]]++;
            continue;
        }
        number window[MAX_WINDOW];
        find_window(w, place, window);
        const int direction = __real__ flux(w, RIGHT, window, window) > 0 ? RIGHT : LEFT;
        if (!(fabs(growth) < 1e-17) || counts[direction] == n / 2) {
            return false;
        }
        const number z = sigma() + conjugate(mu) / squared(mu);
        w->fates[place] = TRAVELS;
        memcpy(found->windows[direction][counts[direction]], window, (size_t)n * sizeof *window);
        found->factors[direction][counts[direction]++] = direction == RIGHT ? z : conjugate(z);
    }
    found->channels = counts[RIGHT];
    return counts[RIGHT] > 0 && counts[RIGHT] == counts[LEFT] && decaying[RIGHT] == decaying[LEFT];
}

/* The first Schur vectors span the modes of the first eigenvalues, Jordan blocks included. */
static void find_decaying(workspace *w, int direction, modes *found) {
    const int n = w->order;
    for (int place = 0, gathered = 0; place < n; place++) {
        if (w->fates[place] != (fate)direction) {
            continue;
        }
        for (int i = place; i > gathered; i--) {
            swap_in_schur_form(n, w->t, w->z, i - 1);
            w->fates[i] = w->fates[i - 1];
            w->fates[i - 1] = (fate)direction;
        }
        for (int i = 0; i < n; i++) {
            found->windows[direction][found->channels + gathered][i] = w->z[i * n + gathered];
        }
        gathered++;
    }
}

static void add_multiple(int n, number *to, number factor, const number *from) {
    for (int i = 0; i < n; i++) {
        to[i] += factor * from[i];
    }
}

static void make_flux_orthonormal(const workspace *w, int direction, modes *m) {
    for (int c = 0; c < m->channels; c++) {
        number *window = m->windows[direction][c];
        for (int other = 0; other < c; other++) {
            const number *earlier = m->windows[direction][other];
            if (squared(m->factors[direction][c] - m->factors[direction][other]) < 1e-20) {
                add_multiple(w->order, window, -flux(w, direction, earlier, window), earlier);
            }
        }
        const nb_real scale = 1 / sqrtq(__real__ flux(w, direction, window, window));
        for (int i = 0; i < w->order; i++) {
            window[i] *= scale;
        }
    }
}

static number inner(int n, const number *x, const number *y) {
    number sum = 0;
    for (int i = 0; i < n; i++) {
        sum += conjugate(x[i]) * y[i];
    }
    return sum;
}

/* Each mode of the guide takes the closest one left, and is projected on all with its z. */
static void follow(workspace *w, const modes *guide, int direction, modes *m) {
    const int n = w->order;
    const int q = m->channels;
    number factors[MAX_WIDTH];
    number overlaps[MAX_WIDTH][MAX_WIDTH];
    double scores[MAX_WIDTH * MAX_WIDTH] = {0};
    memcpy(factors, m->factors[direction], (size_t)q * sizeof *factors);
    for (int i = 0; i < q; i++) {
        memcpy(w->windows[i], m->windows[direction][i], (size_t)n * sizeof(number));
        const nb_real length = __real__ inner(n, w->windows[i], w->windows[i]);
        for (int c = 0; c < q; c++) {
            const number *wanted = guide->windows[direction][c];
            overlaps[i][c] = inner(n, w->windows[i], wanted);
            scores[i * q + c] =
                (double)(squared(overlaps[i][c]) / length / __real__ inner(n, wanted, wanted));
        }
    }
    for (int taken = 0; taken < q; taken++) {
        int best = 0;
        for (int i = 1; i < q * q; i++) {
            best = scores[i] > scores[best] ? i : best;
        }
        const int c = best % q;
        m->factors[direction][c] = factors[best / q];
        memset(m->windows[direction][c], 0, (size_t)n * sizeof(number));
        for (int i = 0; i < q; i++) {
            scores[i * q + c] = scores[best - c + i] = -1;
            if (squared(factors[i] - factors[best / q]) <= coincident) {
                add_multiple(n, m->windows[direction][c], overlaps[i][c], w->windows[i]);
            }
        }
    }
}

bool find_modes(const nb_chain *chain, nb_real level, const modes *guide, modes *found) {
    workspace *w = malloc(sizeof *w);
    if (w == NULL) {
        return false;
    }
    w->order = 2 * chain->width;
    build_pencil(chain, level, w);
    const bool sound = find_schur_form(w->order, w->t, w->z) && find_travelling(chain, w, found) &&
                       (guide == NULL || guide->channels == found->channels);
    for (int direction = 0; sound && direction < 2; direction++) {
        find_decaying(w, direction, found);
        make_flux_orthonormal(w, direction, found);
        if (guide != NULL) {
            follow(w, guide, direction, found);
            make_flux_orthonormal(w, direction, found);
        }
    }
    free(w);
    return sound;
}
