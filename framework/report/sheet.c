#include "report/sheet.h"

#include "base/must.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void nb_strings_add(nb_strings *strings, char *text) {
    if ((strings->count & (strings->count - 1)) == 0) {
        strings->items = nb_must_resize(strings->items, 2 * strings->count + 1, sizeof(char *));
    }
    strings->items[strings->count++] = text;
}

size_t nb_strings_intern(nb_strings *strings, char *text) {
    for (size_t i = 0; i < strings->count; i++) {
        if (strcmp(strings->items[i], text) == 0) {
            free(text);
            return i;
        }
    }
    nb_strings_add(strings, text);
    return strings->count - 1;
}

void nb_strings_free(nb_strings *strings) {
    for (size_t i = 0; i < strings->count; i++) {
        free(strings->items[i]);
    }
    free(strings->items);
    *strings = (nb_strings){0};
}

void nb_sheet_time(nb_sheet *sheet, double seconds) {
    NB_CELL(sheet, "%s", isnan(seconds) ? "" : nb_duration(seconds).text);
}

void nb_sheet_number(nb_sheet *sheet, char conversion, int digits, double value) {
    if (isnan(value)) {
        nb_strings_add(&sheet->cells, nb_must_copy(""));
    } else {
        NB_CELL(sheet, conversion == 'e' ? "%.*e" : "%.*f", digits, value);
    }
}

void nb_sheet_emphasise(nb_sheet *sheet, nb_emphasis emphasis) {
    sheet->emphases = nb_must_resize(sheet->emphases, sheet->cells.count, sizeof emphasis);
    while (sheet->emphasis_count < sheet->cells.count) {
        sheet->emphases[sheet->emphasis_count++] = NB_USUAL;
    }
    sheet->emphases[sheet->cells.count - 1] = emphasis;
}

char *nb_short_label(nb_strings *long_labels, const char *label) {
    enum {
        LONGEST_LABEL = 20,
        LONGEST_STEM = 10
    };
    if (nb_text_width(label) <= LONGEST_LABEL) {
        return nb_must_copy(label);
    }
    char *stem = nb_tidy_text(label, LONGEST_STEM);
    stem[strcspn(stem, ":")] = '\0';
    char *text =
        nb_must_format("%s [%zu]", stem, 1 + nb_strings_intern(long_labels, nb_must_copy(label)));
    free(stem);
    return text;
}

void nb_sheet_label(nb_sheet *sheet, const char *label) {
    char *text = nb_short_label(&sheet->long_labels, label);
    if (strcmp(text, label) != 0) {
        NB_NOTE(sheet, "%s is %s", text, label);
    }
    nb_strings_add(&sheet->cells, text);
}

void nb_sheet_free(nb_sheet *sheet) {
    free(sheet->emphases);
    nb_strings_free(&sheet->long_labels);
    free(sheet->title);
    free(sheet->caption);
    nb_strings_free(&sheet->cells);
    nb_strings_free(&sheet->notes);
}
