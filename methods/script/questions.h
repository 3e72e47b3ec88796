/* Answers what an outside program asks about its problem. */
#ifndef SCRIPT_QUESTIONS_H
#define SCRIPT_QUESTIONS_H

#include "line.h"

#include <nasbench/timing.h>
#include <nasbench/values.h>

typedef struct oracle {
    const nb_values *values;
    const nb_clock *clock;
    /* f and g, at the n for which each was last asked. */
    nb_symbol_values *symbols[2];
    int64_t orders[2];
} oracle;

nb_status oracle_open(oracle *o, const nb_host *host, nb_error *error);
void oracle_close(oracle *o);
/* A question that has no answer is refused over the line. This fails only if the text is no
 * question, or the line is lost. */
nb_status answer_question(oracle *o, const nb_job *job, line *l, const char *text, nb_error *error);

#endif
