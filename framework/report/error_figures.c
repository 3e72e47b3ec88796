#include "report/error_figures.h"

#include "base/array.h"
#include "base/must.h"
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
    /* Thick lines go underneath. */
    for (int thick = 1; thick >= 0; thick--) {
        for (const nb_line *line = group->lines; line < group->lines + group->line_count; line++) {
            const nb_record *record = nb_line_record(line, n);
            nb_style style = style_of(group, line);
            if (line->k == k && record != NULL && record->curve_length > 0 &&
                (style.width > 2) == thick) {
                style.point = record->curve_length < 32 ? 7 : 0;
                add_curve(&figure, record, line->label, style);
            }
        }
    }
    return figure;
}

static void add_lines(nb_figure *figure, const nb_group *group, bool against_time) {
    static const int level_points[] = {2, 7, 5, 9, 13, 11, 6, 4, 8};
    for (const nb_line *line = group->lines; line < group->lines + group->line_count; line++) {
        nb_series *series = NULL;
        for (size_t i = 0; i < line->count; i++) {
            const nb_record *record = line->records[i];
            const double x = against_time
                                 ? record->measures.setup_seconds + record->measures.eval_seconds
                                 : (double)record->n;
            if (record->status != NB_ROW_OK || !isfinite(x)) {
                continue;
            }
            if (series == NULL) {
                nb_style style = style_of(group, line);
                style.point = level_points[(size_t)line->k % NB_LENGTH(level_points)];
                char *name = nb_tidy_text(line->label, 24);
                series = nb_figure_add(figure,
                                       line->k > 0 ? nb_must_format("%s, k = %d", name, line->k)
                                                   : nb_must_copy(name),
                                       style);
                free(name);
            }
            nb_series_add(series, x, record->measures.max_abs_error);
        }
    }
}

/* Through the least error of each level at the first size, a little below it. */
static void add_slopes(nb_figure *figure, const nb_group *group) {
    const double first = (double)group->sizes[0];
    const double last = (double)group->sizes[group->size_count - 1];
    const char *label = "slope n^-k";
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
        if (line->k > 0 && isfinite(least)) {
            nb_series *slope =
                nb_figure_add(figure, nb_must_copy(label), (nb_style){"#333333", 3, 0, 1.6});
            nb_series_add(slope, first, least / 3);
            nb_series_add(slope, last, least / 3 * pow((first + 1) / (last + 1), line->k));
            label = "";
        }
        least = INFINITY;
    }
}

nb_figure nb_size_figure(const nb_group *group) {
    nb_figure figure = start(group, "error-against-n", "largest error against n");
    figure.x_label = "n";
    add_lines(&figure, group, false);
    add_slopes(&figure, group);
    return figure;
}

nb_figure nb_time_figure(const nb_group *group) {
    nb_figure figure = start(group, "error-against-time", "largest error against time, for each n");
    figure.x_label = "seconds, set-up and evaluation";
    add_lines(&figure, group, true);
    return figure;
}
