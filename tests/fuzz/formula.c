#include "expr/cosines.h"
#include "expr/mirror.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    formula f;
    nb_error error;
    if (formula_parse(text, &f, &error) == NB_OK) {
        const nb_real value = nb_evaluate_formula(formula_evaluate, &f, 100, 0.75);
        const nb_box around =
            nb_enclose_formula(formula_evaluate_centred, &f, 100, (nb_box){{0.7, 0}, {0.1, 0.1}});
        require(!(fabsq(value - around.middle.re) > 1.001 * around.radius.re));
        acb_poly_t column;
        acb_poly_init(column);
        cosines_find(&f, 0, column);
        acb_poly_clear(column);
        mirror_examine(&f);
    } else {
        require(strstr(error.message, "position") != NULL);
    }
    formula_free(&f);
    free(text);
    return 0;
}
