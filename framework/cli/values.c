#include "cli/values.h"

#include "base/array.h"

#include <nasbench/number.h>

#include <strings.h>

nb_status nb_read_format(const char *text, nb_format *format, nb_error *error) {
    static const char *const names[] = {"table", "markdown", "latex", "csv", "json"};
    for (size_t i = 0; text != NULL && i < NB_LENGTH(names); i++) {
        if (strcasecmp(text, names[i]) == 0) {
            *format = (nb_format)i;
            return NB_OK;
        }
    }
    return text == NULL
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "--format is table, csv, json, markdown or latex, not '%.40s'", text);
}

nb_status nb_read_precision(const char *text, bool *in_double, nb_error *error) {
    if (text == NULL) {
        return NB_OK;
    }
    *in_double = strcasecmp(text, "double") == 0;
    return *in_double || strcasecmp(text, "quad") == 0
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT, "--precision is double or quad, not '%.40s'", text);
}

nb_status nb_read_positive(const char *option, const char *text, double most, double *value,
                           nb_error *error) {
    nb_real number = 0;
    if (text == NULL) {
        return NB_OK;
    }
    if (!nb_parse_numbers(text, 1, &number) || (double)number <= 0 || number > most) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%s must be a number above 0 and at most %g, not '%.40s'", option, most,
                       text);
    }
    *value = (double)number;
    return NB_OK;
}

nb_status nb_require_problem(const nb_arguments *arguments, nb_error *error) {
    return arguments->symbols.count > 0
               ? NB_OK
               : NB_FAIL(error, NB_BAD_INPUT,
                         "--symbol is missing, as in --symbol fl:2; see --help");
}

nb_status nb_read_sweep(const nb_invocation *invocation, nb_sweep *sweep, nb_error *error) {
    const nb_arguments *a = &invocation->arguments;
    *sweep = (nb_sweep){.symbols = a->symbols.items,
                        .symbol_count = a->symbols.count,
                        .precond = a->precond,
                        .methods = a->methods,
                        .sizes = a->sizes,
                        .levels = a->levels != NULL ? a->levels : a->level,
                        .index = a->index,
                        .reference = a->reference,
                        .keep_curves = a->out != NULL,
                        .keep_portraits = a->out != NULL,
                        .command = invocation->command_line};
    NB_TRY(nb_require_problem(a, error));
    NB_TRY(nb_read_precision(a->precision, &sweep->in_double, error));
    NB_TRY(nb_read_positive("--window", a->window, 1, &sweep->window, error));
    return nb_read_positive("--timeout", a->timeout, 1e9, &sweep->timeout, error);
}

void nb_tally_add(nb_tally *tally, nb_row_status status, const char *method, const char *reason) {
    nb_error *first = status == NB_ROW_SKIPPED ? &tally->first_skip : &tally->first_fault;
    tally->rows[status]++;
    if (status != NB_ROW_OK && first->message[0] == '\0') {
        nb_explain(first, "%.100s: %s", method, reason);
    }
}

nb_status nb_tally_status(const nb_tally *tally, nb_error *error) {
    const size_t faults = tally->rows[NB_ROW_FAILED] + tally->rows[NB_ROW_TIMEOUT];
    if (faults > 0) {
        return NB_FAIL(error, NB_FAILED, "%zu of %zu rows have no result; the first is %s", faults,
                       faults + tally->rows[NB_ROW_OK] + tally->rows[NB_ROW_SKIPPED],
                       tally->first_fault.message);
    }
    return tally->rows[NB_ROW_OK] > 0 ? NB_OK
                                      : NB_FAIL(error, NB_NOT_APPLICABLE, "nothing applies: %s",
                                                tally->first_skip.message);
}
