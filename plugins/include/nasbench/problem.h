/* What a method is told of the matrix. T_n(f) has the entries a_|i-k|, where
 * f = a_0 + 2 sum a_k cos(k theta). */
#ifndef NASBENCH_PROBLEM_H
#define NASBENCH_PROBLEM_H

#include <nasbench/base.h>

#define NB_DENSE INT64_C(-1)              /* the bandwidth of a matrix that is not banded */
#define NB_LIMIT_ORDER (INT64_C(1) << 62) /* stands for n = infinity */

/* The kinds of problem beyond real symmetric Toeplitz. A method is given only those whose bits are
 * among its flags. A later kind will have a bit of its own, outside NB_ALL_KINDS. */
enum {
    NB_COMPLEX = 0x100,
    NB_BLOCKS = 0x200,
    NB_CORNERS = 0x400,
    NB_ALL_KINDS = NB_COMPLEX | NB_BLOCKS | NB_CORNERS,
    NB_IRREGULAR = 0x800 /* any Hermitian matrix: only its bandwidth is known */
};

/* The matrix T_n(f), or the pencil T_n(f) x = lambda T_n(g) x. The host owns it. */
typedef struct nb_problem {
    uint32_t size;
    bool has_preconditioner;
    bool depends_on_n;
    int64_t bandwidth; /* the larger half-bandwidth of f and g, or NB_DENSE */
    uint32_t kinds;
    int64_t width;        /* of the nodes of its chain; 0 if it has none */
    double entry_seconds; /* the rough time of one entry of the first columns */
} nb_problem;

/* Each question names the kinds that it allows, so a later kind gets no for an answer. */

static inline bool nb_is_toeplitz(const nb_problem *problem) {
    return (problem->kinds & ~(uint32_t)NB_COMPLEX) == 0;
}

static inline bool nb_is_real_toeplitz(const nb_problem *problem) {
    return problem->kinds == 0;
}

static inline bool nb_is_real_toeplitz_band(const nb_problem *problem) {
    return nb_is_real_toeplitz(problem) && problem->bandwidth != NB_DENSE;
}

static inline bool nb_has_real_entries(const nb_problem *problem) {
    return (problem->kinds & ~(uint32_t)(NB_BLOCKS | NB_CORNERS | NB_IRREGULAR)) == 0;
}

typedef struct nb_complex {
    nb_real re, im;
} nb_complex;

/* The complex numbers whose two parts are each within its radius of the middle's. */
typedef struct nb_box {
    nb_complex middle, radius;
} nb_box;

typedef enum nb_matrix {
    NB_MATRIX_F = 0,
    NB_MATRIX_G = 1 /* the identity if there is no preconditioner */
} nb_matrix;

/* Takes the entries of one column, from the diagonal down. */
typedef void nb_column_visitor(void *context, int64_t column, const nb_complex *entries);

#endif
