#include "report/sheet.h"

#include "base/must.h"
#include "report/typeset.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

enum {
    LATEX_PAGE_WIDTH = 116 /* in characters of a compact table */
};

typedef struct wrapping {
    const char *before, *after;
} wrapping;

typedef struct style {
    wrapping title, caption, note;
    wrapping table, row, first_of_group, heading, label, value, best, quiet;
    const char *between;
    size_t most_values, most_rows; /* in one block; 0 for any number */
} style;

static const style styles[] = {
    [NB_PLAIN] = {.title = {"", "\n"},
                  .caption = {"", "\n"},
                  .note = {"", "\n"},
                  .table = {"\n", ""},
                  .row = {"", "\n"},
                  .first_of_group = {"\n", "\n"},
                  .best = {"*", ""},
                  .between = "  "},
    [NB_MARKDOWN] = {.title = {"### ", "\n\n"},
                     .caption = {"", "\n"},
                     .note = {"", "\n\n"},
                     .table = {"\n", ""},
                     .row = {"| ", " |\n"},
                     .best = {"**", "**"},
                     .between = " | "},
    [NB_LATEX] = {.note = {"\\par\\smallskip ", "\n"},
                  .table = {NULL, "\\bottomrule\n\\end{tabular}\n"},
                  .row = {"", " \\\\\n"},
                  .first_of_group = {"\\midrule\n", " \\\\\n"},
                  .best = {"\\textbf{", "}"},
                  .between = " & ",
                  .most_values = 6,
                  .most_rows = 42},
    [NB_HTML] = {.title = {"<h2>", "</h2>\n"},
                 .caption = {"<p>", "</p>\n"},
                 .note = {"<p class=\"note\">", "</p>\n"},
                 .table = {NULL, "</table></div>\n"},
                 .row = {"<tr>", "</tr>\n"},
                 .first_of_group = {"<tr class=\"group\">", "</tr>\n"},
                 .heading = {"<th>", "</th>"},
                 .label = {"<td class=\"label\">", "</td>"},
                 .value = {"<td>", "</td>"},
                 .best = {"<td class=\"best\">", "</td>"},
                 .quiet = {"<td class=\"quiet\">", "</td>"},
                 .between = ""},
};

/* The label columns, and the rows and the value columns in these half-open ranges. */
typedef struct block {
    FILE *stream;
    nb_markup markup;
    const nb_sheet *sheet;
    size_t first_row, end_row, first_column, end_column;
    size_t *widths;
    size_t room;   /* the characters that a line may have; 0 for any number */
    bool is_tight; /* a single space goes before each value */
} block;

static void put(const block *b, const char *text) {
    fputs(text != NULL ? text : "", b->stream);
}

static void write_wrapped(const block *b, wrapping wrap, const char *text) {
    put(b, wrap.before);
    nb_write_typeset(b->stream, b->markup, text);
    put(b, wrap.after);
}

static void write_paragraph(const block *b, wrapping wrap, const char *text) {
    if (b->markup == NB_PLAIN) {
        nb_write_folded(b->stream, 0, text);
    } else {
        write_wrapped(b, wrap, text);
    }
}

static const char *gap_before(const block *b, size_t column) {
    return column == 0
               ? ""
               : styles[b->markup].between + (b->is_tight && column >= b->sheet->label_columns);
}

static const char *cell_at(const nb_sheet *sheet, size_t row, size_t column) {
    return sheet->cells.items[row * sheet->columns + column];
}

static nb_emphasis emphasis_at(const nb_sheet *sheet, size_t row, size_t column) {
    const size_t cell = row * sheet->columns + column;
    return cell < sheet->emphasis_count ? sheet->emphases[cell] : NB_USUAL;
}

/* An empty label stands for the one above it, which the first row of a later block must show. */
static const char *label_at(const nb_sheet *sheet, size_t row, size_t column) {
    while (row > 1 && *cell_at(sheet, row, column) == '\0') {
        row--;
    }
    return cell_at(sheet, row, column);
}

static size_t column_after(const block *b, size_t column) {
    return column + 1 == b->sheet->label_columns ? b->first_column : column + 1;
}

/* 1.5e-03 is set as mathematics, with a mark that may follow it. */
static bool write_latex_number(const block *b, const char *text) {
    const size_t mantissa = strspn(text, "-0123456789.");
    char *end = NULL;
    const long exponent =
        mantissa > 0 && text[mantissa] == 'e' ? strtol(text + mantissa + 1, &end, 10) : 0;
    if (end == NULL || (*end != '\0' && strcmp(end, "*") != 0)) {
        return false;
    }
    fprintf(b->stream, "$%.*s\\times10^{%ld}$%s", (int)mantissa, text, exponent, end);
    return true;
}

