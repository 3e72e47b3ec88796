/* The records that belong in one table: one symbol, measured in one way, from any number of runs.
 */
#ifndef NB_REPORT_GROUP_H
#define NB_REPORT_GROUP_H

#include "sweep/results.h"

/* One method at one level, by ascending n. */
typedef struct nb_line {
    char *label; /* the method, and the run's number if several runs have the same row */
    int k;
    size_t rank; /* of the label's first appearance */
    const nb_record **records;
    size_t count;
} nb_line;

typedef struct nb_group {
    const nb_results *settings;
    const char *symbol;
    nb_line *lines; /* by level, with 0 last */
    size_t line_count;
    int64_t *sizes; /* ascending */
    size_t size_count;
} nb_group;

/* The groups point into the runs. */
nb_group *nb_group_records(const nb_results *runs, size_t run_count, size_t *group_count);
void nb_groups_free(nb_group *groups, size_t count);
/* Null if the line has no record of that size. */
const nb_record *nb_line_record(const nb_line *line, int64_t n);
/* "j = 1..n", or what --index and --window leave of it. The caller frees it. */
char *nb_range_name(const nb_results *settings);
/* "fl:2", or "fl:2 over band:3,1", shortened. The caller frees it. */
char *nb_problem_name(const char *symbol, const char *precond);

#endif
