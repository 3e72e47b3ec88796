#include "fourier.h"

#include <fftw3.h>
#include <string.h>

/* Two plugins, and the program that loads them, share FFTW's planner. */
__attribute__((constructor)) static void guard_planner(void) {
    fftw_make_planner_thread_safe();
}

nb_status fourier_open(fourier *f, int64_t length, nb_error *error) {
    *f = (fourier){length, fftw_malloc((size_t)length * sizeof *f->values), NULL};
    if (f->values != NULL) {
        memset(f->values, 0, (size_t)length * sizeof *f->values);
        f->plan = fftw_plan_dft_1d((int)length, f->values, f->values, FFTW_FORWARD, FFTW_ESTIMATE);
    }
    return f->plan != NULL ? NB_OK : NB_OUT_OF_MEMORY(error);
}

void fourier_run(const fourier *f) {
    fftw_execute(f->plan);
}

void fourier_close(fourier *f) {
    fftw_destroy_plan(f->plan);
    fftw_free(f->values);
    *f = (fourier){0};
}

int64_t fourier_quick_length(int64_t least) {
    int64_t best = INT64_MAX;
    for (int64_t fives = 1; fives < 5 * least; fives *= 5) {
        for (int64_t odd = fives; odd <= 9 * fives; odd *= 3) {
            int64_t length = odd;
            while (length < least) {
                length *= 2;
            }
            best = nb_min(best, length);
        }
    }
    return best;
}
