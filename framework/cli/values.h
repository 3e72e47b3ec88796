/* The values of options that several commands share. */
#ifndef NB_CLI_VALUES_H
#define NB_CLI_VALUES_H

#include "cli/command.h"
#include "report/escape.h"
#include "sweep/sweep.h"

/* The first three are the markups of the same value. */
typedef enum nb_format {
    NB_FORMAT_TABLE = NB_PLAIN,
    NB_FORMAT_MARKDOWN = NB_MARKDOWN,
    NB_FORMAT_LATEX = NB_LATEX,
    NB_FORMAT_CSV,
    NB_FORMAT_JSON
} nb_format;

/* A null text leaves the value as it is. */
nb_status nb_read_format(const char *text, nb_format *format, nb_error *error);
nb_status nb_read_precision(const char *text, bool *in_double, nb_error *error);
nb_status nb_read_positive(const char *option, const char *text, double most, double *value,
                           nb_error *error);
nb_status nb_require_problem(const nb_arguments *arguments, nb_error *error);
nb_status nb_read_sweep(const nb_invocation *invocation, nb_sweep *sweep, nb_error *error);

/* Counts the rows of a run by status, and keeps the first reason of each. */
typedef struct nb_tally {
    size_t rows[NB_ROW_TIMEOUT + 1];
    nb_error first_skip, first_fault;
} nb_tally;

void nb_tally_add(nb_tally *tally, nb_row_status status, const char *method, const char *reason);
/* NB_FAILED if a row failed or timed out, NB_NOT_APPLICABLE if all were skipped. */
nb_status nb_tally_status(const nb_tally *tally, nb_error *error);

#endif
