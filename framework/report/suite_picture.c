#include "report/suite_picture.h"

#include "base/must.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define NAME "suite"

/* In pixels of the SVG. */
enum {
    TILE_WIDTH = 88,
    TILE_HEIGHT = 29,
    LEFT_MARGIN = 150,
    HEADING_HEIGHT = 26,
    SLANTED_HEADING_HEIGHT = 80,
    KEY_HEIGHT = 44,
    LEAST_WIDTH = 720 /* which the key needs */
};

enum {
    LONGEST_LEVEL_HEADING = 11,
    LONGEST_PROBLEM = 20
};

/* The columns of the data are: method, problem, kind, digits, seconds, and the two as text. */
enum kind {
    SKIPPED,
    FAILED,
    SOLVED,
    WON
};

static const char plot[] =
    "set palette defined (0 '#f3f6fa', 0.5 '#b5cee5', 1 '#1f5590')\n"
    "set cbrange [0:full]\nunset colorbox\nunset key\nunset border\nunset tics\n"
    "set style fill solid noborder\n"
    "ink(digits) = digits > 0.75 * full ? 0xffffff : 0x000000\n"
    "bar(s) = s < 1e-3 ? 0.02 : s > 10 ? 0.9 : 0.02 + 0.22 * log10(s / 1e-3)\n"
    "# The middle of a tile of at least this kind. The others are drawn out of sight.\n"
    "x(kind) = $3 >= kind ? $1 : -9\n"
    "set output stem.'.svg'\n"
    "plot data using (x(2)):2:(x(2)-0.45):(x(2)+0.45):($2-0.39):($2+0.21):4 \\\n"
    "         with boxxyerror lc palette notitle, \\\n"
    "     data using (x(2)):2:(x(2)-0.45):(x(2)-0.45+bar($5)):($2+0.27):($2+0.39) \\\n"
    "         with boxxyerror lc rgb '#d9730d' notitle, \\\n"
    "     data using (x(3)):2:(x(3)-0.48):(x(3)+0.48):($2-0.47):($2+0.47) \\\n"
    "         with boxxyerror fs empty border lw 1.8 lc rgb 'black' notitle, \\\n"
    "     data using (x(2)-0.41):($2-0.09):(strcol(6)):(ink($4)) \\\n"
    "         with labels left font bold tc rgb variable notitle, \\\n"
    "     data using (x(2)+0.41):($2-0.09):(strcol(7)):(ink($4)) \\\n"
    "         with labels right font small tc rgb variable notitle, \\\n"
    "     data using 1:($2-0.09):($3 < 2 ? strcol(6) : ''):($3 == 0 ? 0x999999 : 0) \\\n"
    "         with labels tc rgb variable notitle\n";

static void write_tile(FILE *stream, const nb_entry *entry) {
    const nb_suite_row *row = entry->row;
    if (row->status == NB_ROW_SKIPPED) {
        fprintf(stream, "%d 0 0 \"–\" \"\"\n", SKIPPED);
    } else if (row->status != NB_ROW_OK) {
        fprintf(stream, "%d 0 0 \"%s\" \"\"\n", FAILED, nb_row_status_name(row->status));
    } else {
        fprintf(stream, "%d %g %g ", entry->is_best[NB_BY_TIME] ? WON : SOLVED,
                fmax(0, row->digits), row->seconds);
        fprintf(stream, isnan(row->digits) ? "\"?\" " : "\"%.1f\" ", nb_shown_digits(row->digits));
        /* Two figures, so that it fits beside the digits. */
        const bool is_brief = row->seconds < 0.0995;
        const double time = is_brief ? 1e3 * row->seconds : row->seconds;
        fprintf(stream, "\"%.*f %s\"\n", (time < 9.95) + (time < 0.995), time,
                is_brief ? "ms" : "s");
    }
}

static void write_data(FILE *stream, const nb_standing *s) {
    fprintf(
        stream,
        "# column, row, kind (%d skipped, %d failed, %d solved, %d won), digits, seconds, texts\n",
        SKIPPED, FAILED, SOLVED, WON);
    for (size_t i = 0; i < s->contender_count; i++) {
        for (size_t p = 0; p < s->problem_count; p++) {
            if (s->contenders[i].entries[p].row != NULL) {
                fprintf(stream, "%zu %zu ", i + 1, p + 1);
                write_tile(stream, &s->contenders[i].entries[p]);
            }
        }
    }
}

