#include "report/standing.h"

#include "base/must.h"
#include "common/accuracy.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t problem_position(const nb_standing *s, const char *name) {
    size_t p = 0;
    while (p < s->problem_count && strcmp(s->problems[p]->problem, name) != 0) {
        p++;
    }
    return p;
}

/* Those of this name, or all for a null one. */
static void add_problems(nb_standing *s, const nb_suite_results *suites, size_t count,
                         const char *name) {
    for (const nb_suite_results *suite = suites; suite < suites + count; suite++) {
        for (const nb_suite_row *row = suite->rows; row < suite->rows + suite->count; row++) {
            if ((name == NULL || strcmp(row->problem, name) == 0) &&
                problem_position(s, row->problem) == s->problem_count) {
                s->problems = nb_must_resize(s->problems, s->problem_count + 1, sizeof(void *));
                s->problems[s->problem_count++] = row;
            }
        }
    }
}

static nb_contender *contender_of(nb_standing *s, const nb_suite_row *row) {
    for (nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        if (strcmp(c->first->method, row->method) == 0 && c->first->k == row->k) {
            return c;
        }
    }
    s->contenders = nb_must_resize(s->contenders, s->contender_count + 1, sizeof(nb_contender));
    s->contenders[s->contender_count] = (nb_contender){
        .first = row, .entries = nb_must_allocate(s->problem_count, sizeof(nb_entry))};
    return &s->contenders[s->contender_count++];
}

static nb_status enter(nb_standing *s, const nb_suite_row *row, nb_error *error) {
    const size_t p = problem_position(s, row->problem);
    const nb_suite_row *known = s->problems[p];
    if (known->n != row->n || strcmp(known->symbol, row->symbol) != 0 ||
        strcmp(known->precond, row->precond) != 0 || strcmp(known->index, row->index) != 0) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "the problem '%.60s' differs between records in its symbol, precond, n or "
                       "index, so they cannot be merged",
                       row->problem);
    }
    nb_entry *entry = &contender_of(s, row)->entries[p];
    s->replaced += entry->row != NULL;
    entry->row = row;
    return NB_OK;
}

/* More is better. */
static double merit(const nb_standing *s, const nb_suite_row *row, nb_criterion criterion) {
    const double figure = nb_figure_by(row, criterion);
    if (row->status != NB_ROW_OK) {
        return -INFINITY;
    }
    if (criterion == NB_BY_TIME) {
        return -figure;
    }
    return isnan(figure) ? -1 : fmin(floor(figure), s->full_digits);
}

/* Older suites lack a criterion, and must not lose by that. */
static bool is_known_of_all(const nb_standing *s, size_t p, nb_criterion criterion) {
    for (const nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        if (nb_is_solved(&c->entries[p]) && isnan(nb_figure_by(c->entries[p].row, criterion))) {
            return false;
        }
    }
    return true;
}

/* 1 if a wins on problem p, 0 if b does, and 1/2 for a draw. */
static double compare(const nb_standing *s, size_t p, const nb_suite_row *a,
                      const nb_suite_row *b) {
    if (a->status != NB_ROW_OK || b->status != NB_ROW_OK) {
        return 0.5 * (1 + (a->status == NB_ROW_OK) - (b->status == NB_ROW_OK));
    }
    for (nb_criterion by = NB_BY_DIGITS; by < NB_CRITERIA; by++) {
        if (merit(s, a, by) != merit(s, b, by) &&
            (by != NB_BY_DIGITS_OF_LARGEST || is_known_of_all(s, p, by))) {
            return merit(s, a, by) > merit(s, b, by);
        }
    }
    return 0.5;
}

static bool takes_part(const nb_entry *entry) {
    return entry->row != NULL && entry->row->status != NB_ROW_SKIPPED;
}

/* Marks where it is best, and gives its share of wins; NaN if it met no rival. */
static double judge(const nb_standing *s, size_t p, nb_entry *entry) {
    for (nb_criterion by = NB_BY_DIGITS; by < NB_CRITERIA; by++) {
        entry->is_best[by] = nb_is_solved(entry) && !isnan(nb_figure_by(entry->row, by));
    }
    double wins = 0;
    double rivals = 0;
    for (const nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        const nb_entry *rival = &c->entries[p];
        if (rival != entry && takes_part(rival)) {
            const double outcome = compare(s, p, entry->row, rival->row);
            wins += outcome;
            rivals++;
            entry->is_best[NB_BY_TIME] &= outcome > 0;
            for (nb_criterion by = NB_BY_DIGITS; by < NB_BY_TIME; by++) {
                entry->is_best[by] &= merit(s, entry->row, by) >= merit(s, rival->row, by);
            }
        }
    }
    return rivals > 0 ? wins / rivals : NAN;
}

static double score_of(const nb_standing *s, const nb_contender *contender) {
    double sum = 0;
    double count = 0;
    for (size_t p = 0; p < s->problem_count; p++) {
        nb_entry *entry = &contender->entries[p];
        const double share = takes_part(entry) ? judge(s, p, entry) : NAN;
        sum += isnan(share) ? 0 : share;
        count += !isnan(share);
    }
    return count > 0 ? sum / count : NAN;
}

static char *label_of(const nb_standing *s, const nb_suite_row *row) {
    for (const nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        if (row->k > 0 && c->first->k != row->k && strcmp(c->first->method, row->method) == 0) {
            return nb_must_format("%s, k = %d", row->method, row->k);
        }
    }
    return nb_must_copy(row->method);
}

static int by_score(const void *left, const void *right) {
    const nb_contender *a = left;
    const nb_contender *b = right;
    const double lead = fmax(-1, a->score) - fmax(-1, b->score);
    return lead != 0 ? (lead < 0) - (lead > 0) : strcmp(a->label, b->label);
}

nb_status nb_standing_of(const nb_suite_results *suites, size_t count, nb_standing *standing,
                         nb_error *error) {
    const char *precision = suites->run.precision;
    const double full =
        strcmp(precision, "quad") == 0 ? FULL_IN_QUAD : SHARE_OF_HOST + SHARE_OF_METHOD;
    *standing = (nb_standing){.full_digits = (int)lround(-log10(full))};
    for (const nb_suite_problem *problem = nb_suite_problems; problem->name != NULL; problem++) {
        add_problems(standing, suites, count, problem->name);
    }
    add_problems(standing, suites, count, NULL);
    for (const nb_suite_results *suite = suites; suite < suites + count; suite++) {
        if (strcmp(suite->run.precision, precision) != 0) {
            return NB_FAIL(error, NB_BAD_INPUT,
                           "a suite in %.20s and one in %.20s cannot be merged; run both with the "
                           "same --precision",
                           precision, suite->run.precision);
        }
        for (size_t i = 0; i < suite->count; i++) {
            NB_TRY(enter(standing, &suite->rows[i], error));
        }
    }
    for (size_t i = 0; i < standing->contender_count; i++) {
        nb_contender *contender = &standing->contenders[i];
        contender->label = label_of(standing, contender->first);
        contender->score = score_of(standing, contender);
    }
    if (standing->contender_count > 0) {
        qsort(standing->contenders, standing->contender_count, sizeof(nb_contender), by_score);
    }
    return NB_OK;
}

void nb_standing_free(nb_standing *standing) {
    for (size_t i = 0; i < standing->contender_count; i++) {
        free(standing->contenders[i].label);
        free(standing->contenders[i].entries);
    }
    free(standing->contenders);
    free(standing->problems);
}
