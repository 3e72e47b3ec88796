/* What the two protocols for outside programs share. */
#ifndef CMD_TEXT_H
#define CMD_TEXT_H

#include <nasbench/plugin.h>

enum {
    MAX_ORDER = 100000000 /* the whole spectrum passes through text and is held in memory */
};

/* What the program replied, kept as the plan. */
typedef struct answer {
    double seconds, setup_seconds;
    nb_real eigenvalues[];
} answer;

/* nb_method.evaluate and nb_method.own_seconds, of such a plan. */
nb_status answer_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                          nb_error *error);
double answer_seconds(const nb_job *job);

/* nb_method.cost, of the traffic alone. */
nb_status text_cost(const nb_job *job, double *seconds, nb_error *error);
/* A blank, and then all its digits. */
void write_number(FILE *stream, nb_real number);

typedef void entry_visitor(void *context, nb_matrix which, int64_t row, int64_t column,
                           nb_complex value);
/* Each entry on or below the diagonal that is not zero, counted from 1. */
nb_status visit_entries(const nb_job *job, nb_matrix which, int64_t n, entry_visitor *visit,
                        void *context, nb_error *error);

#endif
