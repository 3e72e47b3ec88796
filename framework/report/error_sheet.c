#include "report/error_sheet.h"

#include "base/must.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum quantity {
    ERROR,
    RELATIVE,
    NORMALISED,
    ORDER,
    SETUP,
    EVALUATION,
    SPREAD
} quantity;

static void add_measure(nb_sheet *sheet, const nb_measures *m, quantity which) {
    const double values[] = {m->max_abs_error, m->max_rel_error, m->normalized_error,   m->order,
                             m->setup_seconds, m->eval_seconds,  m->eval_spread_seconds};
    const bool doubtful = which == RELATIVE ? m->max_rel_error < 2 * m->reference_rel_error
                                            : which != ORDER && nb_is_below_reference(m);
    if (which >= SETUP) {
        nb_sheet_time(sheet, values[which]);
    } else if (doubtful && !isnan(values[which])) {
        NB_CELL(sheet, "%.4e*", values[which]);
        NB_NOTE(sheet, "* Within the reference's own error: the true error may differ.");
    } else {
        nb_sheet_number(sheet, which == ORDER ? 'f' : 'e', which == ORDER ? 2 : 4, values[which]);
    }
}

static void add_value(nb_sheet *sheet, const nb_record *record, quantity which) {
    if (record != NULL && record->status == NB_ROW_OK) {
        add_measure(sheet, &record->measures, which);
        if (which == ERROR && record->reason[0] != '\0') {
            NB_NOTE(sheet, "At n = %" PRId64 ", a method that goes by branches %s.", record->n,
                    record->reason);
        }
    } else if (record != NULL && (which == ERROR || which == SETUP)) {
        const char *status = nb_row_status_name(record->status);
        NB_CELL(sheet, "%s", status);
        NB_NOTE(sheet, "%s %s: %s", record->method, status, record->reason);
    } else {
        nb_sheet_number(sheet, 'f', 0, NAN);
    }
}

static bool has_any(const nb_line *line, quantity which) {
    for (size_t i = 0; i < line->count; i++) {
        const nb_measures *m = &line->records[i]->measures;
        if (line->records[i]->status == NB_ROW_OK && (which != ORDER || !isnan(m->order))) {
            return which != NORMALISED || line->k > 0;
        }
    }
    return false;
}

static void add_line(nb_sheet *sheet, const nb_group *group, const nb_line *line,
                     const quantity *quantities, size_t count) {
    static const char *const names[] = {"max error", "max relative", "",      "order",
                                        "set-up",    "evaluation",   "spread"};
    for (size_t q = 0; q < count; q++) {
        if (q > 0 && !has_any(line, quantities[q])) {
            continue;
        }
        const bool starts_level = q == 0 && (line == group->lines || line[-1].k != line->k);
        if (starts_level && line->k > 0) {
            NB_CELL(sheet, "%d", line->k);
        } else {
            NB_CELL(sheet, "%s", starts_level ? "-" : "");
        }
        nb_sheet_label(sheet, q == 0 ? line->label : "");
        if (quantities[q] == NORMALISED) {
            NB_CELL(sheet, "(n+1)^%d error", line->k);
        } else {
            NB_CELL(sheet, "%s", names[quantities[q]]);
        }
        for (size_t i = 0; i < group->size_count; i++) {
            add_value(sheet, nb_line_record(line, group->sizes[i]), quantities[q]);
        }
    }
}

static nb_sheet build(const nb_group *group, const char *subject, const char *caption,
                      const quantity *quantities, size_t count) {
    char *name = nb_problem_name(group->symbol, group->settings->precond);
    nb_sheet sheet = {.title = nb_must_format("%s for %s", subject, name),
                      .caption = nb_must_copy(caption),
                      .columns = 3 + group->size_count,
                      .label_columns = 3,
                      .grouped = true};
    free(name);
    NB_CELL(&sheet, "k");
    NB_CELL(&sheet, "method");
    NB_CELL(&sheet, "n =");
    for (size_t i = 0; i < group->size_count; i++) {
        NB_CELL(&sheet, "%" PRId64, group->sizes[i]);
    }
    for (size_t i = 0; i < group->line_count; i++) {
        add_line(&sheet, group, &group->lines[i], quantities, count);
    }
    return sheet;
}

nb_sheet nb_error_sheet(const nb_group *group) {
    const nb_results *settings = group->settings;
    const bool chosen = *settings->index != '\0';
    char *range = nb_range_name(settings);
    const bool quad = strcmp(settings->precision, "quad") == 0;
    char *caption = nb_must_format("Reference: %s. Precision: %s. Range: %s.", settings->reference,
                                   quad ? "quad (binary128)" : settings->precision, range);
    free(range);
    const quantity quantities[] = {ERROR, chosen ? RELATIVE : NORMALISED, ORDER};
    const nb_sheet sheet = build(group, "Errors", caption, quantities, 3);
    free(caption);
    return sheet;
}

nb_sheet nb_time_sheet(const nb_group *group) {
    static const quantity quantities[] = {SETUP, EVALUATION, SPREAD};
    return build(group, "Times",
                 "Set-up includes the eigensolves that a method needs, even if they "
                 "were shared. Evaluation is the median of its repeats, and the spread "
                 "their interquartile range.",
                 quantities, 3);
}

void nb_write_error_sheets(FILE *stream, nb_markup markup, const nb_results *runs,
                           size_t run_count) {
    size_t count = 0;
    nb_group *groups = nb_group_records(runs, run_count, &count);
    for (size_t i = 0; i < count; i++) {
        nb_sheet sheet = nb_error_sheet(&groups[i]);
        fputs(i > 0 ? "\n" : "", stream);
        nb_write_sheet(stream, markup, &sheet);
        nb_sheet_free(&sheet);
    }
    nb_groups_free(groups, count);
}
