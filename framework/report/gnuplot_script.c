#include "report/escape.h"
#include "report/figure.h"

#include "base/array.h"
#include "base/must.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Shares of the frame. */
#define WIDTH_OF_CHARACTER 0.0115
#define HEIGHT_OF_LINE 0.05

enum {
    MOST_MARKED = 32, /* a longer line has only a few markers */
    LEGEND_CHARACTERS = 92
};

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
    const double for_labels = figure->label_count > 0 ? pow(margin, of_y ? 1 : 1.5) : 1;
    e.low = fmax(1e-300, e.low / (e.has_zero ? 3 * margin : margin) / for_labels);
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
        const double ends[2] = {e.low - 0.5, e.high + 0.5};
        fprintf(stream, "set %crange [%g:%g]\nset %ctics 1\n", name, ends[name == 'y'],
                ends[name != 'y'], name);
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
                style.point > 0 ? style.point : 7, 0.85 + 0.22 * style.width);
    }
    /* A number of its own, so that the markers of coinciding lines do not hide each other. */
    if (style.dash != 0 && style.point != 0 && series->count > MOST_MARKED) {
        fprintf(stream, " pointnumber %zu", 9 + index % 7);
    }
    fprintf(stream, " lc rgb '%s'", style.colour);
    write_quoted(stream, " title ", series->label, " noenhanced");
}

/* Its place in the frame, on log axes. */
static nb_point in_frame(const nb_label *label, extent x, extent y) {
    return (nb_point){log(label->point.x / x.low) / log(x.high / x.low),
                      log(label->point.y / y.low) / log(y.high / y.low) +
                          HEIGHT_OF_LINE * label->rise};
}

static bool covers_a_point(const nb_figure *figure, const nb_label *label, extent x, extent y) {
    const nb_point own = in_frame(label, x, y);
    bool covers = false;
    for (const nb_series *series = figure->series; series < figure->series + figure->count;
         series++) {
        for (size_t i = 0; i < series->count; i++) {
            const nb_point point = in_frame(&(nb_label){.point = series->points[i]}, x, y);
            covers = covers ||
                     (fabs(own.y - point.y) < 0.8 * HEIGHT_OF_LINE &&
                      fabs(own.x - point.x) < WIDTH_OF_CHARACTER * (double)strlen(label->text) / 2);
        }
    }
    return covers;
}

static void write_labels(FILE *stream, const nb_figure *figure, extent x, extent y) {
    bool *is_drawn = nb_must_allocate(figure->label_count + 1, sizeof *is_drawn);
    for (size_t i = 0; i < figure->label_count; i++) {
        const nb_label *label = &figure->labels[i];
        const nb_point own = in_frame(label, x, y);
        is_drawn[i] = label->rise == 0 || !covers_a_point(figure, label, x, y);
        for (size_t k = 0; k < i && is_drawn[i]; k++) {
            const nb_point other = in_frame(&figure->labels[k], x, y);
            const size_t length = (strlen(figure->labels[k].text) + strlen(label->text)) / 2;
            is_drawn[i] = !is_drawn[k] || fabs(own.y - other.y) > HEIGHT_OF_LINE ||
                          fabs(own.x - other.x) > WIDTH_OF_CHARACTER * (double)(length + 1);
        }
        if (is_drawn[i]) {
            fprintf(stream, "set label '%s' at %g,%g %s offset %d,%d front\n", label->text,
                    label->point.x, label->point.y, label->rise != 0 ? "center" : "left",
                    label->rise == 0, label->rise);
        }
    }
    free(is_drawn);
}

/* Above the frame, in as few rows as its longest entry allows. */
static void write_legend(FILE *stream, const nb_figure *figure) {
    size_t entries = 0;
    size_t longest = 0;
    for (const nb_series *series = figure->series; series < figure->series + figure->count;
         series++) {
        entries += series->label[0] != '\0';
        longest = strlen(series->label) > longest ? strlen(series->label) : longest;
    }
    const size_t columns = (size_t)nb_max(1, LEGEND_CHARACTERS / ((int64_t)longest + 7));
    fprintf(stream,
            "legend_rows = %zu\nset key tmargin center vertical maxrows legend_rows reverse Left "
            "samplen 3 width 1\n",
            entries > 0 ? (entries - 1) / columns + 1 : 1);
}

void nb_write_figure_script(FILE *stream, const nb_figure *figure) {
    const extent x = extent_of(figure, false);
    const extent y = extent_of(figure, true);
    fprintf(stream,
            "# To restyle: edit this file, then run gnuplot %s.gp in its folder.\n"
            "if (!exists('stem')) stem = '%s'\ndata = '%s.dat'\n"
            "set encoding utf8\nset grid lt 1 lw 0.8 lc rgb '#e4e4e4'\nset tics nomirror scale "
            "1,0\nset border 3\n",
            figure->name, figure->name, figure->name);
    write_legend(stream, figure);
    write_quoted(stream, "set xlabel ", figure->x_label, "\n");
    write_quoted(stream, "set ylabel ", figure->y_label,
                 y.has_zero ? ".' (zero is drawn on the axis)'\n" : "\n");
    write_axis(stream, 'x', figure->x_axis, x);
    write_axis(stream, 'y', figure->y_axis, y);
    write_labels(stream, figure, x, y);
    fputs("\nset terminal svg size 900,480 dynamic font 'sans,13' background 'white'\n"
          "set output stem.'.svg'\n",
          stream);
    for (size_t i = 0; i < figure->count; i++) {
        write_series(stream, figure, i);
    }
    fputs("\n\nset terminal pdfcairo size 7.5in,4in font 'sans,13' linewidth 0.7 pointscale 0.6\n"
          "set output stem.'.pdf'\nreplot\n\n"
          "set terminal pngcairo size 1080,600 font 'sans,11' pointscale 1.4\n"
          "set key bmargin center\nset bmargin legend_rows + 4.5\n",
          stream);
    write_quoted(stream, "set title ", figure->title, " noenhanced\n");
    fputs("set output stem.'.png'\nreplot\nunset output\n", stream);
}