/* Takes over the text. */
static void begin_label(FILE *stream, char *text) {
    fputs("set label '", stream);
    nb_write_escaped(stream, NB_GNUPLOT, text);
    fputs("' noenhanced ", stream);
    free(text);
}

static bool has_long_heading(const nb_standing *s) {
    nb_strings long_labels = {0};
    bool found = false;
    for (size_t i = 0; i < s->contender_count; i++) {
        char *heading = nb_short_label(&long_labels, s->contenders[i].label);
        found = found || nb_text_width(heading) > LONGEST_LEVEL_HEADING;
        free(heading);
    }
    nb_strings_free(&long_labels);
    return found;
}

static void write_labels(FILE *stream, const nb_standing *s, bool slanted) {
    nb_strings long_labels = {0};
    for (size_t i = 0; i < s->contender_count; i++) {
        begin_label(stream, nb_short_label(&long_labels, s->contenders[i].label));
        fprintf(stream, "at %g,0.1 %s\n", (double)i + (slanted ? 0.6 : 1),
                slanted ? "left rotate by 25" : "center");
    }
    nb_strings_free(&long_labels);
    for (size_t p = 0; p < s->problem_count; p++) {
        begin_label(stream, nb_tidy_text(s->problems[p]->problem, LONGEST_PROBLEM));
        fprintf(stream, "at 0.42,%g right\n", (double)p + 0.95);
    }
    fprintf(
        stream,
        "set label 'Shade and bold number: correct digits in the worst eigenvalue. Bar: time, "
        "on a log scale from 1 ms to 10 s.' at screen 0.01, first %g font small\n"
        "set label 'Frame: the quickest of the most accurate. Dash: does not apply. Methods are "
        "in the order of the ranking.' at screen 0.01, first %g font small\n",
        (double)s->problem_count + 1.05, (double)s->problem_count + 1.6);
}

static void write_script(FILE *stream, const nb_standing *s) {
    const bool slanted = has_long_heading(s);
    const double top = slanted ? SLANTED_HEADING_HEIGHT : HEADING_HEIGHT;
    const double right = LEFT_MARGIN + TILE_WIDTH * (double)s->contender_count;
    const double width = fmax(LEAST_WIDTH, right + (slanted ? TILE_WIDTH / 2.0 : 2));
    const double height = top + TILE_HEIGHT * (double)s->problem_count + KEY_HEIGHT;
    fprintf(stream,
            "# To restyle: edit this file, then run gnuplot " NAME ".gp in its folder.\n"
            "if (!exists('stem')) stem = '" NAME "'\ndata = '" NAME ".dat'\nset encoding utf8\n"
            "full = %d\nwidth = %g\nheight = %g\nbold = 'sans:Bold,9'\nsmall = 'sans,8.5'\n"
            "set margins screen %g, screen %g, screen %g, screen %g\n"
            "set xrange [0.5:%zu.5]\nset yrange [%zu.5:0.5]\n",
            s->full_digits, width, height, LEFT_MARGIN / width, right / width, KEY_HEIGHT / height,
            1 - top / height, s->contender_count, s->problem_count);
    write_labels(stream, s, slanted);
    fputs("\nset terminal svg size width,height fixed font 'sans,10' fontscale 1.3 background "
          "'white'\n",
          stream);
    fputs(plot, stream);
    fputs("\nset terminal pngcairo size 1.5*width,1.5*height font 'sans,10' fontscale 1.45 "
          "linewidth 1.5\n"
          "set output stem.'.png'\nreplot\n\n"
          "set terminal pdfcairo size width/144.0,height/144.0 font 'sans,10' fontscale 0.42 "
          "linewidth 0.8\n"
          "set output stem.'.pdf'\nreplot\nunset output\n",
          stream);
}

static char *text_of(void (*write)(FILE *, const nb_standing *), const nb_standing *standing) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream != NULL) {
        write(stream, standing);
        fclose(stream);
    }
    return text != NULL ? text : nb_must_copy("");
}

void nb_document_add_suite_picture(nb_document *document, const nb_standing *standing) {
    nb_document_add_drawing(document, NAME, "Digits and time of each method on each problem",
                            text_of(write_script, standing), text_of(write_data, standing));
}
