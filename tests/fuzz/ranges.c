#include "base/ranges.h"
#include "fuzz.h"

static void require_order(nb_status status, const nb_ranges *ranges, int64_t most) {
    for (size_t i = 0; status == NB_OK && i < ranges->count; i++) {
        const nb_range range = ranges->items[i];
        require(range.first > (i > 0 ? ranges->items[i - 1].last + 1 : 0));
        require(range.first <= range.last && range.last <= most);
    }
    free(ranges->items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    nb_ranges ranges;
    nb_error error;
    require_order(nb_parse_sizes("--n", text, &ranges, &error), &ranges, NB_MAX_ORDER);
    require_order(nb_parse_indices(text, 1000, size % 2 == 0, &ranges, &error), &ranges, 1000);
    free(text);
    return 0;
}
