#include "report/suite_report.h"

#include "base/must.h"
#include "base/text.h"
#include "report/suite_picture.h"

#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Takes over the caption. The headings end with a null. */
static nb_sheet begin_sheet(const char *title, char *caption, nb_layout layout,
                            const char *const *headings) {
    nb_sheet sheet = {.title = nb_must_copy(title), .layout = layout};
    sheet.caption = caption;
    for (; headings[sheet.columns] != NULL; sheet.columns++) {
        NB_CELL(&sheet, "%s", headings[sheet.columns]);
    }
    sheet.label_columns = layout == NB_GLOSSARY ? 2 : 1;
    return sheet;
}

static void add_quiet(nb_sheet *sheet, const char *text) {
    NB_CELL(sheet, "%s", text);
    nb_sheet_emphasise(sheet, NB_QUIET);
}

/* Digits are rounded down, and times are in milliseconds, to three figures. */
static void add_figure(nb_sheet *sheet, nb_criterion criterion, double figure) {
    if (isnan(figure)) {
        add_quiet(sheet, "?");
        NB_NOTE(sheet, "A question mark is a figure that was not stored or could not be measured.");
    } else if (criterion == NB_BY_TIME) {
        const double milliseconds = 1e3 * figure;
        nb_sheet_number(sheet, 'f', (milliseconds < 99.95) + (milliseconds < 9.995), milliseconds);
    } else {
        nb_sheet_number(sheet, 'f', 1, nb_shown_digits(figure));
    }
}

static void add_median(nb_sheet *sheet, const nb_standing *s, const nb_contender *contender,
                       nb_criterion criterion) {
    double *figures = nb_must_allocate(s->problem_count, sizeof *figures);
    size_t solved = 0;
    size_t known = 0;
    for (size_t p = 0; p < s->problem_count; p++) {
        if (nb_is_solved(&contender->entries[p])) {
            solved++;
            figures[known] = nb_figure_by(contender->entries[p].row, criterion);
            known += isnan(figures[known]) ? 0 : 1;
        }
    }
    if (solved == 0) {
        add_quiet(sheet, "-");
    } else {
        add_figure(sheet, criterion, known > 0 ? gsl_stats_median(figures, 1, known) : NAN);
    }
    free(figures);
}

static void add_rank(nb_sheet *sheet, const nb_standing *s, const nb_contender *contender) {
    size_t tried = 0;
    size_t solved = 0;
    size_t won = 0;
    for (size_t p = 0; p < s->problem_count; p++) {
        tried += contender->entries[p].row != NULL;
        solved += nb_is_solved(&contender->entries[p]);
        won += contender->entries[p].is_best[NB_BY_TIME];
    }
    nb_sheet_label(sheet, contender->label);
    nb_sheet_number(sheet, 'f', 0, contender->first->k > 0 ? (double)contender->first->k : NAN);
    if (isnan(contender->score)) {
        add_quiet(sheet, "-");
    } else {
        NB_CELL(sheet, "%.0f%%", 100 * contender->score);
    }
    NB_CELL(sheet, "%zu of %zu", solved, tried);
    NB_CELL(sheet, "%zu", won);
    for (nb_criterion by = NB_BY_DIGITS; by < NB_CRITERIA; by++) {
        add_median(sheet, s, contender, by);
    }
}

static nb_sheet ranking(const nb_standing *s) {
    static const char *const headings[] = {"method", "k",          "score", "solves", "wins",
                                           "digits", "of largest", "ms",    NULL};
    nb_sheet sheet = begin_sheet(
        "Ranking",
        nb_must_format(
            "On each problem, a method meets the others that take it. More whole digits win, up "
            "to %d; then more whole digits of the largest eigenvalue; then less time. A failure "
            "loses. The score is the share of rivals beaten, averaged over the problems that the "
            "method takes, so one that it skips costs nothing. The last three columns are medians.",
            s->full_digits),
        NB_COMPACT, headings);
    for (size_t i = 0; i < s->contender_count; i++) {
        add_rank(&sheet, s, &s->contenders[i]);
    }
    return sheet;
}

