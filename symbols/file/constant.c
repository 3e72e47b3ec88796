#include "constant.h"

#include "common/accuracy.h"
#include "formula.h"

bool constant_read(const char *text, size_t length, nb_real *value) {
    char copy[128] = "";
    memcpy(copy, text, length < sizeof copy ? length : 0);
    if (copy[strspn(copy, "0123456789.eE+-*/() \t")] == '\0') {
        return false;
    }
    formula f;
    nb_error ignored;
    const bool is_constant = formula_parse(copy, &f, &ignored) == NB_OK && f.count == 1 &&
                             f.steps->kind == STEP_CONSTANT &&
                             acb_rel_accuracy_bits(f.steps->constant.value) > 120;
    *value = is_constant ? nb_ball_middle(acb_realref(f.steps->constant.value)) : 0;
    formula_free(&f);
    return is_constant && finiteq(*value) && (*value == 0 || fabsq(*value) > LEAST_NORMAL_QUAD);
}
