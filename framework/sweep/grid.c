#include "sweep/grid.h"

#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "evaluate/answer.h"
#include "sweep/isolate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    MAX_ROWS = 200000
};

static nb_status find_own_order(const void *context, void *answer, nb_error *error) {
    const nb_grid *grid = context;
    nb_host_problem *problem = NULL;
    NB_TRY(nb_problem_open(grid->session, grid->sweep->symbols[0], grid->sweep->precond, &problem,
                           error));
    return nb_problem_order(problem, answer, error);
}

/* 16,384 is a valid list, but not one that anybody means. */
static void warn_of_grouping(const nb_grid *grid) {
    const char *text = grid->sweep->sizes;
    char *end = NULL;
    const long first = strtol(text, &end, 10);
    if (end - text > 3 || *end != ',' || strspn(end + 1, "0123456789") != 3 ||
        (end[4] != '\0' && end[4] != ',')) {
        return;
    }
    const long second = strtol(end + 1, NULL, 10);
    if (second < first || second > 10 * first ||
        (first > 100 && (double)second < 1.2 * (double)first && end[4] == '\0')) {
        NB_WARN(grid->session,
                "--n %.40s is taken as a list of sizes; if it is one number, leave out the commas",
                text);
    }
}

static nb_status read_sizes(nb_grid *grid, nb_error *error) {
    if (grid->sweep->sizes == NULL) {
        grid->sizes = nb_must_allocate(++grid->size_count, sizeof *grid->sizes);
        return nb_ask_worker(find_own_order, grid, grid->sizes, sizeof *grid->sizes,
                             grid->sweep->timeout, NULL, error);
    }
    nb_ranges ranges;
    nb_status status = nb_parse_sizes("--n", grid->sweep->sizes, &ranges, error);
    const int64_t total = nb_ranges_total(&ranges);
    if (status == NB_OK && total > MAX_ROWS) {
        status = NB_FAIL(error, NB_BAD_INPUT,
                         "--n: %" PRId64 " sizes are more than the limit of %d", total, MAX_ROWS);
    }
    if (status == NB_OK) {
        warn_of_grouping(grid);
        grid->sizes = nb_must_allocate((size_t)total, sizeof *grid->sizes);
        nb_range size = {0, 0};
        for (size_t position = 0; nb_ranges_next(&ranges, 1, &position, &size);) {
            grid->sizes[grid->size_count++] = size.first;
        }
    }
    free(ranges.items);
    return status;
}

static nb_status configure(const void *context, void *answer, nb_error *error) {
    nb_method_spec spec = *(const nb_method_spec *)context;
    const nb_status status = nb_method_spec_configure(&spec, error);
    *(int *)answer = spec.levels;
    return status;
}

/* Only the user's mistakes stop the sweep. A plugin's own go into its verdict. */
static nb_status read_method(const nb_grid *grid, const char *text, nb_method_spec *spec,
                             nb_verdict *verdict, nb_error *error) {
    nb_status status = nb_method_spec_parse(grid->session->registry, text, spec, error);
    if (status != NB_OK || spec->method->configure == NULL) {
        return status;
    }
    status = nb_ask_worker(configure, spec, &spec->levels, sizeof spec->levels,
                           grid->sweep->timeout, &verdict->status, &verdict->reason);
    *error = verdict->reason;
    return status == NB_BAD_INPUT ? status : NB_OK;
}

static nb_status choose_levels(nb_grid_method *method, const nb_ranges *asked, nb_error *error) {
    const int top = (int)nb_min(method->spec.levels, NB_LENGTH(method->levels));
    if (top <= 0) {
        method->level_count = 1;
        return NB_OK;
    }
    nb_range usual = {1, nb_default_level(&method->spec)};
    const nb_ranges levels = asked->count > 0 ? *asked : (nb_ranges){&usual, 1, 1};
    const int64_t highest = levels.items[levels.count - 1].last;
    method->spec.levels = top;
    if (highest > top) {
        return nb_method_spec_check_level(&method->spec, highest, error);
    }
    nb_range level = {0, 0};
    for (size_t position = 0; nb_ranges_next(&levels, 1, &position, &level);) {
        method->levels[method->level_count++] = (int)level.first;
    }
    return NB_OK;
}

/* The next comma that is not inside quotes, or the end. */
static size_t method_length(const char *text) {
    size_t length = 0;
    for (char quote = '\0'; text[length] != '\0' && (quote != '\0' || text[length] != ',');
         length++) {
        if (text[length] == quote) {
            quote = '\0';
        } else if (quote == '\0' && strchr("'\"", text[length]) != NULL &&
                   strchr(text + length + 1, text[length]) != NULL) {
            quote = text[length];
        }
    }
    return length;
}

