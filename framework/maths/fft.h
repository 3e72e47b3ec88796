/* The real FFT in binary128. */
#ifndef NB_MATHS_FFT_H
#define NB_MATHS_FFT_H

#include <nasbench/plugin.h>

typedef struct nb_fft {
    nb_real *input;     /* 2 half values, zero at first */
    nb_complex *output; /* k = 0..half: sum_p input_p exp(-i pi k p / half) */
    void *plan;
} nb_fft;

/* False if memory runs out. Whatever the outcome, the caller closes it. */
bool nb_fft_open(nb_fft *fft, int half);
void nb_fft_run(const nb_fft *fft);
void nb_fft_close(nb_fft *fft);
const char *nb_fft_version(void);

#endif
