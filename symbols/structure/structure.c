#include "structure.h"

#include "irregular.h"
#include "repeat.h"
#include "toeplitz.h"

#include <inttypes.h>

enum {
    LARGEST_AS_IT_IS = 600,  /* a solve with no structure is still quick */
    LARGEST_CIRCULANT = 1024 /* up to here, a ring is quicker as a Toeplitz matrix */
};

static nb_error describe(const structure *found) {
    const nb_pattern *p = &found->pattern;
    nb_error text;
    if (found->kind == STRUCTURE_DENSE_BLOCKS) {
        nb_explain(&text, "the matrix has dense blocks of %" PRId64 " rows", p->period);
    } else if (found->kind == STRUCTURE_RING) {
        nb_explain(&text,
                   "the matrix is a ring with period %" PRId64 " and half-bandwidth %" PRId64 "%s",
                   p->period, found->bandwidth, found->wraps ? "" : ", and a defect at its seam");
    } else {
        nb_explain(&text,
                   "the sample has period %" PRId64 ", half-bandwidth %" PRId64
                   " and corners of %" PRId64 " and %" PRId64 " rows",
                   p->period, found->bandwidth, p->corners[0], p->corners[1]);
    }
    return text;
}

static bool is_at_own_order(const nb_symbol_instance *instance) {
    return instance->asked_order == 0 || instance->asked_order == instance->order;
}

static void make_rigid(nb_symbol_instance *instance, const char *reason) {
    instance->is_rigid = true;
    snprintf(instance->if_stretched, sizeof instance->if_stretched, "%s", reason);
}

static nb_status keep_repeating(matrix m, const structure *found, const asymmetry *skew,
                                nb_symbol_instance *instance, nb_error *error) {
    const nb_real gap = fmaxq(found->largest_gap, skew->largest);
    const bool stays = gap > 0 && instance->suits_any_method && is_at_own_order(instance) &&
                       instance->order <= LARGEST_AS_IT_IS &&
                       (found->kind == STRUCTURE_RING || !instance->wraps);
    if (stays) {
        NB_TRY(keep_irregular(m, skew, instance, error));
        instance->wraps = false;
    } else {
        NB_TRY(keep_period(m, found, instance, error));
        instance->perturbation =
            2 * gap * (nb_real)(2 * (instance->bandwidth + found->pattern.seam) + 1);
        instance->wraps = found->kind == STRUCTURE_RING ? found->wraps : instance->wraps;
    }
    if (stays || found->kind == STRUCTURE_DENSE_BLOCKS) {
        make_rigid(instance, "it is not banded, so nothing shows how its blocks go on");
    }
    snprintf(instance->note, sizeof instance->note, "%.110s%s", describe(found).message,
             stays     ? ", up to rounding, so it is solved as it is"
             : gap > 0 ? ", up to rounding, which the error includes"
                       : "");
    return NB_OK;
}

static nb_status keep_without_pattern(matrix m, const asymmetry *skew, nb_symbol_instance *instance,
                                      nb_error *error) {
    NB_TRY(keep_irregular(m, skew, instance, error));
    nb_error text = {"the matrix has no pattern"};
    nb_error averaged = {""};
    const bool is_band = 2 * instance->bandwidth < instance->order;
    if (is_band) {
        nb_explain(&text, "the matrix is a %s with no period, of half-bandwidth %" PRId64,
                   ((const tiles *)instance->state)->pattern.seam > 0 ? "ring" : "band",
                   instance->bandwidth);
    }
    if (skew->largest > 0) {
        nb_explain(&averaged, "; its triangles differ by up to %.1Le, and are averaged",
                   (long double)skew->largest);
    }
    snprintf(instance->note, sizeof instance->note, "%.80s%.70s", text.message, averaged.message);
    make_rigid(
        instance,
        is_band || instance->order <= 4
            ? "it is too small to show its pattern, or it has none: the rows between its corners "
              "must hold two periods, and be no fewer than those of either corner"
            : "it has no pattern: it is not Toeplitz, and not banded or too small to show it");
    return NB_OK;
}

nb_status structure_keep(const nb_host *host, matrix m, bool is_sample,
                         nb_symbol_instance *instance, nb_error *error) {
    structure toeplitz = {.kind = STRUCTURE_TOEPLITZ};
    instance->order = m.shape == SHAPE_BLOCKS ? (int64_t)m.table->rows : matrix_order(m);
    instance->is_whole = m.shape == SHAPE_SQUARE || m.table->was_square;
    if (m.shape != SHAPE_SQUARE) {
        return keep_toeplitz(host, m, &toeplitz, instance, error);
    }
    is_sample = is_sample || instance->wraps;
    const bool is_toeplitz = find_toeplitz(m, &toeplitz);
    const bool may_be_large_ring = instance->order > LARGEST_CIRCULANT &&
                                   instance->suits_any_method && is_at_own_order(instance) &&
                                   !tile_is_zero(matrix_value(m, instance->order - 1, 0));
    if (is_toeplitz && !is_sample && !may_be_large_ring) {
        return keep_toeplitz(host, m, &toeplitz, instance, error);
    }
    asymmetry skew;
    structure found;
    NB_TRY(require_hermitian(m, &skew, error));
    NB_TRY(find_period(m, !is_toeplitz, &found, error));
    if (found.kind != STRUCTURE_NONE) {
        return keep_repeating(m, &found, &skew, instance, error);
    }
    if (!is_toeplitz) {
        return keep_without_pattern(m, &skew, instance, error);
    }
    NB_TRY(keep_toeplitz(host, m, &toeplitz, instance, error));
    if (is_sample) {
        make_rigid(
            instance,
            "it is not banded, or too small to show it; file: pads a Toeplitz matrix with zeros");
    }
    return NB_OK;
}
