#include "report/escape.h"
#include "report/figure.h"

#include "base/must.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

typedef struct extent {
    double low, high;
    bool has_zero;
} extent;

/* A long curve of errors dips by decades wherever it changes sign, and those dips may leave the
 * frame. */
static double lowest_to_show(const nb_series *series) {
    if (series->count < 100) {
        return 0;
    }
    double *values = nb_must_allocate(series->count, sizeof *values);
    for (size_t i = 0; i < series->count; i++) {
        values[i] = series->points[i].y;
    }
    const double low = gsl_stats_select(values, 1, series->count, series->count / 25);
    free(values);
    return low / 2;
}

static extent with_log_margins(const nb_figure *figure, bool of_y, extent e) {
    const double margin = fmax(1.15, exp(0.04 * (log(e.high) - log(e.low))));
    const double for_labels = figure->label_count > 0 ? pow(margin, of_y ? 1 : 2) : 1;
    e.low = fmax(1e-300, e.low / (e.has_zero ? 3 * margin : margin));
    e.high = fmin(1e300, fmax(e.high * margin * for_labels, 3 * e.low));
    return e;
}

/* On a log axis, of the positive values. */
static extent extent_of(const nb_figure *figure, bool of_y) {
    const bool logarithmic = (of_y ? figure->y_axis : figure->x_axis) == NB_AXIS_LOG;
    extent e = {INFINITY, -INFINITY, false};
    for (size_t s = 0; s < figure->count; s++) {
        const double least = of_y && logarithmic ? lowest_to_show(&figure->series[s]) : -INFINITY;
        for (size_t i = 0; i < figure->series[s].count; i++) {
            const nb_point point = figure->series[s].points[i];
            const double value = fmax(least, of_y ? point.y : point.x);
            if (logarithmic && value <= 0) {
                e.has_zero = true;
            } else {
                e.low = fmin(e.low, value);
                e.high = fmax(e.high, value);
            }
        }
    }
    if (e.low > e.high) {
        e.low = e.high = logarithmic ? 1e-34 : 0;
    }
    return logarithmic ? with_log_margins(figure, of_y, e) : e;
}

/* Series without points come last, so the others keep their index. */
void nb_write_figure_data(FILE *stream, const nb_figure *figure) {
    for (size_t s = 0; s < figure->count; s++) {
        if (figure->series[s].count == 0) {
            continue;
        }
        fputs(s > 0 ? "\n\n# " : "# ", stream);
        nb_write_escaped(stream, NB_PLAIN, figure->series[s].label);
        fputc('\n', stream);
        for (size_t i = 0; i < figure->series[s].count; i++) {
            const nb_point point = figure->series[s].points[i];
            fprintf(stream, "%.12g %.6g\n", point.x, point.y);
        }
    }
}

static void write_quoted(FILE *stream, const char *before, const char *text, const char *after) {
    fprintf(stream, "%s'", before);
    nb_write_escaped(stream, NB_GNUPLOT, text);
    fprintf(stream, "'%s", after);
}

/* With few decades, their own ticks are too few. */
static void write_log_ticks(FILE *stream, char name, extent e) {
    static const int mantissas[] = {1, 2, 5};
    if (e.high / e.low > 300) {
        fprintf(stream, "set format %c '10^{%%L}'\n", name);
        return;
    }
    const char *separator = "";
    fprintf(stream, "set %ctics (", name);
    for (int decade = (int)floor(log10(e.low)); decade <= (int)log10(e.high); decade++) {
        for (int i = 0; i < 3; i++, separator = ", ") {
            const double tick = mantissas[i] * pow(10, decade);
            if (abs(decade) <= 4) {
                fprintf(stream, "%s'%g' %g", separator, tick, tick);
            } else {
                fprintf(stream, "%s'%d×10^{%d}' %g", separator, mantissas[i], decade, tick);
            }
        }
    }
    fputs(")\n", stream);
}

