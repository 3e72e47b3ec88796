/* What PHASE will cost and reach, before it has solved anything. */
#ifndef PHASE_OFFER_H
#define PHASE_OFFER_H

#include <nasbench/plugin.h>

nb_status make_offer(const nb_job *job, nb_offer *offer, nb_error *error);
/* nb_method.cost */
nb_status offered_cost(const nb_job *job, double *seconds, nb_error *error);

#endif
