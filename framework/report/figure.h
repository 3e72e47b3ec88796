/* A figure as plain data, written as a gnuplot script with its data beside it. */
#ifndef NB_REPORT_FIGURE_H
#define NB_REPORT_FIGURE_H

#include <nasbench/plugin.h>

typedef struct nb_style {
    const char *colour;
    int dash;     /* gnuplot's dash type; 0 for no line */
    int point;    /* its point type; 0 for no points */
    double width; /* of the line, and the size of the points if there is no line */
} nb_style;

typedef struct nb_point {
    double x, y;
} nb_point;

typedef struct nb_series {
    char *label; /* empty for none */
    nb_style style;
    nb_point *points; /* with none, it is only an entry of the legend */
    size_t count;
} nb_series;

/* A text beside a point, unless an earlier one or a point is in its way. It is in gnuplot's
 * enhanced notation. Never a user's text. */
typedef struct nb_label {
    nb_point point;
    char text[32];
    int rise; /* 1 above the point, -1 below it, and 0 to its right */
} nb_label;

typedef enum nb_axis {
    NB_AXIS_LINEAR,
    NB_AXIS_LOG,
    NB_AXIS_ANGLE,      /* 0 to pi */
    NB_AXIS_FULL_ANGLE, /* 0 to 2 pi */
    NB_AXIS_COUNT       /* whole numbers; on the y axis, downwards */
} nb_axis;

/* Owns its name, title and series. */
typedef struct nb_figure {
    char *name;  /* of its files: letters, digits and hyphens */
    char *title; /* drawn only in the PNG: a paper and the page have captions */
    const char *x_label, *y_label;
    nb_axis x_axis, y_axis;
    nb_series *series;
    size_t count;
    nb_label *labels;
    size_t label_count;
} nb_figure;

/* Takes over the label. The series stays where it is until the next one is added. */
nb_series *nb_figure_add(nb_figure *figure, char *label, nb_style style);
void nb_series_add(nb_series *series, double x, double y);
void nb_figure_label(nb_figure *figure, nb_label label);
void nb_figure_free(nb_figure *figure);
/* "fl-2" from "fl:2". The caller frees it. */
char *nb_file_name_part(const char *text);

/* The colour, marker and width of the last of these methods. A built-in one has the same in every
 * figure. Others, and a second variant of one, get theirs in turn. */
nb_style nb_method_style(const char *const *labels, size_t count);

void nb_write_figure_data(FILE *stream, const nb_figure *figure);
void nb_write_figure_script(FILE *stream, const nb_figure *figure);

#endif
