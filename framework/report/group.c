#include "report/group.h"

#include "base/must.h"
#include "report/escape.h"

#include <stdlib.h>
#include <string.h>

static bool belongs(const nb_group *group, const nb_results *run, const nb_record *record) {
    const nb_results *other = group->settings;
    return strcmp(group->symbol, record->symbol) == 0 &&
           (other == run ||
            (strcmp(other->precond, run->precond) == 0 &&
             strcmp(other->reference, run->reference) == 0 &&
             strcmp(other->precision, run->precision) == 0 &&
             strcmp(other->index, run->index) == 0 && other->window == run->window));
}

/* The first position whose size is at least n. */
static size_t position_in(const nb_line *line, int64_t n) {
    size_t low = 0;
    for (size_t high = line->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (line->records[middle]->n < n) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const nb_record *nb_line_record(const nb_line *line, int64_t n) {
    const size_t position = position_in(line, n);
    return position < line->count && line->records[position]->n == n ? line->records[position]
                                                                     : NULL;
}

/* Takes over the label. */
static nb_line *line_for(nb_group *group, char *label, int k) {
    size_t rank = group->line_count;
    for (size_t i = 0; i < group->line_count; i++) {
        if (strcmp(group->lines[i].label, label) == 0) {
            rank = group->lines[i].rank;
            if (group->lines[i].k == k) {
                free(label);
                return &group->lines[i];
            }
        }
    }
    group->lines = nb_must_resize(group->lines, group->line_count + 1, sizeof(nb_line));
    group->lines[group->line_count] = (nb_line){.label = label, .k = k, .rank = rank};
    return &group->lines[group->line_count++];
}

static void add_record(nb_group *group, const nb_record *record, size_t run_number) {
    nb_line *line = line_for(group, nb_must_copy(record->method), record->k);
    if (nb_line_record(line, record->n) != NULL) {
        line =
            line_for(group, nb_must_format("%s (run %zu)", record->method, run_number), record->k);
    }
    const size_t position = position_in(line, record->n);
    line->records = nb_must_resize(line->records, line->count + 1, sizeof(const nb_record *));
    for (size_t i = line->count++; i > position; i--) {
        line->records[i] = line->records[i - 1];
    }
    line->records[position] = record;
    group->sizes = nb_must_resize(group->sizes, group->size_count + 1, sizeof *group->sizes);
    group->sizes[group->size_count++] = record->n;
}

static int by_level(const void *left, const void *right) {
    const nb_line *a = left;
    const nb_line *b = right;
    const unsigned level_a = (unsigned)a->k - 1;
    const unsigned level_b = (unsigned)b->k - 1;
    return level_a != level_b ? (level_a > level_b) - (level_a < level_b)
                              : (a->rank > b->rank) - (a->rank < b->rank);
}

static int by_size(const void *left, const void *right) {
    const int64_t a = *(const int64_t *)left;
    const int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

static void put_in_order(nb_group *group) {
    qsort(group->lines, group->line_count, sizeof *group->lines, by_level);
    qsort(group->sizes, group->size_count, sizeof *group->sizes, by_size);
    size_t kept = 1;
    for (size_t i = 1; i < group->size_count; i++) {
        if (group->sizes[i] != group->sizes[kept - 1]) {
            group->sizes[kept++] = group->sizes[i];
        }
    }
    group->size_count = kept;
}

nb_group *nb_group_records(const nb_results *runs, size_t run_count, size_t *group_count) {
    nb_group *groups = NULL;
    size_t count = 0;
    for (size_t r = 0; r < run_count; r++) {
        for (size_t i = 0; i < runs[r].count; i++) {
            const nb_record *record = &runs[r].records[i];
            size_t g = 0;
            while (g < count && !belongs(&groups[g], &runs[r], record)) {
                g++;
            }
            if (g == count) {
                groups = nb_must_resize(groups, ++count, sizeof *groups);
                groups[g] = (nb_group){.settings = &runs[r], .symbol = record->symbol};
            }
            add_record(&groups[g], record, r + 1);
        }
    }
    for (size_t g = 0; g < count; g++) {
        put_in_order(&groups[g]);
    }
    *group_count = count;
    return groups;
}

void nb_groups_free(nb_group *groups, size_t count) {
    for (size_t g = 0; g < count; g++) {
        for (size_t i = 0; i < groups[g].line_count; i++) {
            free(groups[g].lines[i].label);
            free(groups[g].lines[i].records);
        }
        free(groups[g].lines);
        free(groups[g].sizes);
    }
    free(groups);
}

char *nb_range_name(const nb_results *settings) {
    char *indices = nb_tidy_text(*settings->index != '\0' ? settings->index : "1..n", 60);
    char *name = settings->window < 1
                     ? nb_must_format("j = %s with j <= %g n", indices, settings->window)
                     : nb_must_format("j = %s", indices);
    free(indices);
    return name;
}

char *nb_problem_name(const char *symbol, const char *precond) {
    char *f = nb_tidy_text(symbol, 60);
    char *g = nb_tidy_text(precond, 40);
    char *name = nb_must_format("%s%s%s", f, *g != '\0' ? " over " : "", g);
    free(f);
    free(g);
    return name;
}
