/* The boxes of a multipole method on a line, and which of them act on which. A box holds some poles
 * and the root after each, so it reaches to the first pole of the next. */
#ifndef DC_BOXES_H
#define DC_BOXES_H

#include <nasbench/plugin.h>

typedef struct span {
    int first, count;
} span;

typedef struct box {
    span poles;
    int right; /* the left child follows its parent; 0 for a leaf */
    span far;  /* links that act on its nodes */
    span near; /* of a leaf: links that act on its roots */
    double low, width;
    double weight; /* the sum of z^2 */
} box;

typedef struct link {
    int box;
    bool by_nodes; /* or else by its poles, if it is a leaf */
} link;

/* Starts zeroed, and keeps its memory from one layout to the next. */
typedef struct boxes {
    box *items;
    link *links;
    int *waiting;
    int count, depth, link_count, waiting_count;
    int leaf_size, capacities[3];
    bool failed;
    /* The largest |z_S| |z_T| / distance over all that is interpolated, and so about the largest
     * entry of the eigenvectors that comes from there. */
    double strength;
} boxes;

/* What interpolation gains with each node, at least. */
#define BOXES_CONVERGENCE 4.58

/* There are count + 1 poles. */
nb_status boxes_lay_out(boxes *b, const double *poles, const double *z, int count, int leaf_size,
                        nb_error *error);
void boxes_free(boxes *b);

#endif