static void write_cell(const block *b, size_t row, size_t column) {
    const style *s = &styles[b->markup];
    const bool is_label = column < b->sheet->label_columns;
    const char *text = is_label && row == b->first_row ? label_at(b->sheet, row, column)
                                                       : cell_at(b->sheet, row, column);
    const nb_emphasis emphasis = emphasis_at(b->sheet, row, column);
    const size_t width = nb_text_width(text) + (emphasis == NB_BEST);
    const int padding = b->markup == NB_PLAIN ? (int)(b->widths[column] - width) : 0;
    fprintf(b->stream, "%s%*s", gap_before(b, column), is_label ? 0 : padding, "");
    if (b->markup != NB_LATEX || is_label || !write_latex_number(b, text)) {
        const wrapping values[] = {s->value, s->best, s->quiet};
        const wrapping body = is_label ? s->label : values[emphasis];
        write_wrapped(b, row == 0 && !is_label ? s->heading : body, text);
    }
    fprintf(b->stream, "%*s", is_label && column + 1 < b->end_column ? padding : 0, "");
}

static void write_row(const block *b, size_t row) {
    const style *s = &styles[b->markup];
    const bool starts_group = b->sheet->grouped && row > b->first_row &&
                              *cell_at(b->sheet, row, 0) != '\0' &&
                              s->first_of_group.before != NULL;
    const wrapping wrap = starts_group ? s->first_of_group : s->row;
    put(b, wrap.before);
    for (size_t column = 0; column < b->end_column; column = column_after(b, column)) {
        write_cell(b, row, column);
    }
    put(b, wrap.after);
}

static void write_rule(const block *b) {
    for (size_t column = 0; column < b->end_column; column = column_after(b, column)) {
        if (b->markup == NB_MARKDOWN) {
            put(b, column < b->sheet->label_columns ? "|:--" : "|--:");
        }
        for (size_t i = 0;
             b->markup == NB_PLAIN && i < b->widths[column] + strlen(gap_before(b, column)); i++) {
            put(b, "-");
        }
    }
    static const char *const endings[] = {"\n", "|\n", "\\midrule\n", ""};
    put(b, endings[b->markup]);
}

static void begin_latex_table(const block *b) {
    const bool first = b->first_row == 1 && b->first_column == b->sheet->label_columns;
    put(b, "\\begin{table}[htbp]\n\\centering\\footnotesize\n");
    put(b, b->sheet->layout == NB_COMPACT ? "\\setlength{\\tabcolsep}{4pt}\n" : "");
    write_wrapped(b, (wrapping){"\\caption{", first ? ". " : " (continued)."}, b->sheet->title);
    write_wrapped(b, (wrapping){"", "}\n\\smallskip\\begin{tabular}{"},
                  first ? b->sheet->caption : "");
    for (size_t column = 0; column < b->end_column; column = column_after(b, column)) {
        put(b, column < b->sheet->label_columns ? "l" : "r");
    }
    put(b, "}\n\\toprule\n");
}

static void write_notes(const block *b) {
    put(b, b->sheet->notes.count > 0 && b->markup <= NB_MARKDOWN ? "\n" : "");
    for (size_t i = 0; i < b->sheet->notes.count; i++) {
        write_paragraph(b, styles[b->markup].note, b->sheet->notes.items[i]);
    }
}

static void write_block(const block *b, bool last) {
    static const char *const classes[] = {"", " class=\"compact\"", " class=\"glossary\""};
    const style *s = &styles[b->markup];
    if (b->markup == NB_LATEX) {
        begin_latex_table(b);
    } else if (b->markup == NB_HTML) {
        fprintf(b->stream, "<div class=\"scroll\"><table%s>\n", classes[b->sheet->layout]);
    }
    put(b, s->table.before);
    write_row(b, 0);
    write_rule(b);
    for (size_t row = b->first_row; row < b->end_row; row++) {
        write_row(b, row);
    }
    put(b, s->table.after);
    if (last) {
        write_notes(b);
    }
    put(b, b->markup == NB_LATEX ? "\\end{table}\n" : "");
}

/* For a terminal and LaTeX, whose tables cannot fold a cell. */
static void write_glossary(const block *b, size_t rows) {
    const bool is_latex = b->markup == NB_LATEX;
    if (is_latex) {
        write_wrapped(b, (wrapping){"\\subsection*{", "}\n"}, b->sheet->title);
        write_wrapped(b, (wrapping){"", "\n"}, b->sheet->caption);
    }
    put(b, is_latex ? "\\begin{description}\\small\\raggedright\\itemsep0pt\n" : "\n");
    for (size_t row = 1; row < rows; row++) {
        const char *term = cell_at(b->sheet, row, 0);
        if (is_latex) {
            write_wrapped(b, (wrapping){"\\item[{", "}] "}, term);
            write_wrapped(b, (wrapping){"", "\n"}, cell_at(b->sheet, row, 1));
        } else {
            nb_write_escaped(b->stream, NB_PLAIN, term);
            fprintf(b->stream, "%*s", (int)(b->widths[0] + 2 - nb_text_width(term)), "");
            nb_write_folded(b->stream, b->widths[0] + 2, cell_at(b->sheet, row, 1));
        }
    }
    put(b, is_latex ? "\\end{description}\n" : "");
    write_notes(b);
}