static void write_axis(FILE *stream, char name, nb_axis axis, extent e) {
    if (axis == NB_AXIS_LOG) {
        fprintf(stream, "set logscale %c\n%c_floor = %g\nset %crange [%c_floor:%g]\n", name, name,
                e.low, name, name, e.high);
        write_log_ticks(stream, name, e);
    } else if (axis == NB_AXIS_ANGLE) {
        /* With a margin, or a spike at j = 1 would lie on the axis. */
        fputs("set xrange [-0.06:pi+0.06]\n"
              "set xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, 'π' pi)\n",
              stream);
    } else if (axis == NB_AXIS_FULL_ANGLE) {
        fputs("set xrange [0:2*pi]\n"
              "set xtics ('0' 0, 'π/2' pi/2, 'π' pi, '3π/2' 3*pi/2, '2π' 2*pi)\n",
              stream);
    } else if (axis == NB_AXIS_COUNT) {
        fprintf(stream, "set %crange [%g:%g]\nset %ctics 1\n", name, e.high + 0.5, e.low - 0.5,
                name);
    }
}

static void write_series(FILE *stream, const nb_figure *figure, size_t index) {
    const nb_series *series = &figure->series[index];
    const nb_style style = series->style;
    fputs(index == 0 ? "plot " : ", \\\n     ", stream);
    if (series->count == 0) {
        fputs("keyentry with ", stream);
    } else {
        fprintf(stream, "data index %zu using %s:%s with ", index,
                figure->x_axis == NB_AXIS_LOG ? "($1 > 0 ? $1 : x_floor)" : "1",
                figure->y_axis == NB_AXIS_LOG ? "($2 > 0 ? $2 : y_floor)" : "2");
    }
    if (style.dash == 0) {
        fprintf(stream, "points pt %d ps %g", style.point, style.width);
    } else if (style.point == 0 && series->count != 1) {
        fprintf(stream, "lines dt %d lw %g", style.dash, style.width);
    } else {
        fprintf(stream, "linespoints dt %d lw %g pt %d ps %g", style.dash, style.width,
                style.point > 0 ? style.point : 7, 0.55 + 0.16 * style.width);
    }
    fprintf(stream, " lc rgb '%s'", style.colour);
    write_quoted(stream, " title ", series->label, " noenhanced");
}

void nb_write_figure_script(FILE *stream, const nb_figure *figure) {
    const extent y = extent_of(figure, true);
    fprintf(stream,
            "# To restyle: edit this file, then run gnuplot %s.gp in its folder.\n"
            "if (!exists('stem')) stem = '%s'\ndata = '%s.dat'\n"
            "set encoding utf8\nset grid lt 1 lw 0.8 lc rgb '#e4e4e4'\nset tics nomirror scale "
            "1,0\nset border 3\n"
            "set key outside right top reverse Left samplen 3\n",
            figure->name, figure->name, figure->name);
    write_quoted(stream, "set title ", figure->title, " noenhanced\n");
    write_quoted(stream, "set xlabel ", figure->x_label, "\n");
    write_quoted(stream, "set ylabel ", figure->y_label,
                 y.has_zero ? ".' (zero is drawn on the axis)'\n" : "\n");
    write_axis(stream, 'x', figure->x_axis, extent_of(figure, false));
    write_axis(stream, 'y', figure->y_axis, y);
    for (size_t i = 0; i < figure->label_count; i++) {
        const nb_label *label = &figure->labels[i];
        fprintf(stream, "set label '%s' at %g,%g %s front\n", label->text, label->point.x,
                label->point.y, label->above ? "center offset 0,0.9" : "left offset 1,0");
    }
    fputs("\nset terminal svg size 900,480 dynamic font 'sans,13' background 'white'\n"
          "set output stem.'.svg'\n",
          stream);
    for (size_t i = 0; i < figure->count; i++) {
        write_series(stream, figure, i);
    }
    fputs("\n\nset terminal pngcairo size 1080,576 font 'sans,11'\n"
          "set output stem.'.png'\nreplot\n\n"
          "set terminal pdfcairo size 7.5in,4in font 'sans,11' linewidth 0.7 pointscale 0.6\n"
          "set output stem.'.pdf'\nreplot\nunset output\n",
          stream);
}
