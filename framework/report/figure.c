#include "report/figure.h"

#include "base/array.h"
#include "base/key.h"
#include "base/must.h"

#include <ctype.h>
#include <stdlib.h>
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

nb_style nb_method_style(const char *label, size_t variant) {
    /* The colours of Okabe and Ito for the built-in methods, and Paul Tol's for all others. All
     * lines are solid, since dashes shatter a curve that oscillates; widths keep coinciding ones
     * apart. */
    static const struct {
        const char *name;
        nb_style style;
    } defaults[] = {
        {"SL", {"#BBBBBB", 1, 0, 6}},       {"NA", {"#56B4E9", 1, 0, 3.5}},
        {"MNA", {"#009E73", 1, 0, 2.2}},    {"NAS", {"#0072B2", 1, 0, 1.4}},
        {"PHASE", {"#D55E00", 1, 0, 1.6}},  {"exact", {"#000000", 1, 0, 1}},
        {"LAPACK", {"#E69F00", 1, 0, 2.6}},
    };
    static const char *const others[] = {"#CC79A7", "#332288", "#882255", "#999933",
                                         "#AA4499", "#CC6677", "#117733"};
    const size_t length = strcspn(label, ": ");
    for (size_t i = 0; variant == 0 && i < NB_LENGTH(defaults); i++) {
        if (strlen(defaults[i].name) == length &&
            strncasecmp(defaults[i].name, label, length) == 0) {
            return defaults[i].style;
        }
    }
    const size_t choice = XXH3_64bits(label, length) % 35 + variant;
    return (nb_style){others[choice % NB_LENGTH(others)], 1, 0, 1 + 0.2 * (double)(choice % 5)};
}