static void add_entry(nb_sheet *sheet, const nb_entry *entry, nb_criterion criterion) {
    if (entry->row == NULL) {
        add_quiet(sheet, "");
        NB_NOTE(sheet, "An empty cell was not run.");
    } else if (entry->row->status == NB_ROW_SKIPPED) {
        add_quiet(sheet, "-");
    } else if (entry->row->status != NB_ROW_OK) {
        NB_CELL(sheet, "%s", nb_row_status_name(entry->row->status));
    } else {
        add_figure(sheet, criterion, nb_figure_by(entry->row, criterion));
        if (entry->is_best[criterion]) {
            nb_sheet_emphasise(sheet, NB_BEST);
        }
    }
}

static nb_sheet grid(const nb_standing *s, nb_criterion criterion, const char *title,
                     char *caption) {
    nb_sheet sheet = begin_sheet(title, caption, NB_COMPACT, (const char *[]){"problem", NULL});
    for (size_t i = 0; i < s->contender_count; i++, sheet.columns++) {
        nb_sheet_label(&sheet, s->contenders[i].label);
    }
    for (size_t p = 0; p < s->problem_count; p++) {
        NB_CELL(&sheet, "%s", s->problems[p]->problem);
        for (size_t i = 0; i < s->contender_count; i++) {
            add_entry(&sheet, &s->contenders[i].entries[p], criterion);
        }
    }
    return sheet;
}

static bool has_any(const nb_standing *s, nb_criterion criterion) {
    for (const nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        for (size_t p = 0; p < s->problem_count; p++) {
            if (nb_is_solved(&c->entries[p]) &&
                !isnan(nb_figure_by(c->entries[p].row, criterion))) {
                return true;
            }
        }
    }
    return false;
}

static void add_grids(nb_document *document, const nb_standing *s, const nb_results *run) {
    char *captions[] = {
        nb_must_format("Correct digits in the worst eigenvalue. The most whole digits of each row "
                       "are marked, up to %d. A dash does not apply. Reference: %s. Precision: %s.",
                       s->full_digits, run->reference, run->precision),
        nb_must_copy("The same, with each error divided by the largest eigenvalue in size."),
        nb_must_copy("Milliseconds, with set-up. The winner of each row is marked: the quickest "
                     "of the most accurate.")};
    static const char *const titles[] = {"Digits", "Digits of the largest eigenvalue", "Time"};
    for (nb_criterion by = NB_BY_DIGITS; by < NB_CRITERIA; by++) {
        if (by != NB_BY_DIGITS_OF_LARGEST || has_any(s, by)) {
            nb_document_add_sheet(document, grid(s, by, titles[by], captions[by]));
        } else {
            free(captions[by]);
        }
    }
}

static void add_problem(nb_sheet *sheet, const nb_suite_row *row) {
    const nb_suite_problem *known = nb_suite_problems;
    while (known->name != NULL && strcmp(known->name, row->problem) != 0) {
        known++;
    }
    nb_phrase size;
    snprintf(size.text, sizeof size.text, "%" PRId64, row->n);
    const bool is_as_known = known->name != NULL && strtod(known->size, NULL) == (double)row->n;
    NB_CELL(sheet, "%s", row->problem);
    NB_CELL(sheet, "%s: %s%s%s, n = %s%s%s.",
            known->name != NULL ? known->description : "Not in this release's suite", row->symbol,
            *row->precond != '\0' ? " against " : "", row->precond,
            is_as_known ? known->size : size.text, *row->index != '\0' ? ", j = " : "", row->index);
}

static nb_sheet problems(const nb_standing *s) {
    nb_sheet sheet = begin_sheet(
        "The problems",
        nb_must_copy("Each matrix in words, and as --symbol, --precond, --n and --index take it."),
        NB_GLOSSARY, (const char *[]){"problem", "matrix", NULL});
    for (size_t p = 0; p < s->problem_count; p++) {
        add_problem(&sheet, s->problems[p]);
    }
    return sheet;
}

static bool have_one_reason(const nb_suite_row *a, const nb_suite_row *b) {
    return b != NULL && a->status == b->status && strcmp(a->reason, b->reason) == 0;
}

/* The problems on which the method has the reason of this one; null unless it is their first. */
static char *problems_alike(const nb_standing *s, const nb_entry *entries, size_t first) {
    char *list = NULL;
    for (size_t p = 0; p < s->problem_count; p++) {
        if (have_one_reason(entries[first].row, entries[p].row)) {
            if (p < first) {
                return NULL;
            }
            char *longer = nb_must_format("%s%s%s", list != NULL ? list : "",
                                          list != NULL ? "; " : "", s->problems[p]->problem);
            free(list);
            list = longer;
        }
    }
    return list;
}

