#include "answers.h"

#include "folded.h"

#include <quadmath.h>
#include <string.h>

void edge_release(void *planned) {
    edge_plan *own = planned;
    end_free(&own->ends[0]);
    end_free(&own->ends[1]);
    method_release(planned);
}

static bool is_at_top(const nb_job *job, int64_t j) {
    return j > job->n / 2;
}

/* Null for an eigenvalue that has only the digits of the pencil. */
static const eigenpair *pair_at(const nb_job *job, int64_t j) {
    const end *e = &((const edge_plan *)job->planned)->ends[is_at_top(job, j)];
    const int64_t place = is_at_top(job, j) ? job->n - j : j - 1;
    return place < e->count ? &e->pairs[place] : NULL;
}

static bool is_sharp(const edge_plan *plan, const eigenpair *own) {
    return own->error <= plan->aim.share * error_scale(own->value, plan->aim.floor);
}

/* The innermost pairs of the two ends. If a cluster joins them and they cross, the sharper holds.
 */
static void find_inner_values(const edge_plan *plan, nb_real inner[2]) {
    const end *ends = plan->ends;
    inner[0] = ends[0].count > 0 ? ends[0].pairs[ends[0].count - 1].value : -INFINITY;
    inner[1] = ends[1].count > 0 ? 0 - ends[1].pairs[ends[1].count - 1].value : INFINITY;
    if (inner[0] > inner[1]) {
        inner[0] = inner[1] = inner[is_sharp(plan, &ends[1].pairs[ends[1].count - 1])];
    }
}

nb_status edge_evaluate(const nb_job *job, int64_t first, int64_t count, nb_real *eigenvalues,
                        nb_error *error) {
    const pencil *p = job->planned;
    nb_real inner[2];
    find_inner_values(job->planned, inner);
    NB_TRY(method_evaluate(job, first, count, eigenvalues, error));
    for (int64_t j = first; j < first + count; j++) {
        const eigenpair *own = pair_at(job, j);
        nb_real *value = &eigenvalues[j - first];
        if (own != NULL) {
            *value = (is_at_top(job, j) ? fmaxq(inner[1], 0 - own->value)
                                        : fminq(inner[0], own->value)) *
                     p->unit;
        } else if (!isnanq(*value)) {
            *value = fminq(fmaxq(*value, inner[0] * p->unit), inner[1] * p->unit);
        }
    }
    return NB_OK;
}

/* A value that misses the aim states the error of doubles. A smaller one would look as good as can
 * be had, and keep out the methods that give a tiny eigenvalue all its digits. */
nb_real edge_estimate(const nb_job *job, int64_t j, nb_real lambda) {
    const edge_plan *plan = job->planned;
    const eigenpair *own = pair_at(job, j);
    return own != NULL && is_sharp(plan, own) ? plan->p.unit * (own->error + plan->p.input_error)
                                              : method_estimate(job, j, lambda);
}

/* Whether a vector might belong to the index beside its own. That does no harm if the vector of
 * that index is given too, and the two eigenvalues agree in all their digits. */
static bool may_be_misplaced(const nb_job *job, const nb_vector_set *set, int64_t place, int side,
                             double doubt) {
    const int64_t j = set->indices[place];
    if (j + side < 1 || j + side > job->n) {
        return false;
    }
    const eigenpair *own = pair_at(job, j);
    const eigenpair *other = own + (is_at_top(job, j) ? -side : side);
    const double blur = own->error + other->error + 2 * doubt;
    const bool is_given =
        place + side >= 0 && place + side < set->count && set->indices[place + side] == j + side;
    return fabsq(own->value - other->value) <= blur &&
           !(is_given && blur <= SHARE_OF_HOST * fabsq(own->value));
}

nb_status edge_vectors(const nb_job *job, nb_vector_set *set, nb_error *error) {
    const pencil *p = job->planned;
    for (int64_t place = 0; place < set->count; place++) {
        const eigenpair *own = pair_at(job, set->indices[place]);
        if (own == NULL || own->vector == NULL) {
            return method_vectors(job, set, error);
        }
    }
    const double doubt = (double)(p->input_error + set->uncertainty / p->unit);
    double angle = 0;
    for (int64_t place = 0; place < set->count; place++) {
        const eigenpair *own = pair_at(job, set->indices[place]);
        const form *f = &p->f[own->part];
        double *x = set->vectors + place * p->n * (f->mirror > 0 ? 1 : 2);
        memcpy(x, own->vector, (size_t)f->order * sizeof *x);
        unfold(f, 1, x);
        const bool is_apart = own->gap > 2 * doubt &&
                              !may_be_misplaced(job, set, place, -1, doubt) &&
                              !may_be_misplaced(job, set, place, 1, doubt);
        angle = fmax(angle, is_apart ? (own->residual + doubt) / (own->gap - doubt) : 1);
    }
    set->error = fmin(1, angle + FORM_ROUNDING);
    return NB_OK;
}
