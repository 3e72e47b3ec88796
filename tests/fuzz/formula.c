#include "expr/formula.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    formula f;
    nb_error error;
    if (formula_parse(text, &f, &error) == NB_OK) {
        mpfr_t t;
        mpfr_t value;
        mpfr_inits2(255, t, value, NULL);
        mpfr_set_d(t, 0.75, MPFR_RNDN);
        formula_evaluate(&f, 100, t, value);
        mpfr_clears(t, value, NULL);
    } else {
        require(strstr(error.message, "position") != NULL);
    }
    formula_free(&f);
    free(text);
    return 0;
}
