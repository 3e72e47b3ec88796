#include "fuzz.h"
#include "report/document.h"
#include "report/stored.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_of(data, size);
    nb_results results;
    nb_error error;
    if (nb_parse_results(text, size, &results, &error) == NB_OK) {
        FILE *sink = fopen("/dev/null", "we");
        require(sink != NULL);
        nb_document document = {.title = ""};
        nb_document_add_runs(&document, &results, 1);
        for (nb_part *part = document.parts; part < document.parts + document.count; part++) {
            if (part->is_figure) {
                nb_write_figure_script(sink, &part->figure);
            } else {
                nb_write_sheet(sink, (nb_markup)(size % (NB_HTML + 1)), &part->sheet);
            }
        }
        nb_document_free(&document);
        fclose(sink);
    }
    nb_results_free(&results);
    free(text);
    return 0;
}
