#include "base/must.h"
#include "cli/command.h"
#include "paper/paper.h"
#include "report/stored.h"

#include <stdlib.h>

static void store(nb_folder *folder, const nb_paper *paper) {
    NB_WRITE(folder, "comparison", ".csv", stream) {
        nb_write_comparison(stream, paper);
    }
    for (int t = 0; t < NB_PAPER_TABLES; t++) {
        char name[32];
        snprintf(name, sizeof name, "table-%d", t + 1);
        NB_WRITE(folder, name, ".json", stream) {
            nb_write_results_json(stream, &paper->tables[t]);
        }
        NB_WRITE(folder, name, "-all-j.json", stream) {
            nb_write_results_json(stream, &paper->all_j[t]);
        }
    }
}

nb_status nb_paper_command(const nb_invocation *invocation, nb_error *error) {
    const char *path =
        invocation->arguments.out != NULL ? invocation->arguments.out : "nasbench-paper";
    nb_folder folder;
    nb_paper paper = {0};
    nb_status status = nb_folder_open(&folder, path, error);
    if (status == NB_OK) {
        status = nb_paper_compute(invocation->session, invocation->command_line, &paper, error);
    }
    if (status == NB_OK) {
        store(&folder, &paper);
        nb_document document = {.title = "Fast Toeplitz eigenvalue computations, regenerated"};
        nb_document_add_paper(&document, &paper);
        status = nb_document_publish(&document, &folder, &invocation->session->host, error);
    }
    if (status == NB_OK) {
        nb_sheet sheet = nb_comparison_sheet(&paper);
        NB_NOTE(&sheet, "All cells are in %s/comparison.csv; tables and figures in %s/index.html.",
                path, path);
        nb_write_sheet(invocation->out, NB_PLAIN, &sheet);
        nb_sheet_free(&sheet);
    }
    nb_paper_free(&paper);
    return status;
}
