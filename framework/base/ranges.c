#include "base/ranges.h"

#include "base/array.h"
#include "base/text.h"

#include <nasbench/number.h>

#include <inttypes.h>

enum {
    MAX_ITEMS = 1000000
};

typedef struct reader {
    int64_t n; /* 0 where "n" has no meaning */
    bool doubles, clips;
    nb_ranges *ranges;
    nb_error *error;
} reader;

static nb_status read_number(const char *text, int64_t least, int64_t *value, nb_error *error) {
    nb_real number = 0;
    nb_real exponent = 1;
    const char *end = nb_scan_decimal(nb_skip_blanks(text), &number);
    if (end != NULL && *end == '^') {
        end = nb_scan_decimal(end + 1, &exponent);
    }
    if (end == NULL || *nb_skip_blanks(end) != '\0' || exponent != floorq(exponent)) {
        return NB_FAIL(error, NB_BAD_INPUT, "'%.40s' is not a whole number, or is too large", text);
    }
    number = powq(number, exponent);
    if (number > NB_MAX_ORDER) {
        return NB_FAIL(error, NB_BAD_INPUT, "%.40s is too large; the limit is 1e15", text);
    }
    if (number != floorq(number) || number < least || *nb_skip_blanks(text) == '-') {
        return NB_FAIL(error, NB_BAD_INPUT, "%.40s must be a whole number of at least %" PRId64,
                       text, least);
    }
    *value = (int64_t)number;
    return NB_OK;
}

static nb_status read_bound(const reader *r, const char *text, int64_t *value) {
    text = nb_skip_blanks(text);
    if (r->n == 0 || (text[0] != 'n' && text[0] != 'N')) {
        return read_number(text, 1, value, r->error);
    }
    const char *rest = nb_skip_blanks(text + 1);
    int64_t offset = 0;
    if (*rest != '\0' && *rest != '-') {
        return NB_FAIL(r->error, NB_BAD_INPUT, "'%.40s' is neither a number, n nor n-K", text);
    }
    if (*rest == '-') {
        NB_TRY(read_number(rest + 1, 0, &offset, r->error));
    }
    *value = r->n - offset;
    return NB_OK;
}

static nb_status add(const reader *r, nb_range range) {
    if (r->n > 0 && !r->clips && (range.first < 1 || range.last > r->n)) {
        return NB_FAIL(r->error, NB_BAD_INPUT, "%" PRId64 " is outside 1..%" PRId64,
                       range.first < 1 ? range.first : range.last, r->n);
    }
    nb_ranges *ranges = r->ranges;
    if (ranges->count == MAX_ITEMS) {
        return NB_FAIL(r->error, NB_BAD_INPUT, "the list has more than %d items", MAX_ITEMS);
    }
    if (ranges->count == ranges->capacity) {
        nb_range *grown = realloc(ranges->items, (2 * ranges->capacity + 8) * sizeof *grown);
        if (grown == NULL) {
            return NB_OUT_OF_MEMORY(r->error);
        }
        ranges->items = grown;
        ranges->capacity = 2 * ranges->capacity + 8;
    }
    ranges->items[ranges->count++] = range;
    return NB_OK;
}

static nb_status add_span(const reader *r, nb_range span, int64_t step) {
    if (step == 1 || (step == 0 && !r->doubles)) {
        return add(r, span);
    }
    for (int64_t i = span.first; i <= span.last; i += step > 0 ? step : i) {
        NB_TRY(add(r, (nb_range){i, i}));
    }
    return NB_OK;
}

static nb_status read_item(const reader *r, char *item) {
    char *dots = strstr(item, "..");
    char *colon = dots != NULL ? strchr(dots, ':') : NULL;
    int64_t step = 0;
    if (colon != NULL) {
        *colon = '\0';
        NB_TRY(read_number(colon + 1, 1, &step, r->error));
    }
    if (dots != NULL) {
        *dots = '\0';
    }
    nb_range span = {0, 0};
    NB_TRY(read_bound(r, item, &span.first));
    NB_TRY(read_bound(r, dots != NULL ? dots + 2 : item, &span.last));
    /* 5..n is merely empty at n = 3. */
    const bool depends_on_n = dots != NULL && (strpbrk(item, "nN") || strpbrk(dots + 2, "nN"));
    if (span.first > span.last && !(r->clips && depends_on_n)) {
        return NB_FAIL(r->error, NB_BAD_INPUT, "the range %" PRId64 "..%" PRId64 " runs backwards",
                       span.first, span.last);
    }
    return add_span(r, span, step);
}

