#include "problem/column.h"
#include "fuzz.h"
#include "problem/entries.h"

static const uint8_t *content;
static size_t content_size;

static nb_status read_content(const nb_host *host, const char *path, size_t max_bytes, char **bytes,
                              size_t *length, nb_error *error) {
    (void)host;
    (void)path;
    (void)max_bytes;
    (void)error;
    *bytes = text_of(content, content_size);
    *length = content_size;
    return NB_OK;
}

FUZZ_SESSION(read_content)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    content = data;
    content_size = size;
    nb_open_symbol symbol;
    nb_error error;
    nb_real column[65];
    const nb_status status =
        nb_symbol_open(session, (nb_source){.spec = "file:-"}, &symbol, &error);
    nb_complex corner;
    const int64_t n = symbol.instance.order;
    require(status == NB_BAD_INPUT ||
            (status == NB_OK &&
             (nb_is_patterned(&symbol)
                  ? nb_symbol_entry(&symbol, n, n - 1, n - 1, 1, &corner, &error)
                  : nb_symbol_column(&symbol, 64, 64, column, &column[64], &error)) == NB_OK));
    nb_symbol_close(&symbol);
    return 0;
}
