#include "report/figure.h"

#include "base/array.h"
#include "base/must.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

nb_series *nb_figure_add(nb_figure *figure, char *label, nb_style style) {
    figure->series = nb_must_resize(figure->series, figure->count + 1, sizeof(nb_series));
    figure->series[figure->count] = (nb_series){.style = style};
    figure->series[figure->count].label = label;
    return &figure->series[figure->count++];
}

void nb_series_add(nb_series *series, double x, double y) {
    series->points = nb_must_resize(series->points, series->count + 1, sizeof(nb_point));
    series->points[series->count++] = (nb_point){x, y};
}

void nb_figure_label(nb_figure *figure, nb_label label) {
    figure->labels = nb_must_resize(figure->labels, figure->label_count + 1, sizeof label);
    figure->labels[figure->label_count++] = label;
}

void nb_figure_free(nb_figure *figure) {
    free(figure->labels);
    for (size_t i = 0; i < figure->count; i++) {
        free(figure->series[i].label);
        free(figure->series[i].points);
    }
    free(figure->series);
    free(figure->name);
    free(figure->title);
}

char *nb_file_name_part(const char *text) {
    enum {
        LONGEST = 32
    };
    char *part = nb_must_allocate(LONGEST + 2, 1);
    size_t length = 0;
    for (bool gap = false; *text != '\0' && length < LONGEST; text++) {
        const int character = (unsigned char)*text;
        if (isalnum(character) && gap && length > 0) {
            part[length++] = '-';
        }
        gap = !isalnum(character);
        if (!gap) {
            part[length++] = (char)tolower(character);
        }
    }
    return part;
}

/* The colours of Okabe and Ito, and open markers or crosses. Lines are solid, since dashes shatter
 * a curve that oscillates; widths keep coinciding ones apart. */
static const struct {
    const char *name;
    nb_style style;
} built_in[] = {
    {"SL", {"#AAAAAA", 1, 12, 3.4}},    {"NA", {"#E69F00", 1, 4, 2.8}},
    {"MNA", {"#009E73", 1, 8, 1.7}},    {"NAS", {"#0072B2", 1, 6, 1.3}},
    {"PHASE", {"#D55E00", 1, 10, 1.5}}, {"exact", {"#000000", 1, 1, 1}},
    {"LAPACK", {"#56B4E9", 1, 2, 2.2}},
};

/* Its place in that list; beyond it if it is none of them. */
static size_t built_in_place(const char *label) {
    const size_t length = strcspn(label, ": ");
    size_t place = 0;
    while (place < NB_LENGTH(built_in) && (strlen(built_in[place].name) != length ||
                                           strncasecmp(built_in[place].name, label, length) != 0)) {
        place++;
    }
    return place;
}

nb_style nb_method_style(const char *const *labels, size_t count) {
    /* Paul Tol's colours without his greens, and filled markers. */
    static const char *const colours[] = {"#AA3377", "#332288", "#663300", "#EE6677", "#999933"};
    static const int points[] = {7, 5, 9, 13, 11, 3};
    bool is_taken[NB_LENGTH(built_in) + 1] = {[NB_LENGTH(built_in)] = true};
    nb_style style = {0};
    for (size_t i = 0, others = 0; i < count; i++) {
        const size_t place = built_in_place(labels[i]);
        style = is_taken[place] ? (nb_style){colours[others % NB_LENGTH(colours)], 1,
                                             points[others % NB_LENGTH(points)], 1}
                                : built_in[place].style;
        others += is_taken[place];
        is_taken[place] = true;
    }
    return style;
}
