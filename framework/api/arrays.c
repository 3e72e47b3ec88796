#include "api/arrays.h"

#include "base/machine.h"
#include "base/text.h"
#include "evaluate/question.h"

#include <string.h>

/* An entry, in binary128 and complex, and the copy that the symbol keeps. */
static const double bytes_of_entry = 48;

static nb_status check_places(const nasbench_array *array, const nasbench_places *places,
                              nb_error *error) {
    return array->dimensions == 2 && array->type != NASBENCH_TEXT && places->count >= 0 &&
                   places->rows != NULL && places->columns != NULL
               ? NB_OK
               : NB_FAIL(
                     error, NB_BAD_INPUT,
                     "a sparse one must have two dimensions, numbers, and their rows and columns");
}

static nb_status check_shape(const nasbench_array *array, const nasbench_places *places,
                             nb_error *error) {
    const int last = array->dimensions - 1;
    if (last < 0 || last > 2 || (unsigned)array->type > NASBENCH_TEXT) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it must have one to three dimensions, and a known type");
    }
    double count = 1;
    for (int i = 0; i <= last; i++) {
        count *= array->shape[i] > 0 ? (double)array->shape[i] : 0;
    }
    if (count == 0 || array->entries == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "it is empty");
    }
    if (last > 0 && array->shape[last] != array->shape[last - 1]) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "it is not a column, a square matrix, or blocks of shape (blocks, s, s)");
    }
    if (places != NULL) {
        NB_TRY(check_places(array, places, error));
        count = 2 * (double)places->count + (double)array->shape[0];
    }
    return bytes_of_entry * count <= nb_memory_limit() && count < UINT32_MAX
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "its %.3g entries do not fit in memory", count);
}

static nb_status take_array(const nasbench_array *given, const nasbench_places *places,
                            const char *name, nb_array *array, nb_source *source, nb_error *error) {
    if (given == NULL) {
        return NB_OK;
    }
    if (source->spec != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "give a symbol or an array, not both");
    }
    NB_TRY(nb_blame(error, check_shape(given, places, error), name));
    const nasbench_type type = given->type;
    const nasbench_places listed = places != NULL ? *places : (nasbench_places){0};
    *array = (nb_array){
        .size = sizeof *array,
        .entries = given->entries,
        .is_complex = type == NASBENCH_COMPLEX_DOUBLE || type == NASBENCH_COMPLEX_FLOAT ||
                      type == NASBENCH_COMPLEX_LONG_DOUBLE,
        .is_single = type == NASBENCH_FLOAT || type == NASBENCH_COMPLEX_FLOAT,
        .is_long = type == NASBENCH_LONG_DOUBLE || type == NASBENCH_COMPLEX_LONG_DOUBLE,
        .is_text = type == NASBENCH_TEXT,
        .dimensions = given->dimensions,
        .rows = listed.rows,
        .columns = listed.columns,
        .count = listed.count};
    memcpy(array->shape, given->shape, sizeof array->shape);
    source->spec = name;
    source->array = array;
    return NB_OK;
}

nb_status nb_open_given(nb_session *session, const char *symbol, int64_t n,
                        const nasbench_options *options, nb_host_problem **problem,
                        nb_error *error) {
    nb_array arrays[2];
    const bool is_open = !nb_question_names_method(&(nb_question){.method = options->method});
    nb_source sources[2] = {
        {.spec = symbol,
         .wraps = options->ring != 0,
         .asked_order = n,
         .suits_any_method = is_open},
        {.spec = options->precond, .asked_order = n, .suits_any_method = is_open}};
    NB_TRY(take_array(options->array, options->places, "(array)", &arrays[0], &sources[0], error));
    NB_TRY(take_array(options->precond_array, options->precond_places, "(precond)", &arrays[1],
                      &sources[1], error));
    return nb_problem_open_from(session, sources[0], sources[1], problem, error);
}