static int by_first(const void *left, const void *right) {
    const int64_t a = ((const nb_range *)left)->first;
    const int64_t b = ((const nb_range *)right)->first;
    return (a > b) - (a < b);
}

static void merge(nb_ranges *ranges) {
    if (ranges->count > 0) {
        qsort(ranges->items, ranges->count, sizeof *ranges->items, by_first);
    }
    size_t kept = 0;
    for (size_t i = 0; i < ranges->count; i++) {
        const nb_range next = {nb_max(1, ranges->items[i].first), ranges->items[i].last};
        if (kept > 0 && next.first <= ranges->items[kept - 1].last + 1) {
            ranges->items[kept - 1].last = nb_max(ranges->items[kept - 1].last, next.last);
        } else if (next.first <= next.last) {
            ranges->items[kept++] = next;
        }
    }
    ranges->count = kept;
}

static nb_status read_list(const reader *r, const char *what, const char *text) {
    *r->ranges = (nb_ranges){0};
    char *copy = strdup(text);
    nb_status status = copy != NULL ? NB_OK : NB_OUT_OF_MEMORY(r->error);
    for (char *rest = copy; status == NB_OK && rest != NULL;) {
        char *item = strsep(&rest, ",");
        const bool groups = item != copy && item[0] == '0' && strspn(item, "0123456789") == 3;
        status = groups ? NB_FAIL(r->error, NB_BAD_INPUT,
                                  "in '%.40s', a comma separates items; write thousands without it",
                                  text)
                        : read_item(r, item);
    }
    free(copy);
    merge(r->ranges);
    return nb_blame(r->error, status, what);
}

nb_status nb_parse_sizes(const char *what, const char *text, nb_ranges *ranges, nb_error *error) {
    return read_list(&(reader){.doubles = true, .ranges = ranges, .error = error}, what, text);
}

nb_status nb_parse_counts(const char *what, const char *text, nb_ranges *ranges, nb_error *error) {
    return read_list(&(reader){.ranges = ranges, .error = error}, what, text);
}

nb_status nb_parse_indices(const char *text, int64_t n, bool clip, nb_ranges *ranges,
                           nb_error *error) {
    const nb_status status =
        read_list(&(reader){.n = n, .clips = clip, .ranges = ranges, .error = error}, "--index",
                  text != NULL ? text : "1..n");
    nb_ranges_cut_above(ranges, n);
    return status;
}

nb_status nb_parse_count(const char *what, const char *text, int64_t most, int64_t *value,
                         nb_error *error) {
    nb_status status = read_number(text, 1, value, error);
    if (status == NB_OK && *value > most) {
        status = NB_FAIL(error, NB_BAD_INPUT, "%.40s is above the limit of %" PRId64, text, most);
    }
    return nb_blame(error, status, what);
}

int64_t nb_ranges_total(const nb_ranges *ranges) {
    int64_t total = 0;
    for (size_t i = 0; i < ranges->count; i++) {
        total += nb_range_length(ranges->items[i]);
    }
    return total;
}

void nb_ranges_cut_above(nb_ranges *ranges, int64_t last) {
    while (ranges->count > 0 && ranges->items[ranges->count - 1].first > last) {
        ranges->count--;
    }
    if (ranges->count > 0) {
        ranges->items[ranges->count - 1].last = nb_min(ranges->items[ranges->count - 1].last, last);
    }
}

bool nb_ranges_next(const nb_ranges *ranges, int64_t most, size_t *position, nb_range *chunk) {
    while (*position < ranges->count && ranges->items[*position].last <= chunk->last) {
        ++*position;
    }
    if (*position == ranges->count) {
        return false;
    }
    chunk->first = nb_max(chunk->last + 1, ranges->items[*position].first);
    chunk->last = nb_min(ranges->items[*position].last, chunk->first + most - 1);
    return true;
}
