#include "spelling.h"

#include "formula.h"

void spelling_read(tile_entry entry, acb_t ball) {
    nb_complex unused;
    const char *imaginary = NULL;
    const char *end =
        entry.spelling != NULL ? nb_scan_complex(entry.spelling, &unused, &imaginary) : NULL;
    nb_ball_set(acb_realref(ball), entry.value.re, 0);
    nb_ball_set(acb_imagref(ball), entry.value.im, 0);
    if (end != NULL && strchr(",:\r", *end) != NULL) {
        if (entry.value.re != 0) {
            nb_scan_ball(entry.spelling, NB_EXACT_BITS, acb_realref(ball));
        }
        if (entry.value.im != 0 && imaginary != NULL) {
            nb_scan_ball(imaginary, NB_EXACT_BITS, acb_imagref(ball));
        }
    } else if (entry.spelling != NULL) {
        formula f;
        nb_error ignored;
        if (formula_parse(entry.spelling, &f, &ignored) == NB_OK) {
            arb_set(acb_realref(ball), acb_realref(f.steps->constant));
        }
        formula_free(&f);
    }
}
