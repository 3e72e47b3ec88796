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

/* In the order in which the methods first appear. */
static nb_style style_of(const nb_group *group, const nb_line *line) {
    const char **labels = nb_must_allocate(group->line_count, sizeof *labels);
    size_t count = 0;
    for (size_t rank = 0; rank <= line->rank; rank++) {
        const nb_line *own = group->lines;
        while (own < group->lines + group->line_count && own->rank != rank) {
            own++;
        }
        if (own < group->lines + group->line_count) {
            labels[count++] = own->label;
        }
    }
    const nb_style style = nb_method_style(labels, count);
    free(labels);
    return style;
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
        if (line->k == k && record != NULL && record->curve_length > 0) {
            add_curve(&figure, record, line->label, style_of(group, line));
        }
    }
    return figure;
}

/* Solid for the highest level. */
static int dash_of_level(const nb_group *group, int k) {
    static const int dashes[] = {1, 2, 4, 3, 5};
    size_t higher = 0;
    for (const nb_line *line = group->lines; k > 0 && line < group->lines + group->line_count;
         line++) {
        higher += line->k > k && (line == group->lines || line[-1].k != line->k);
    }
    return dashes[higher % NB_LENGTH(dashes)];
}

typedef enum abscissa {
    OF_SIZE,
    OF_LEVEL,
    OF_TIME
} abscissa;

/* NaN if the record has no such point. Time is all the work for that n, for every method. */
static nb_point point_of(const nb_record *record, abscissa x) {
    const nb_measures *m = &record->measures;
    const double values[] = {[OF_SIZE] = (double)record->n,
                             [OF_LEVEL] = record->k > 0 ? (double)record->k : NAN,
                             [OF_TIME] = m->setup_seconds + m->eval_seconds};
    return (nb_point){record->status == NB_ROW_OK ? values[x] : NAN, m->max_abs_error};
}

static bool is_first_of_method(const nb_group *group, const nb_line *line) {
    const nb_line *first = group->lines;
    while (first->rank != line->rank) {
        first++;
    }
    return first == line;
}

/* A line joins the sizes of one level; if there is only one size, the levels of one method. */
static void add_lines(nb_figure *figure, const nb_group *group, abscissa x) {
    const bool joins_levels = group->size_count == 1;
    for (const nb_line *line = next_line(group, NULL); line != NULL;
         line = next_line(group, line)) {
        nb_series *series = NULL;
        nb_style style = style_of(group, line);
        style.dash = joins_levels ? 1 : dash_of_level(group, line->k);
        const nb_line *end = joins_levels && is_first_of_method(group, line)
                                 ? group->lines + group->line_count
                                 : line + !joins_levels;
        for (const nb_line *own = line; own < end; own++) {
            for (size_t i = 0; own->rank == line->rank && i < own->count; i++) {
                const nb_point point = point_of(own->records[i], x);
                if (isfinite(point.x)) {
                    series =
                        series != NULL ? series : nb_figure_add(figure, nb_must_copy(""), style);
                    nb_series_add(series, point.x, point.y);
                }
            }
        }
    }
}

static bool has_points(const nb_group *group, const nb_line *method, abscissa x) {
    bool has_any = false;
    for (const nb_line *line = method; line < group->lines + group->line_count; line++) {
        for (size_t i = 0; line->rank == method->rank && i < line->count; i++) {
            has_any = has_any || isfinite(point_of(line->records[i], x).x);
        }
    }
    return has_any;
}

/* One entry for each method and one for each level, rather than one for each line. */
static void add_legend(nb_figure *figure, const nb_group *group, abscissa x) {
    const nb_line *end = group->lines + group->line_count;
    for (const nb_line *line = group->lines; line < end; line++) {
        if (is_first_of_method(group, line) && has_points(group, line, x)) {
            nb_figure_add(figure, nb_tidy_text(line->label, 24), style_of(group, line));
        }
    }
    for (const nb_line *line = group->lines;
         figure->count > 0 && group->size_count > 1 && line < end; line++) {
        if (line->k > 0 && (line == group->lines || line[-1].k != line->k)) {
            nb_figure_add(figure, nb_must_format("k = %d", line->k),
                          (nb_style){"#333333", dash_of_level(group, line->k), 0, 1.3});
        }
    }
}

