/* OpenBLAS's own threads, beside OpenMP's. */
#ifndef NB_BASE_BLAS_H
#define NB_BASE_BLAS_H

/* Between these two, BLAS uses one thread, since it rounds differently for each thread count. They
 * may nest, across threads too. */
void nb_blas_hold(void);
void nb_blas_release(void);

/* For a program that is the only user of OpenBLAS. It sets the thread count, unless that is 0, and
 * from then on stops idle BLAS threads, which otherwise spin for a while and take OpenMP's cores.
 */
void nb_blas_take_charge(int threads);

#endif
