#include "report/error_figures.h"

#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "report/escape.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static nb_figure start(const nb_group *group, const char *kind, const char *title) {
    char *name = nb_problem_name(group->symbol, group->settings->precond);
    char *part = nb_file_name_part(name);
    char *range = nb_range_name(group->settings);
    const bool all_j = *group->settings->index == '\0' && !(group->settings->window < 1);
    const nb_figure figure = {
        .name = nb_must_format("%s-%s", part, kind),
        .title = nb_must_format(all_j ? "%s: %s" : "%s: %s (%s)", name, title, range),
        .y_label = "largest error",
        .x_axis = NB_AXIS_LOG,
        .y_axis = NB_AXIS_LOG};
    free(name);
    free(part);
    free(range);
    return figure;
}

static nb_style style_of(const nb_group *group, const nb_line *line) {
    const size_t length = strcspn(line->label, ": ");
    size_t variant = 0;
    for (const nb_line *other = group->lines; other < group->lines + group->line_count; other++) {
        variant += other->k == line->k && other->rank < line->rank &&
                   strcspn(other->label, ": ") == length &&
                   strncmp(other->label, line->label, length) == 0;
    }
    return nb_method_style(line->label, variant);
}

static void add_curve(nb_figure *figure, const nb_record *record, const char *label,
                      nb_style style) {
    nb_series *series = nb_figure_add(figure, nb_tidy_text(label, 28), style);
    for (size_t i = 0; i < record->curve_length; i++) {
        nb_series_add(series, M_PI * (double)record->curve[i].j / ((double)record->n + 1),
                      record->curve[i].error);
    }
}

/* The next line to draw, or null. Wide ones go first, so that they lie underneath. */
static const nb_line *next_line(const nb_group *group, const nb_line *last) {
    const double last_width = last != NULL ? style_of(group, last).width : INFINITY;
    const nb_line *next = NULL;
    double next_width = 0;
    for (const nb_line *line = group->lines; line < group->lines + group->line_count; line++) {
        const double width = style_of(group, line).width;
        if ((width < last_width || (width == last_width && line > last)) && width > next_width) {
            next = line;
            next_width = width;
        }
    }
    return next;
}

nb_figure nb_angle_figure(const nb_group *group, int k) {
    const int64_t n = group->sizes[group->size_count - 1];
    char kind[32] = "errors";
    char title[80];
    const int length = snprintf(title, sizeof title, "individual errors, n = %" PRId64, n);
    if (k > 0) {
        snprintf(kind, sizeof kind, "errors-k%d", k);
        snprintf(title + length, sizeof title - (size_t)length, ", k = %d", k);
    }
    nb_figure figure = start(group, kind, title);
    figure.x_axis = NB_AXIS_ANGLE;
    figure.x_label = "θ = πj/(n+1)";
    figure.y_label = "error";
    for (const nb_line *line = next_line(group, NULL); line != NULL;
         line = next_line(group, line)) {
        const nb_record *record = nb_line_record(line, n);
        nb_style style = style_of(group, line);
        if (line->k == k && record != NULL && record->curve_length > 0) {
            style.point = record->curve_length < 32 ? 7 : 0;
            add_curve(&figure, record, line->label, style);
        }
    }
    return figure;
}

static int point_of_level(int k) {
    static const int points[] = {2, 7, 5, 9, 13, 11, 6, 4, 8};
    return points[(size_t)k % NB_LENGTH(points)];
}

static double abscissa(const nb_record *record, bool against_time) {
    if (record->status != NB_ROW_OK) {
        return NAN;
    }
    return against_time ? record->measures.eval_seconds : (double)record->n;
}

static void add_lines(nb_figure *figure, const nb_group *group, bool against_time) {
    for (const nb_line *line = next_line(group, NULL); line != NULL;
         line = next_line(group, line)) {
        nb_series *series = NULL;
        nb_style style = style_of(group, line);
        style.point = point_of_level(line->k);
        for (size_t i = 0; i < line->count; i++) {
            const double x = abscissa(line->records[i], against_time);
            if (isfinite(x)) {
                series = series != NULL ? series : nb_figure_add(figure, nb_must_copy(""), style);
                nb_series_add(series, x, line->records[i]->measures.max_abs_error);
            }
        }
    }
}

static char *method_entry(const nb_line *line, bool against_time) {
    char *name = nb_tidy_text(line->label, 24);
    const double setup = line->records[line->count - 1]->measures.setup_seconds;
    char *entry = against_time && setup > 1e-3
                      ? nb_must_format("%s (set-up %s)", name, nb_duration(setup).text)
                      : nb_must_copy(name);
    free(name);
    return entry;
}

