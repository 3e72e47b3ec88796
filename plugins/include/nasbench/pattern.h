/* An extension for symbols whose matrix is complex, made of blocks, or changed at the corners. */
#ifndef NASBENCH_PATTERN_H
#define NASBENCH_PATTERN_H

#include <nasbench/symbol.h>

#define NB_PATTERNED "nasbench.patterned"

/* The host presets this to a real symmetric Toeplitz matrix, of any order. */
typedef struct nb_pattern {
    uint32_t size;
    /* NB_COMPLEX, with NB_BLOCKS and NB_CORNERS or with NB_IRREGULAR. With none, nb_symbol
     * describes the matrix as usual. */
    uint32_t kinds;
    int64_t period; /* the size of a block */
    int64_t reach;  /* how many blocks below the diagonal are not zero; or NB_DENSE */
    /* The orders of the squares at the top left and the bottom right that break the pattern. */
    int64_t corners[2];
    int64_t residue; /* what n must be, modulo the period; negative for any n */
    /* A ring has entries of its own where n - (row - column) is at most this. They are beyond the
     * bandwidth, and count as NB_CORNERS unless the matrix is irregular. */
    int64_t seam;
} nb_pattern;

/* With it, a symbol needs neither value nor coefficients. nb_symbol_instance.bandwidth counts
 * single entries, and covers the corners. */
typedef struct nb_patterned {
    uint32_t size;
    void (*describe)(const void *state, nb_pattern *pattern);
    /* The entry at 0 <= column <= row < n, within the bandwidth or the seam, as the sum of `parts`
     * numbers. They start as zeros, and each adds 112 bits to those before it. */
    void (*entry)(const void *state, int64_t n, int64_t row, int64_t column, int parts,
                  nb_complex *expansion);
} nb_patterned;

#endif
