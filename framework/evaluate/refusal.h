#ifndef NB_EVALUATE_REFUSAL_H
#define NB_EVALUATE_REFUSAL_H

#include "evaluate/auction.h"

/* Words why an auction has chosen nothing: the reason that matters, the way out, and then each
 * method's own. */
nb_status nb_refuse(nb_host_problem *problem, const nb_question *question,
                    const nb_auction *auction, nb_error *error);

#endif