/* One entry for each method and one for each level, rather than one for each line. */
static void add_legend(nb_figure *figure, const nb_group *group, bool against_time) {
    const nb_line *end = group->lines + group->line_count;
    for (const nb_line *line = group->lines; figure->count > 0 && line < end; line++) {
        const nb_line *later = line + 1;
        while (later < end && later->rank != line->rank) {
            later++;
        }
        if (later == end) {
            nb_figure_add(figure, method_entry(line, against_time), style_of(group, line));
        }
    }
    for (const nb_line *line = group->lines; figure->count > 0 && line < end; line++) {
        if (line->k > 0 && (line == group->lines || line[-1].k != line->k)) {
            nb_figure_add(figure, nb_must_format("k = %d", line->k),
                          (nb_style){"#555555", 0, point_of_level(line->k), 1});
        }
    }
}

/* Through the least error of each level at the first size, a little below it. */
static void add_slopes(nb_figure *figure, const nb_group *group) {
    const double first = (double)group->sizes[0];
    const double last = (double)group->sizes[group->size_count - 1];
    double least = INFINITY;
    for (size_t i = 0; i < group->line_count && group->size_count > 1; i++) {
        const nb_line *line = &group->lines[i];
        const nb_record *record = nb_line_record(line, group->sizes[0]);
        if (record != NULL && record->measures.max_abs_error > 0) {
            least = fmin(least, record->measures.max_abs_error);
        }
        if (i + 1 < group->line_count && line[1].k == line->k) {
            continue;
        }
        nb_label label = {.point = {last, least / 3 * pow((first + 1) / (last + 1), line->k)}};
        if (line->k > 0 && isnormal(label.point.y)) {
            nb_series *slope =
                nb_figure_add(figure, nb_must_copy(""), (nb_style){"#333333", 3, 0, 1.4});
            nb_series_add(slope, first, least / 3);
            nb_series_add(slope, last, label.point.y);
            snprintf(label.text, sizeof label.text, "n^{−%d}", line->k);
            nb_figure_label(figure, label);
        }
        least = INFINITY;
    }
}

nb_figure nb_size_figure(const nb_group *group) {
    nb_figure figure = start(group, "error-against-n", "largest error against n");
    figure.x_label = "n";
    add_lines(&figure, group, false);
    add_slopes(&figure, group);
    add_legend(&figure, group, false);
    return figure;
}

/* Along the first line that has results, at up to six of its sizes. */
static void name_sizes(nb_figure *figure, const nb_group *group) {
    for (const nb_line *line = group->lines;
         figure->label_count == 0 && line < group->lines + group->line_count; line++) {
        for (size_t i = 0; i < line->count; i += (line->count + 5) / 6) {
            const nb_record *record = line->records[i];
            nb_label label = {{abscissa(record, true), record->measures.max_abs_error},
                              .above = true};
            snprintf(label.text, sizeof label.text, "%s%g", figure->label_count == 0 ? "n = " : "",
                     (double)record->n);
            if (label.point.x > 0 && label.point.y > 0) {
                nb_figure_label(figure, label);
            }
        }
    }
}

nb_figure nb_time_figure(const nb_group *group) {
    nb_figure figure = start(group, "error-against-time", "largest error against time, for each n");
    figure.x_label = "seconds of evaluation";
    add_lines(&figure, group, true);
    name_sizes(&figure, group);
    add_legend(&figure, group, true);
    return figure;
}

nb_figure nb_spectrum_figure(const nb_group *group) {
    const nb_portrait *portrait = group->settings->portraits;
    while (portrait != NULL && strcmp(portrait->symbol, group->symbol) != 0) {
        portrait = portrait->next;
    }
    if (portrait == NULL) {
        return (nb_figure){0};
    }
    char title[80];
    snprintf(title, sizeof title, "eigenvalues over the symbol, n = %" PRId64, portrait->n);
    /* It shows all j, whichever the run compared. */
    char no_index[] = "";
    const nb_results whole = {.precond = group->settings->precond, .index = no_index, .window = 1};
    nb_figure figure =
        start(&(nb_group){.settings = &whole, .symbol = group->symbol}, "spectrum", title);
    figure.x_axis = NB_AXIS_ANGLE;
    figure.y_axis = NB_AXIS_LINEAR;
    figure.x_label = "θ";
    figure.y_label = "";
    for (int sorted = 0; sorted <= portrait->turns; sorted++) {
        nb_series *curve =
            nb_figure_add(&figure, nb_must_copy(sorted ? "symbol, sorted" : "symbol"),
                          (nb_style){sorted ? "#E69F00" : "#999999", 1, 0, 2.5});
        for (int i = 0; i < NB_PORTRAIT_ANGLES; i++) {
            nb_series_add(curve, M_PI * (i + 0.5) / NB_PORTRAIT_ANGLES,
                          portrait->values[sorted][i]);
        }
    }
    nb_series *points = nb_figure_add(
        &figure, nb_must_copy(portrait->falls ? "λ(n+1−j) at πj/(n+1)" : "λ(j) at πj/(n+1)"),
        (nb_style){"#0072B2", 0, 7, 0.7});
    for (size_t i = 0; i < portrait->count; i++) {
        const double theta = M_PI * (double)portrait->indices[i] / ((double)portrait->n + 1);
        nb_series_add(points, portrait->falls ? M_PI - theta : theta, portrait->eigenvalues[i]);
    }
    return figure;
}