static bool has_reason(const nb_entry *entry) {
    return entry->row != NULL && entry->row->status != NB_ROW_OK;
}

/* They have reasons, the same ones and on the same problems. */
static bool are_alike(const nb_standing *s, const nb_entry *a, const nb_entry *b) {
    bool has_some = false;
    for (size_t p = 0; p < s->problem_count; p++) {
        if (has_reason(&a[p]) ? !have_one_reason(a[p].row, b[p].row) : has_reason(&b[p])) {
            return false;
        }
        has_some = has_some || has_reason(&a[p]);
    }
    return has_some;
}

static void add_reasons(nb_sheet *sheet, const nb_standing *s, const nb_contender *contender) {
    for (const nb_contender *earlier = s->contenders; earlier < contender; earlier++) {
        if (are_alike(s, earlier->entries, contender->entries)) {
            char *label = nb_short_label(&sheet->long_labels, earlier->label);
            nb_sheet_label(sheet, contender->label);
            NB_CELL(sheet, "the same as %s", label);
            free(label);
            return;
        }
    }
    for (size_t p = 0; p < s->problem_count; p++) {
        const nb_entry *entry = &contender->entries[p];
        char *list = has_reason(entry) ? problems_alike(s, contender->entries, p) : NULL;
        if (list != NULL) {
            nb_sheet_label(sheet, contender->label);
            NB_CELL(sheet, "%s on %s: %s", nb_row_status_name(entry->row->status), list,
                    entry->row->reason);
        }
        free(list);
    }
}

static nb_sheet reasons(const nb_standing *s) {
    nb_sheet sheet = begin_sheet("Why a method has no result",
                                 nb_must_copy("Each reason, after the problems that it holds for."),
                                 NB_GLOSSARY, (const char *[]){"method", "reason", NULL});
    for (const nb_contender *c = s->contenders; c < s->contenders + s->contender_count; c++) {
        /* Numbers a long label as the other tables do, even if it has no row here. */
        free(nb_short_label(&sheet.long_labels, c->label));
        add_reasons(&sheet, s, c);
    }
    return sheet;
}

/* Takes over the text. */
static void caution(nb_sheet *sheet, const nb_host *host, char *text) {
    host->warn(host, text);
    NB_NOTE(sheet, "Warning: %s.", text);
    free(text);
}

static void note_the_merge(nb_sheet *sheet, const nb_standing *s, const nb_suite_results *suites,
                           size_t count, const nb_host *host) {
    const nb_results *first = &suites->run;
    for (size_t i = 1; i < count; i++) {
        const nb_results *run = &suites[i].run;
        if (strcmp(run->cpu, first->cpu) != 0 || strcmp(run->kernel, first->kernel) != 0 ||
            run->threads != first->threads) {
            caution(
                sheet, host,
                nb_must_copy("the suites differ in processor, kernel or threads, so their times, "
                             "and the ranks that rest on them, may not compare"));
        }
    }
    if (s->replaced > 0) {
        caution(sheet, host,
                nb_must_format("%zu result%s given again for the same problem, method and level; "
                               "the last one counts",
                               s->replaced, s->replaced == 1 ? " was" : "s were"));
    }
}

nb_status nb_document_add_suites(nb_document *document, const nb_suite_results *suites,
                                 size_t count, const nb_host *host, nb_error *error) {
    nb_standing standing;
    const nb_status status = nb_standing_of(suites, count, &standing, error);
    if (status == NB_OK) {
        for (size_t i = 0; i < count; i++) {
            nb_document_add_provenance(document, &suites[i].run);
        }
        nb_document_add_suite_picture(document, &standing);
        nb_sheet sheet = ranking(&standing);
        note_the_merge(&sheet, &standing, suites, count, host);
        nb_document_add_sheet(document, sheet);
        add_grids(document, &standing, &suites->run);
        nb_document_add_sheet(document, problems(&standing));
        sheet = reasons(&standing);
        if (sheet.cells.count > sheet.columns) {
            nb_document_add_sheet(document, sheet);
        } else {
            nb_sheet_free(&sheet);
        }
    }
    nb_standing_free(&standing);
    return status;
}