/* A single dot says nothing that the table does not. */
static nb_figure unless_one_dot(nb_figure figure, size_t least_in_a_line) {
    size_t total = 0;
    size_t longest = 0;
    for (size_t i = 0; i < figure.count; i++) {
        total += figure.series[i].count;
        longest = figure.series[i].count > longest ? figure.series[i].count : longest;
    }
    if (total > 1 && longest >= least_in_a_line) {
        return figure;
    }
    nb_figure_free(&figure);
    return (nb_figure){0};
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
                nb_figure_add(figure, nb_must_copy(""), (nb_style){"#999999", 1, 0, 0.6});
            nb_series_add(slope, first, least / 3);
            nb_series_add(slope, last, label.point.y);
            snprintf(label.text, sizeof label.text, "n^{−%d}", line->k);
            nb_figure_label(figure, label);
        }
        least = INFINITY;
    }
}

static nb_figure level_figure(const nb_group *group) {
    char title[80];
    snprintf(title, sizeof title, "largest error against the level, n = %" PRId64, group->sizes[0]);
    nb_figure figure = start(group, "error-against-level", title);
    figure.x_label = "level k";
    figure.x_axis = NB_AXIS_COUNT;
    add_lines(&figure, group, OF_LEVEL);
    add_legend(&figure, group, OF_LEVEL);
    return unless_one_dot(figure, 2);
}

nb_figure nb_size_figure(const nb_group *group) {
    if (group->size_count == 1) {
        return level_figure(group);
    }
    nb_figure figure = start(group, "error-against-n", "largest error against n");
    figure.x_label = "n";
    add_lines(&figure, group, OF_SIZE);
    add_slopes(&figure, group);
    add_legend(&figure, group, OF_SIZE);
    return figure;
}

static void name_size(nb_figure *figure, const nb_record *record, int rise) {
    nb_label label = {.point = point_of(record, OF_TIME), .rise = rise};
    snprintf(label.text, sizeof label.text, "n = %g", (double)record->n);
    if (label.point.x > 0 && label.point.y > 0) {
        nb_figure_label(figure, label);
    }
}

/* Above each method's first point and below its last, where its own lines leave room. */
static void name_sizes(nb_figure *figure, const nb_group *group) {
    const nb_line *end = group->lines + group->line_count;
    for (const nb_line *line = group->lines; group->size_count > 1 && line < end; line++) {
        const nb_line *last = end - 1;
        while (last->rank != line->rank) {
            last--;
        }
        if (is_first_of_method(group, line)) {
            name_size(figure, line->records[0], 1);
            name_size(figure, last->records[last->count - 1], -1);
        }
    }
}

nb_figure nb_time_figure(const nb_group *group) {
    nb_figure figure = start(group, "error-against-time",
                             group->size_count > 1 ? "largest error against time, for each n"
                                                   : "largest error against time, for each level");
    figure.x_label = "seconds of set-up and evaluation";
    add_lines(&figure, group, OF_TIME);
    name_sizes(&figure, group);
    add_legend(&figure, group, OF_TIME);
    return unless_one_dot(figure, 1);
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
    for (int curve = 0; curve < portrait->curves + portrait->turns; curve++) {
        const bool is_sorted = curve == portrait->curves;
        const char *label = portrait->curves > 1 ? "bands" : "symbol";
        nb_series *series = nb_figure_add(
            &figure,
            is_sorted ? nb_must_format("%s, sorted", label) : nb_must_copy(curve == 0 ? label : ""),
            is_sorted ? (nb_style){"#E69F00", 1, 0, 2.5}
                      : (nb_style){"#777777", portrait->turns ? 2 : 1, 0, 1.6});
        for (int i = 0; i < NB_PORTRAIT_ANGLES; i++) {
            nb_series_add(series, M_PI * (i + 0.5) / NB_PORTRAIT_ANGLES,
                          is_sorted ? portrait->sorted[i] : portrait->values[curve][i]);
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
