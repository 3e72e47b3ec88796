#include "vectors/mend.h"

#include "common/accuracy.h"
#include "common/costs.h"
#include "problem/problem.h"
#include "vectors/of_chain.h"
#include "vectors/ties.h"

#include <math.h>
#include <stdlib.h>

typedef struct mending {
    const nb_problem *problem;
    int64_t n;
    nb_wanted_vector *wanted;
    const nb_vector_set *set;
    nb_vector_set few;
    int64_t *indices; /* of the few */
} mending;

static bool is_in_doubt(const nb_wanted_vector *wanted) {
    return wanted->own_angle >= ORTHONORMAL_TO;
}

static nb_status redo(mending *m, nb_error *error) {
    const int64_t length = m->n * nb_doubles_in_entry(nb_view_of(m->problem)->problem);
    m->few.vectors = calloc((size_t)(length * m->few.count), sizeof(double));
    if (m->few.vectors == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    NB_TRY(nb_chain_vectors(m->problem, m->n, &m->few, error));
    const double *redone = m->few.vectors;
    for (int64_t column = 0; column < m->set->count; column++) {
        if (is_in_doubt(&m->wanted[column])) {
            memcpy(m->set->vectors + column * length, redone, (size_t)length * sizeof *redone);
            m->wanted[column].own_angle = m->few.error;
            m->wanted[column].input_angle = 0;
            redone += length;
        }
    }
    return NB_OK;
}

static nb_status mend(mending *m, double tolerance, nb_error *error) {
    NB_TRY(nb_split_ties(m->problem, m->n, m->wanted, m->set->count, error));
    bool is_needed = false;
    for (int64_t column = 0; column < m->set->count; column++) {
        if (is_in_doubt(&m->wanted[column])) {
            m->indices[m->few.count++] = m->set->indices[column];
            is_needed =
                is_needed || m->wanted[column].own_angle > fmax(FULL_FOR_VECTORS, tolerance);
        }
    }
    const bool are_few = tolerance == 0 && m->few.count <= 2 * m->problem->width &&
                         has_many_nodes(m->n, m->problem->width);
    double seconds = 0;
    if (m->few.count == 0 || !(is_needed || are_few) ||
        nb_chain_vectors_cost(m->problem, m->n, m->wanted, m->set->count, ORTHONORMAL_TO, &seconds,
                              error) != NB_OK ||
        seconds > (is_needed ? WAIT_FOR_BETTER : WAIT_FOR_BEST_VECTORS)) {
        return NB_OK;
    }
    nb_session_announce(nb_view_of(m->problem)->problem->session, "vectors by doubling", seconds);
    return redo(m, error);
}

nb_status nb_mend_vectors(const nb_problem *problem, int64_t n, double tolerance,
                          nb_wanted_vector *wanted, nb_vector_set *set, int64_t *redone,
                          nb_error *error) {
    mending m = {.problem = problem,
                 .n = n,
                 .wanted = wanted,
                 .set = set,
                 .few = {.size = sizeof m.few, .uncertainty = set->uncertainty},
                 .indices = calloc((size_t)set->count, sizeof(int64_t))};
    m.few.indices = m.indices;
    const nb_status status =
        m.indices != NULL ? mend(&m, tolerance, error) : NB_OUT_OF_MEMORY(error);
    *redone = m.few.vectors != NULL ? m.few.count : 0;
    for (int64_t column = 0; column < set->count; column++) {
        set->error = fmax(set->error, wanted[column].own_angle + wanted[column].input_angle);
    }
    free(m.few.vectors);
    free(m.indices);
    return status;
}
