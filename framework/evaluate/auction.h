/* `auto`: chooses among the methods that make an offer, and knows none of them. */
#ifndef NB_EVALUATE_AUCTION_H
#define NB_EVALUATE_AUCTION_H

#include "evaluate/attempt.h"

typedef struct nb_auction {
    nb_attempt *attempts;
    size_t count;
    const nb_attempt *chosen;
    double tolerance;
} nb_auction;

/* Tries the quickest that promises enough, and the next if the outcome falls short. If none is
 * enough, the one that falls least short is chosen; null if none applies. The caller drops the
 * attempts and frees them.
 */
nb_status nb_hold_auction(nb_host_problem *problem, const nb_question *question,
                          nb_auction *auction, nb_error *error);
/* Adds why each of the methods is out that could have done better than the one chosen, if any. */
void nb_explain_losers(const nb_auction *auction, nb_error *text);

#endif
