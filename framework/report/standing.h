/* Suites merged into one grid of problems and methods, and the methods ranked. */
#ifndef NB_REPORT_STANDING_H
#define NB_REPORT_STANDING_H

#include "sweep/suite.h"

#include <math.h>

/* What two results are compared by, in this order. */
typedef enum nb_criterion {
    NB_BY_DIGITS,
    NB_BY_DIGITS_OF_LARGEST,
    NB_BY_TIME,
    NB_CRITERIA
} nb_criterion;

typedef struct nb_entry {
    const nb_suite_row *row;   /* null if the method was not run on the problem */
    bool is_best[NB_CRITERIA]; /* by time, it is the winner: the quickest of the most accurate */
} nb_entry;

/* A method at one level. */
typedef struct nb_contender {
    const nb_suite_row *first;
    char *label;       /* with the level, if the method is there at another too */
    nb_entry *entries; /* by problem */
    double score;      /* the share of its comparisons that it won; NaN if it had none */
} nb_contender;

/* Borrows the suites' rows. */
typedef struct nb_standing {
    const nb_suite_row **problems; /* a row of each, in the order of the standard suite */
    nb_contender *contenders;      /* the best first */
    size_t problem_count, contender_count;
    size_t replaced; /* rows that gave way to a later one */
    int full_digits; /* more than these count for nothing */
} nb_standing;

/* Refuses suites that cannot be compared. The caller frees the standing, whatever the outcome. */
nb_status nb_standing_of(const nb_suite_results *suites, size_t count, nb_standing *standing,
                         nb_error *error);
void nb_standing_free(nb_standing *standing);

static inline bool nb_is_solved(const nb_entry *entry) {
    return entry->row != NULL && entry->row->status == NB_ROW_OK;
}

/* To one decimal, and never more than there are. */
static inline double nb_shown_digits(double digits) {
    return floor(10 * digits) / 10;
}

/* NaN if it is not known. */
static inline double nb_figure_by(const nb_suite_row *row, nb_criterion criterion) {
    const double figures[] = {row->digits, row->digits_of_largest, row->seconds};
    return figures[criterion];
}

#endif
