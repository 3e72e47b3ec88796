#include "evaluate/refusal.h"

#include "base/text.h"
#include "common/costs.h"

#include <inttypes.h>

/* True if some method could afford the task for this one eigenvalue. */
static bool can_afford_one(const nb_auction *auction, int64_t index) {
    for (const nb_attempt *attempt = auction->attempts;
         attempt < auction->attempts + auction->count; attempt++) {
        nb_task one = attempt->task;
        const nb_ranges only = {&(nb_range){index, index}, 1, 1};
        one.wanted = 1;
        one.indices = &only;
        nb_offer offer;
        nb_error ignored;
        if (attempt->task.wanted > 1 &&
            nb_binding_offer(&attempt->engine.whole, one, true, &offer, &ignored) == NB_OK &&
            offer.seconds <= WAIT_FOR_ANY) {
            return true;
        }
    }
    return false;
}

/* A method that set to work and gave up knows most; then the quickest that was too slow. */
static const nb_attempt *most_telling(const nb_auction *auction) {
    const nb_attempt *best = NULL;
    for (const nb_attempt *attempt = auction->attempts;
         attempt < auction->attempts + auction->count; attempt++) {
        if (attempt->is_tried) {
            return attempt;
        }
        if (attempt->status == NB_OK &&
            (best == NULL || attempt->offer.seconds < best->offer.seconds)) {
            best = attempt;
        }
    }
    return best;
}

/* What keeps the methods for huge orders out. */
static void explain_size(const nb_problem *problem, const nb_auction *auction, nb_error *error) {
    if (problem->width > 0) {
        nb_append(error, "a band this wide");
    } else {
        nb_append(error, "a matrix that is no narrow band");
    }
    for (const nb_attempt *attempt = auction->attempts;
         attempt < auction->attempts + auction->count && nb_is_real_toeplitz(problem); attempt++) {
        if (attempt->spec.method != NULL &&
            (attempt->spec.method->flags & NB_METHOD_MONOTONE) != 0) {
            nb_append(error, ", and %s", attempt->error.message);
            return;
        }
    }
}

nb_status nb_refuse(nb_host_problem *problem, const nb_question *question,
                    const nb_auction *auction, nb_error *error) {
    for (const nb_attempt *attempt = auction->attempts;
         attempt < auction->attempts + auction->count; attempt++) {
        if (attempt->status == NB_BAD_INPUT || attempt->status == NB_FAILED) {
            *error = attempt->error;
            return attempt->status;
        }
    }
    NB_TRY(nb_problem_validate(problem, question->n, error));
    const nb_attempt *telling = most_telling(auction);
    const bool fewer_help = can_afford_one(auction, question->indices->items[0].first);
    nb_explain(error, "no method can do this: ");
    if (telling == NULL) {
        nb_append(error, "n = %" PRId64 " does not fit in memory for ", question->n);
        explain_size(&problem->as_given.visible, auction, error);
    } else if (telling->is_tried) {
        nb_append(error, "%s", telling->error.message);
    } else {
        nb_append(error, "the quickest would take about %s",
                  nb_duration(telling->offer.seconds).text);
    }
    if (telling == NULL || !telling->is_tried) {
        nb_append(error, ". %s",
                  fewer_help ? "Fewer indices would cost less: choose them with --index"
                  : problem->f.instance.is_rigid ? "Try a smaller matrix"
                                                 : "Try a smaller --n");
    }
    if (telling != NULL && !telling->is_tried && telling->offer.seconds <= WAIT_LONGEST) {
        nb_append(error, "; or wait, with --method %s", telling->spec.label);
    }
    nb_append(error, ". [");
    nb_explain_losers(auction, error);
    nb_append(error, "]");
    return NB_NOT_APPLICABLE;
}
