/* The factor |1 - rho exp(it)|^2 of KMS, AR(1) and ARMA(1,1), for rho however close to 1 or -1. */
#ifndef SYMBOLS_POLE_H
#define SYMBOLS_POLE_H

#include <nasbench/ball.h>
#include <nasbench/extensions.h>

typedef struct pole {
    nb_real rho;
    nb_real gap; /* 1 - |rho|, from all the digits that were given */
} pole;

pole pole_of(const arb_t rho);
/* False unless the text is one number between -1 and 1. */
bool pole_parse(const char *text, pole *p);
/* Makes a copy of the pole the state of a symbol, whose close is then free. */
nb_status pole_keep(pole p, nb_symbol_instance *instance, nb_error *error);

nb_real pole_factor(const pole *p, nb_real theta);
/* f = (constant + slope (2 - 2 cos t)) / factor */
void pole_ratio(const pole *p, nb_real constant, nb_real slope, const acb_t t, slong bits, acb_t f);
/* nb_symbol.phase, for a state that starts with a pole. With it, the phase equation is exact. */
nb_real pole_phase(const void *state, int64_t n, nb_real s);

/* The rho that the other functions stand for, with no rounding. */
void pole_ball(const pole *p, arb_t rho);
/* Sets a_0 and a_1, given rho. */
typedef void pole_start(const arb_t rho, arb_ptr first);
/* nb_rational.expand for the entries a_0, a_1, a_1 rho, a_1 rho^2, ... */
void pole_expand(const pole *p, pole_start *start, int64_t count, int parts, nb_real *a,
                 nb_real *phi);

#endif
