/* cc extremes.c $(pkg-config --cflags --libs nasbench) -o extremes */
#include <nasbench/nasbench.h>

#include <stdio.h>

int main(void) {
    const int64_t n = 1000000000000;
    nasbench_plan *plan = NULL;
    nasbench_error error;
    double smallest[3];
    if (nasbench_plan_create("fl:3", n, NULL, &plan, &error) != NASBENCH_OK ||
        nasbench_fill(plan, 1, 3, smallest, &error) != NASBENCH_OK) {
        fprintf(stderr, "%s\n", error.message);
        nasbench_plan_free(plan);
        return 1;
    }
    if (!nasbench_is_accurate(plan)) {
        fprintf(stderr, "%s\n", nasbench_describe(plan));
    }
    printf("%.17g\n%.17g\n%.17g\n", smallest[0], smallest[1], smallest[2]);
    nasbench_plan_free(plan);
    return 0;
}
