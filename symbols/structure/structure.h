/* The one place that recognises how a matrix repeats. */
#ifndef STRUCTURE_STRUCTURE_H
#define STRUCTURE_STRUCTURE_H

#include "matrix.h"

typedef enum structure_kind {
    STRUCTURE_NONE,
    STRUCTURE_TOEPLITZ, /* of numbers or of blocks */
    STRUCTURE_BAND,     /* with a period, apart from its corners */
    STRUCTURE_RING,     /* the same, and its ends are joined */
    STRUCTURE_DENSE_BLOCKS
} structure_kind;

typedef struct structure {
    structure_kind kind;
    nb_real largest_gap;  /* between entries that count as equal */
    nb_real norm_of_gaps; /* of a Toeplitz matrix */
    nb_pattern pattern;   /* of one that repeats: its period, corners, residue and seam */
    int64_t bandwidth;    /* outside those */
    bool wraps;           /* a ring has no defect, and then its seam is left out */
} structure;

/* Makes a copy of the matrix the symbol's state, by the best structure that it has. A sample is
 * stretched only if it shows where its band ends. Otherwise a Toeplitz matrix is padded with zeros.
 */
nb_status structure_keep(const nb_host *host, matrix m, bool is_sample,
                         nb_symbol_instance *instance, nb_error *error);

#endif