/* Blocks of equal size, rather than full ones and a stub. */
static size_t block_end(size_t start, size_t end, size_t most) {
    const size_t blocks = most == 0 || end == start ? 1 : (end - start + most - 1) / most;
    return start + (end - start + blocks - 1) / blocks;
}

/* Of the labels and the value columns from first to before end. */
static size_t line_width(const block *b, size_t first, size_t end) {
    size_t width = 0;
    for (size_t column = 0; column < end; column++) {
        width += column < b->sheet->label_columns || column >= first
                     ? b->widths[column] + strlen(gap_before(b, column))
                     : 0;
    }
    return width;
}

/* Cells with spaces of their own would run together in a tight table. */
static bool fits_when_tight(block *b) {
    const nb_sheet *sheet = b->sheet;
    for (size_t i = 0; i < sheet->cells.count; i++) {
        if (i % sheet->columns >= sheet->label_columns &&
            strchr(sheet->cells.items[i], ' ') != NULL) {
            return false;
        }
    }
    b->is_tight = true;
    return line_width(b, 0, sheet->columns) <= b->room;
}

static size_t columns_end(const block *b) {
    size_t most = b->room > 0 ? b->sheet->columns : styles[b->markup].most_values;
    size_t end = block_end(b->first_column, b->sheet->columns, most);
    while (b->room > 0 && most > 1 && line_width(b, b->first_column, end) > b->room) {
        most = end - b->first_column - (end - b->first_column > 1);
        end = block_end(b->first_column, b->sheet->columns, most);
    }
    return end;
}

static size_t terminal_width(FILE *stream) {
    const char *columns = getenv("COLUMNS");
    char *end = NULL;
    const long wanted = columns != NULL ? strtol(columns, &end, 10) : 0;
    if (wanted > 0 && *end == '\0') {
        return (size_t)wanted;
    }
    struct winsize size;
    const bool is_known = ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return is_known ? size.ws_col : NB_TERMINAL_WIDTH;
}

static void measure(block *b) {
    const nb_sheet *sheet = b->sheet;
    for (size_t i = 0; i < sheet->cells.count; i++) {
        const size_t column = i % sheet->columns;
        const size_t width = nb_text_width(sheet->cells.items[i]) +
                             (emphasis_at(sheet, i / sheet->columns, column) == NB_BEST);
        b->widths[column] = width > b->widths[column] ? width : b->widths[column];
    }
    if (b->markup == NB_PLAIN) {
        b->room = terminal_width(b->stream);
        b->is_tight = line_width(b, 0, sheet->columns) > b->room && fits_when_tight(b);
    } else if (b->markup == NB_LATEX && sheet->layout == NB_COMPACT) {
        /* The gaps are narrower than the " & " that stands for them. */
        b->room = LATEX_PAGE_WIDTH + sheet->columns;
    }
}

static void write_blocks(block *b, size_t rows) {
    b->end_column = b->sheet->label_columns;
    do {
        b->first_column = b->end_column;
        b->end_column = columns_end(b);
        for (b->first_row = 1; b->first_row < rows; b->first_row = b->end_row) {
            b->end_row = block_end(b->first_row, rows, styles[b->markup].most_rows);
            write_block(b, b->end_row == rows && b->end_column == b->sheet->columns);
        }
    } while (b->end_column < b->sheet->columns);
}

void nb_write_sheet(FILE *stream, nb_markup markup, const nb_sheet *sheet) {
    const style *s = &styles[markup];
    const size_t rows = sheet->cells.count / sheet->columns;
    block b = {.stream = stream,
               .markup = markup,
               .sheet = sheet,
               .widths = nb_must_allocate(sheet->columns, sizeof(size_t))};
    measure(&b);
    if (markup != NB_LATEX) {
        write_paragraph(&b, s->title, sheet->title);
        write_paragraph(&b, s->caption, sheet->caption);
    }
    if (sheet->layout == NB_GLOSSARY && (markup == NB_PLAIN || markup == NB_LATEX)) {
        write_glossary(&b, rows);
    } else {
        write_blocks(&b, rows);
    }
    free(b.widths);
}
