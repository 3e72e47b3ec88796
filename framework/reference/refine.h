#ifndef NB_REFERENCE_REFINE_H
#define NB_REFERENCE_REFINE_H

#include "reference/sliced.h"

/* The error that is aimed at in an eigenvalue is absolute + relative |lambda|. */
typedef struct nb_aim {
    double absolute, relative;
} nb_aim;

typedef struct nb_conditioning {
    double error;         /* that the conditioning of B adds */
    double magnification; /* of an error in A: the square of the longest eigenvector */
    double skew;          /* how far LAPACK's V^T B V may be from the identity */
} nb_conditioning;

typedef struct nb_refined {
    nb_real *values; /* ascending, to within their error */
    double *vectors; /* null unless they are wanted; their error is that of a value over its gap */
    nb_conditioning conditioning;
    int largest_cluster; /* in which the vectors are only as orthogonal as LAPACK's */
    bool is_started;     /* it has LAPACK's values and vectors, from an aim that was infinite */
} nb_refined;

nb_status nb_refine(const nb_dense_pencil *pencil, nb_aim aim, nb_refined *found, nb_error *error);

#endif
