/* Prints the largest eigenvalue of a pencil, through each field and function of the library. */
#include <nasbench/nasbench.h>

#include <stdio.h>

int main(void) {
    nasbench_options options = NASBENCH_OPTIONS_INIT;
    options.method = "exact";
    options.precond = "band:2";
    options.index = "n";
    options.threads = 1;
    options.quad = 1;
    nasbench_plan *plan = NULL;
    nasbench_error error;
    double narrow = 0;
    __extension__ __float128 wide = 0;
    const int failed = nasbench_plan_create("fl:1", 2, &options, &plan, &error) ||
                       nasbench_fill(plan, 2, 1, &narrow, &error) ||
                       nasbench_fill_quad(plan, 2, 1, &wide, &error);
    if (!failed) {
        printf("%g %g %d %d %.12s\n", narrow, (double)wide, nasbench_is_accurate(plan) != 0,
               nasbench_error_estimate(plan) < 1e-24, nasbench_describe(plan));
    }
    nasbench_plan_free(plan);
    return failed;
}
