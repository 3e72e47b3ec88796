#ifndef NB_MATHS_BOX_H
#define NB_MATHS_BOX_H

#include <nasbench/plugin.h>

#include <quadmath.h>

/* At least the largest modulus in it; infinite if it is not finite. */
static inline nb_real nb_box_size(nb_box box) {
    const nb_real size =
        fabsq(box.middle.re) + fabsq(box.middle.im) + box.radius.re + box.radius.im;
    return finiteq(size) ? size : __builtin_inf();
}

static inline __complex128 nb_complex_number(nb_real re, nb_real im) {
    __complex128 z = re;
    __imag__ z = im;
    return z;
}

#endif
