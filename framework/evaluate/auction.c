#include "evaluate/auction.h"

#include "base/text.h"
#include "common/accuracy.h"
#include "common/choice.h"
#include "common/costs.h"

#include <math.h>
#include <stdlib.h>

static bool is_open(const nb_attempt *attempt) {
    return attempt->status == NB_OK && attempt->plan == NULL;
}

static void ask_for_offer(nb_attempt *attempt, bool examined) {
    attempt->is_examined = examined || (attempt->spec.method->flags & NB_METHOD_MONOTONE) == 0;
    attempt->status = nb_binding_offer(&attempt->engine.whole, attempt->task, attempt->is_examined,
                                       &attempt->offer, &attempt->error);
}

static bool promises_enough(const nb_attempt *attempt, nb_goal goal) {
    return attempt->offer.relative <= allowed_of_method(goal.in_double) ||
           attempt->offer.absolute < goal.tolerance;
}

/* An answer in hand is given up only for one that is far closer or within the tolerance, and has
 * some digit in every value. */
static bool may_improve(const nb_auction *auction, const nb_attempt *attempt) {
    if (auction->chosen == NULL) {
        return true;
    }
    const double shortfall = auction->chosen->accuracy.shortfall;
    return attempt->offer.absolute <
               fmax(shortfall / 100, fmin(shortfall / 2, auction->tolerance)) &&
           attempt->offer.relative < 1;
}

/* For a whole spectrum, another approximation must not cost more than the first did. */
static bool is_worth_trying(const nb_auction *auction, const nb_attempt *attempt, nb_goal goal) {
    return auction->chosen == NULL || promises_enough(attempt, goal) ||
           attempt->task.wanted < attempt->task.n ||
           attempt->offer.seconds <= auction->chosen->offer.seconds ||
           !nb_attempt_solves_first(auction->chosen);
}

static bool is_affordable(const nb_auction *auction, const nb_attempt *attempt) {
    const double seconds = attempt->offer.seconds;
    bool has_quicker = false;
    for (const nb_attempt *other = auction->attempts; other < auction->attempts + auction->count;
         other++) {
        /* A solver in double is no substitute in binary128. */
        has_quicker =
            has_quicker || (other->status == NB_OK &&
                            (attempt->task.in_double || !nb_attempt_solves_first(other)) &&
                            other->offer.seconds < seconds / 10);
    }
    return !nb_attempt_solves_first(attempt) ||
           seconds <= (has_quicker ? WAIT_FOR_BETTER : WAIT_FOR_ANY);
}

static nb_attempt *next_to_try(const nb_auction *auction, nb_goal goal) {
    choice next = {0};
    for (size_t i = 0; i < auction->count; i++) {
        const nb_attempt *attempt = &auction->attempts[i];
        const bool is_in = is_open(attempt) && may_improve(auction, attempt) &&
                           is_affordable(auction, attempt) &&
                           is_worth_trying(auction, attempt, goal);
        consider(&next, i,
                 (candidate){is_in, promises_enough(attempt, goal), attempt->offer.absolute,
                             attempt->offer.seconds});
    }
    return next.best.is_open ? &auction->attempts[next.place] : NULL;
}

/* The least power of ten that it would meet, or has met. */
static double tolerance_for(const nb_attempt *attempt) {
    const double error =
        attempt->plan != NULL ? attempt->accuracy.shortfall : attempt->offer.absolute;
    return fmax(USUAL_TOLERANCE, pow(10, ceil(log10(error + SHARE_OF_HOST))));
}

static void advise_tolerance(const nb_session *session, const nb_auction *auction,
                             const nb_attempt *slow) {
    choice quick = {0};
    for (size_t i = 0; i < auction->count && slow->offer.seconds > WAIT_UNANNOUNCED; i++) {
        const nb_attempt *other = &auction->attempts[i];
        const bool helps = other->status == NB_OK && other->is_examined &&
                           other->offer.seconds < slow->offer.seconds / 2 &&
                           tolerance_for(other) <= LOOSEST_ADVICE;
        consider(&quick, i, (candidate){helps, false, tolerance_for(other), other->offer.seconds});
    }
    if (quick.best.is_open) {
        nb_error advice;
        nb_explain(&advice,
                   "this will take about %s; a tolerance of %.0e would bring it down to about %s",
                   nb_duration(slow->offer.seconds).text, quick.best.shortfall,
                   nb_duration(quick.best.price).text);
        nb_session_notice(session, advice.message);
    }
}

static nb_status collect_offers(nb_host_problem *problem, const nb_question *question,
                                nb_auction *auction, nb_error *error) {
    const nb_loaded *first = problem->session->registry->first;
    auction->attempts =
        calloc(nb_registry_count(problem->session->registry) + 1, sizeof *auction->attempts);
    if (auction->attempts == NULL) {
        return NB_OUT_OF_MEMORY(error);
    }
    for (const nb_loaded *loaded = first; loaded != NULL; loaded = loaded->next) {
        if (loaded->plugin.kind == NB_KIND_METHOD && loaded->method.offer != NULL) {
            nb_attempt *attempt = &auction->attempts[auction->count++];
            attempt->status =
                nb_attempt_open(attempt, problem, loaded->plugin.name, question, &attempt->error);
            if (attempt->status == NB_OK) {
                ask_for_offer(attempt, false);
            }
        }
    }
    return NB_OK;
}

void nb_explain_losers(const nb_auction *auction, nb_error *text) {
    const char *separator = "";
    for (const nb_attempt *attempt = auction->attempts;
         attempt < auction->attempts + auction->count; attempt++) {
        if (attempt->plan == NULL && attempt->spec.label != NULL && may_improve(auction, attempt) &&
            (attempt->engine.whole.problem->as_given.visible.kinds &
             ~attempt->spec.method->flags) == 0) {
            nb_error own = attempt->error;
            if (attempt->status == NB_OK) {
                nb_explain(&own, "it would take about %s",
                           nb_duration(attempt->offer.seconds).text);
            }
            /* One that would be cut off is left out. */
            if (strlen(text->message) + strlen(attempt->spec.label) + strlen(own.message) + 8 >
                sizeof text->message) {
                continue;
            }
            nb_append(text, "%s%s: %s", separator, attempt->spec.label, own.message);
            separator = ". ";
        }
    }
}

nb_status nb_hold_auction(nb_host_problem *problem, const nb_question *question,
                          nb_auction *auction, nb_error *error) {
    auction->tolerance = question->goal.tolerance;
    NB_TRY(collect_offers(problem, question, auction, error));
    while (auction->chosen == NULL || !auction->chosen->accuracy.enough) {
        NB_TRY(nb_session_check(problem->session, error));
        nb_attempt *next = next_to_try(auction, question->goal);
        if (next == NULL) {
            break;
        }
        if (!next->is_examined) {
            ask_for_offer(next, true);
        } else {
            advise_tolerance(problem->session, auction, next);
            next->status = nb_attempt_carry_out(next, question, &next->error);
        }
        if (next->status == NB_BAD_INPUT) {
            *error = next->error;
            return NB_BAD_INPUT;
        }
        if (next->status == NB_OK && next->plan != NULL &&
            (auction->chosen == NULL || next->accuracy.enough ||
             next->accuracy.shortfall < auction->chosen->accuracy.shortfall)) {
            auction->chosen = next;
        }
    }
    return NB_OK;
}
