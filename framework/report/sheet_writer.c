#include "report/sheet.h"

#include "base/must.h"
#include "report/typeset.h"

#include <stdlib.h>
#include <string.h>

typedef struct wrapping {
    const char *before, *after;
} wrapping;

typedef struct style {
    wrapping title, caption, note;
    wrapping table, row, first_of_group, heading, label, value;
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
                  .between = "  "},
    [NB_MARKDOWN] = {.title = {"### ", "\n\n"},
                     .caption = {"", "\n"},
                     .note = {"", "\n\n"},
                     .table = {"\n", ""},
                     .row = {"| ", " |\n"},
                     .between = " | "},
    [NB_LATEX] = {.note = {"\\par\\smallskip ", "\n"},
                  .table = {NULL, "\\bottomrule\n\\end{tabular}\n"},
                  .row = {"", " \\\\\n"},
                  .first_of_group = {"\\midrule\n", " \\\\\n"},
                  .between = " & ",
                  .most_values = 6,
                  .most_rows = 42},
    [NB_HTML] = {.title = {"<h2>", "</h2>\n"},
                 .caption = {"<p>", "</p>\n"},
                 .note = {"<p class=\"note\">", "</p>\n"},
                 .table = {"<div class=\"scroll\"><table>\n", "</table></div>\n"},
                 .row = {"<tr>", "</tr>\n"},
                 .first_of_group = {"<tr class=\"group\">", "</tr>\n"},
                 .heading = {"<th>", "</th>"},
                 .label = {"<td class=\"label\">", "</td>"},
                 .value = {"<td>", "</td>"},
                 .between = ""},
};

/* The label columns, and the rows and the value columns in these half-open ranges. */
typedef struct block {
    FILE *stream;
    nb_markup markup;
    const nb_sheet *sheet;
    size_t first_row, end_row, first_column, end_column;
    size_t *widths;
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
    const int padding = b->markup == NB_PLAIN ? (int)(b->widths[column] - nb_text_width(text)) : 0;
    fprintf(b->stream, "%s%*s", gap_before(b, column), is_label ? 0 : padding, "");
    if (b->markup != NB_LATEX || is_label || !write_latex_number(b, text)) {
        const wrapping body = is_label ? s->label : s->value;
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
    write_wrapped(b, (wrapping){"\\caption{", first ? ". " : " (continued)."}, b->sheet->title);
    write_wrapped(b, (wrapping){"", "}\n\\smallskip\\begin{tabular}{"},
                  first ? b->sheet->caption : "");
    for (size_t column = 0; column < b->end_column; column = column_after(b, column)) {
        put(b, column < b->sheet->label_columns ? "l" : "r");
    }
    put(b, "}\n\\toprule\n");
}

static void write_block(const block *b, bool last) {
    const style *s = &styles[b->markup];
    if (b->markup == NB_LATEX) {
        begin_latex_table(b);
    }
    put(b, s->table.before);
    write_row(b, 0);
    write_rule(b);
    for (size_t row = b->first_row; row < b->end_row; row++) {
        write_row(b, row);
    }
    put(b, s->table.after);
    put(b, last && b->sheet->notes.count > 0 && b->markup <= NB_MARKDOWN ? "\n" : "");
    for (size_t i = 0; last && i < b->sheet->notes.count; i++) {
        write_paragraph(b, s->note, b->sheet->notes.items[i]);
    }
    put(b, b->markup == NB_LATEX ? "\\end{table}\n" : "");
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
    return line_width(b, 0, sheet->columns) <= NB_TERMINAL_WIDTH;
}

static size_t columns_end(const block *b) {
    size_t most = b->markup == NB_PLAIN ? b->sheet->columns : styles[b->markup].most_values;
    size_t end = block_end(b->first_column, b->sheet->columns, most);
    while (b->markup == NB_PLAIN && most > 1 &&
           line_width(b, b->first_column, end) > NB_TERMINAL_WIDTH) {
        most = end - b->first_column - (end - b->first_column > 1);
        end = block_end(b->first_column, b->sheet->columns, most);
    }
    return end;
}

void nb_write_sheet(FILE *stream, nb_markup markup, const nb_sheet *sheet) {
    const style *s = &styles[markup];
    const size_t rows = sheet->cells.count / sheet->columns;
    block b = {.stream = stream,
               .markup = markup,
               .sheet = sheet,
               .widths = nb_must_allocate(sheet->columns, sizeof(size_t))};
    for (size_t i = 0; i < sheet->cells.count; i++) {
        const size_t width = nb_text_width(sheet->cells.items[i]);
        size_t *widest = &b.widths[i % sheet->columns];
        *widest = width > *widest ? width : *widest;
    }
    b.is_tight = markup == NB_PLAIN && line_width(&b, 0, sheet->columns) > NB_TERMINAL_WIDTH &&
                 fits_when_tight(&b);
    if (markup != NB_LATEX) {
        write_paragraph(&b, s->title, sheet->title);
        write_paragraph(&b, s->caption, sheet->caption);
    }
    b.end_column = sheet->label_columns;
    do {
        b.first_column = b.end_column;
        b.end_column = columns_end(&b);
        for (b.first_row = 1; b.first_row < rows; b.first_row = b.end_row) {
            b.end_row = block_end(b.first_row, rows, s->most_rows);
            write_block(&b, b.end_row == rows && b.end_column == sheet->columns);
        }
    } while (b.end_column < sheet->columns);
    free(b.widths);
}
