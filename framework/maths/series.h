/* A long cosine series as a table of Taylor polynomials, so that a value costs the same however
 * many terms there are. */
#ifndef NB_MATHS_SERIES_H
#define NB_MATHS_SERIES_H

#include <nasbench/plugin.h>

typedef struct nb_series_table nb_series_table;

/* Null if memory runs out. Freed with free. */
nb_series_table *nb_series_table_new(const nb_real *a, int terms);
/* a_0 + 2 sum a_k cos(k theta), for theta in [0, pi] */
nb_real nb_series_value(const nb_series_table *table, nb_real theta);
/* The same at a complex angle, at most 2 / terms from that interval. */
nb_complex nb_series_complex_value(const nb_series_table *table, nb_complex theta);

#endif
