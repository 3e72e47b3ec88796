/* The work of one worker: the rows of one method on one symbol. */
#ifndef NB_SWEEP_WORKER_H
#define NB_SWEEP_WORKER_H

#include "sweep/grid.h"
#include "sweep/truth.h"

typedef struct nb_assignment {
    const nb_grid *grid;
    const char *symbol;
    const nb_grid_method *method;
    /* By size, then level. Those with a reason are settled, and are left alone. */
    nb_record *rows;
    size_t row_count;
    size_t rows_before; /* in the whole sweep */
} nb_assignment;

typedef enum nb_stage {
    NB_STAGE_PREPARING,
    NB_STAGE_REFERENCE,
    NB_STAGE_MEASURING,
    NB_STAGE_DONE
} nb_stage;

/* Sent as each stage of a row begins. The verdict and the outcome come with the last. */
typedef struct nb_report {
    size_t row;
    nb_stage stage;
    nb_verdict verdict;
    nb_outcome outcome;
} nb_report;

static inline bool nb_is_settled(const nb_record *row) {
    return row->reason != NULL;
}

void nb_work_on(const nb_assignment *assignment);

#endif
