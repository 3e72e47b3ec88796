#include "fuzz.h"
#include "load/method_spec.h"
#include "problem/column.h"

#include <strings.h>

static nb_status read_nothing(const nb_host *host, const char *path, size_t max_bytes, char **bytes,
                              size_t *length, nb_error *error) {
    (void)host;
    (void)max_bytes;
    *bytes = NULL;
    *length = 0;
    return NB_FAIL(error, NB_BAD_INPUT, "no file %s", path);
}

FUZZ_SESSION(read_nothing)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    nb_error error;
    nb_method_spec spec;
    if (nb_method_spec_parse(session->registry, text, &spec, &error) == NB_OK &&
        nb_method_spec_configure(&spec, &error) == NB_OK) {
        require(strcasecmp(spec.label, text) == 0);
        free(nb_method_spec_describe(&spec));
    }
    nb_method_spec_free(&spec);
    /* Formulas have a quicker target of their own. */
    if (strncasecmp(text, "expr", 4) != 0) {
        nb_open_symbol symbol;
        nb_real column[9];
        if (nb_symbol_open(session, (nb_source){.spec = text}, &symbol, &error) == NB_OK) {
            nb_symbol_column(&symbol, 8, 8, column, &column[8], &error);
        }
        nb_symbol_close(&symbol);
    }
    free(text);
    return 0;
}