static nb_status add_method(nb_grid *grid, const char *text, const nb_ranges *levels,
                            nb_error *error) {
    grid->methods = nb_must_resize(grid->methods, grid->method_count + 1, sizeof *grid->methods);
    nb_grid_method *method = &grid->methods[grid->method_count++];
    *method = (nb_grid_method){0};
    NB_TRY(read_method(grid, text, &method->spec, &method->verdict, error));
    for (size_t i = 0; i + 1 < grid->method_count; i++) {
        if (strcmp(grid->methods[i].spec.label, method->spec.label) == 0) {
            return NB_FAIL(
                error, NB_BAD_INPUT,
                "--methods names %s twice; tell them apart with :name=", method->spec.label);
        }
    }
    return choose_levels(method, levels, error);
}

static nb_status read_methods(nb_grid *grid, nb_error *error) {
    nb_ranges levels = {0};
    nb_status status = grid->sweep->levels != NULL
                           ? nb_parse_counts("--levels", grid->sweep->levels, &levels, error)
                           : NB_OK;
    char *list = nb_must_copy(grid->sweep->methods);
    for (char *text = list; status == NB_OK && text != NULL;) {
        text += strspn(text, " ");
        char *end = text + method_length(text);
        char *next = *end == ',' ? end + 1 : NULL;
        *end = '\0';
        status = add_method(grid, text, &levels, error);
        text = next;
    }
    free(list);
    free(levels.items);
    return status;
}

size_t nb_grid_row_count(const nb_grid *grid) {
    size_t levels = 0;
    for (size_t i = 0; i < grid->method_count; i++) {
        levels += grid->methods[i].level_count;
    }
    return levels * grid->size_count * grid->sweep->symbol_count;
}

static nb_status check_extent(const nb_grid *grid, nb_error *error) {
    const nb_sweep *sweep = grid->sweep;
    const size_t rows = nb_grid_row_count(grid);
    if (rows > MAX_ROWS) {
        return NB_FAIL(error, NB_BAD_INPUT, "the grid has %zu rows, more than the limit of %d",
                       rows, MAX_ROWS);
    }
    for (size_t i = 0; i < sweep->symbol_count; i++) {
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (strcmp(sweep->symbols[i], sweep->symbols[earlier]) == 0) {
                return NB_FAIL(error, NB_BAD_INPUT, "--symbol %.100s is given twice",
                               sweep->symbols[i]);
            }
        }
    }
    /* An index may be too large for some sizes, but not for all. */
    nb_ranges indices;
    const nb_status status =
        nb_parse_indices(sweep->index, grid->sizes[grid->size_count - 1], false, &indices, error);
    free(indices.items);
    return status;
}

nb_status nb_grid_parse(nb_session *session, const nb_sweep *sweep, nb_grid *grid,
                        nb_error *error) {
    *grid = (nb_grid){.session = session, .sweep = sweep};
    NB_TRY(read_sizes(grid, error));
    NB_TRY(read_methods(grid, error));
    return check_extent(grid, error);
}

nb_status nb_grid_add_reference(nb_grid *grid, nb_error *error) {
    const char *name = grid->sweep->reference != NULL ? grid->sweep->reference : "exact";
    nb_verdict verdict = {0};
    NB_TRY(nb_blame(error, read_method(grid, name, &grid->reference, &verdict, error),
                    "the reference"));
    return verdict.status == NB_ROW_OK ? NB_OK : nb_blame(error, NB_FAILED, "the reference");
}

void nb_grid_free(nb_grid *grid) {
    for (size_t i = 0; i < grid->method_count; i++) {
        nb_method_spec_free(&grid->methods[i].spec);
    }
    nb_method_spec_free(&grid->reference);
    free(grid->methods);
    free(grid->sizes);
}

nb_status nb_grid_indices(const nb_grid *grid, int64_t n, nb_ranges *indices, nb_error *error) {
    NB_TRY(nb_parse_indices(grid->sweep->index, n, true, indices, error));
    if (grid->sweep->window > 0) {
        /* 0.29 * 100 must give 29. */
        nb_ranges_cut_above(indices,
                            (int64_t)floor(grid->sweep->window * (double)n * (1 + 0x1p-52)));
    }
    return indices->count == 0
               ? NB_FAIL(error, NB_NOT_APPLICABLE, "--index and --window leave no index at this n")
               : NB_OK;
}
