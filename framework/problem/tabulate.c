#include "problem/tabulate.h"

#include "problem/function.h"

#include <quadmath.h>

nb_status nb_tabulate_symbol(nb_session *session, const char *spec, int64_t n, size_t count,
                             const double *theta, double (*derivatives)[3], nb_error *error) {
    nb_open_symbol symbol;
    nb_function function = {0};
    nb_status status = nb_symbol_open(session, (nb_source){.spec = spec}, &symbol, error);
    if (status == NB_OK) {
        status = nb_function_init(&function, &symbol, n, error);
    }
    /* In binary128, central differences with this step are right to double precision. */
    const nb_real step = 0x1p-29;
    for (size_t i = 0; status == NB_OK && i < count; i++) {
        nb_real f[3];
        for (int k = 0; k < 3; k++) {
            const nb_real folded = fabsq(remainderq(theta[i] + (k - 1) * step, 2 * NB_PI));
            f[k] = nb_function_ratio(&function, NULL, (nb_angle){false, folded});
        }
        derivatives[i][0] = (double)f[1];
        derivatives[i][1] = (double)((f[2] - f[0]) / (2 * step));
        derivatives[i][2] = (double)((f[2] - 2 * f[1] + f[0]) / (step * step));
    }
    nb_function_clear(&function);
    nb_symbol_close(&symbol);
    return status;
}
