#include "report/document.h"

#include "base/must.h"
#include "report/error_figures.h"
#include "report/error_sheet.h"
#include "report/gnuplot.h"

#include <stdlib.h>
#include <string.h>

static nb_part *add_part(nb_document *document) {
    document->parts = nb_must_resize(document->parts, document->count + 1, sizeof(nb_part));
    document->parts[document->count] = (nb_part){0};
    return &document->parts[document->count++];
}

void nb_document_add_sheet(nb_document *document, nb_sheet sheet) {
    add_part(document)->sheet = sheet;
}

static bool has_figure(const nb_document *document, const char *name) {
    for (size_t i = 0; i < document->count; i++) {
        if (document->parts[i].is_figure && strcmp(document->parts[i].figure.name, name) == 0) {
            return true;
        }
    }
    return false;
}

void nb_document_add_figure(nb_document *document, nb_figure figure) {
    if (figure.count == 0) {
        nb_figure_free(&figure);
        return;
    }
    char *plain_name = nb_must_copy(figure.name);
    for (int copy = 2; has_figure(document, figure.name); copy++) {
        free(figure.name);
        figure.name = nb_must_format("%s-%d", plain_name, copy);
    }
    free(plain_name);
    *add_part(document) = (nb_part){.is_figure = true, .figure = figure};
}

void nb_document_add_drawing(nb_document *document, const char *name, const char *title,
                             char *script, char *data) {
    nb_part *part = add_part(document);
    part->is_figure = true;
    part->figure = (nb_figure){.name = nb_must_copy(name), .title = nb_must_copy(title)};
    part->script = script;
    part->data = data;
}

void nb_document_add_provenance(nb_document *document, const nb_results *run) {
    nb_strings_intern(&document->provenance,
                      nb_must_format("%s (version %s; %s, %d thread%s, %s kernel)", run->command,
                                     run->nasbench_version, run->cpu, run->threads,
                                     run->threads == 1 ? "" : "s", run->kernel));
}

void nb_document_add_runs(nb_document *document, const nb_results *runs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        nb_document_add_provenance(document, &runs[i]);
    }
    size_t group_count = 0;
    nb_group *groups = nb_group_records(runs, count, &group_count);
    for (const nb_group *group = groups; group < groups + group_count; group++) {
        nb_document_add_figure(document, nb_spectrum_figure(group));
        nb_document_add_sheet(document, nb_error_sheet(group));
        nb_document_add_figure(document, nb_size_figure(group));
        for (size_t i = 0; i < group->line_count; i++) {
            if (i == 0 || group->lines[i].k != group->lines[i - 1].k) {
                nb_document_add_figure(document, nb_angle_figure(group, group->lines[i].k));
            }
        }
        nb_document_add_sheet(document, nb_time_sheet(group));
        nb_document_add_figure(document, nb_time_figure(group));
    }
    nb_groups_free(groups, group_count);
}

void nb_write_sheets(FILE *stream, nb_markup markup, const nb_document *document) {
    for (size_t i = 0; i < document->count; i++) {
        if (!document->parts[i].is_figure) {
            nb_write_sheet(stream, markup, &document->parts[i].sheet);
            const bool shares_page =
                i + 1 < document->count && document->parts[i].sheet.layout != NB_TABLE &&
                document->parts[i].sheet.layout == document->parts[i + 1].sheet.layout;
            fputs(markup == NB_LATEX && !shares_page ? "\\clearpage\n" : "\n", stream);
        }
    }
}

static void write_figure_sources(const nb_part *part, nb_folder *folder) {
    NB_WRITE(folder, part->figure.name, ".dat", stream) {
        if (part->data != NULL) {
            fputs(part->data, stream);
        } else {
            nb_write_figure_data(stream, &part->figure);
        }
    }
    NB_WRITE(folder, part->figure.name, ".gp", stream) {
        if (part->script != NULL) {
            fputs(part->script, stream);
        } else {
            nb_write_figure_script(stream, &part->figure);
        }
    }
}

static void write_sources(const nb_document *document, nb_folder *folder) {
    NB_WRITE(folder, "tables", ".md", stream) {
        nb_write_sheets(stream, NB_MARKDOWN, document);
    }
    NB_WRITE(folder, "tables", ".tex", stream) {
        fputs(
            "\\documentclass{article}\n\\usepackage[a4paper,margin=12mm]{geometry}\n"
            "\\usepackage{booktabs}\n\\extrafloats{1000}\n\\pagestyle{empty}\n\\begin{document}\n",
            stream);
        nb_write_sheets(stream, NB_LATEX, document);
        fputs("\\end{document}\n", stream);
    }
    for (const nb_part *part = document->parts; part < document->parts + document->count; part++) {
        if (part->is_figure) {
            write_figure_sources(part, folder);
        }
    }
}

static nb_status draw(nb_document *document, const char *folder, const nb_host *host,
                      nb_error *error) {
    nb_status worst = NB_OK;
    bool missing = false;
    for (nb_part *part = document->parts; part < document->parts + document->count; part++) {
        if (part->is_figure) {
            nb_error cause;
            host->progress(host, part->figure.name);
            const nb_status status = nb_run_gnuplot(folder, part->figure.name, &cause);
            part->is_drawn = status == NB_OK;
            missing = missing || status == NB_NOT_APPLICABLE;
            if (status == NB_FAILED && worst == NB_OK) {
                worst = status;
                *error = cause;
            }
        }
    }
    host->progress(host, "");
    if (missing) {
        host->warn(host, "gnuplot is not installed, so the figures have their scripts and data but "
                         "no pictures; install the package gnuplot-nox");
    }
    return worst;
}

void nb_document_free(nb_document *document) {
    for (size_t i = 0; i < document->count; i++) {
        nb_sheet_free(&document->parts[i].sheet);
        nb_figure_free(&document->parts[i].figure);
        free(document->parts[i].script);
        free(document->parts[i].data);
    }
    free(document->parts);
    nb_strings_free(&document->provenance);
}

static nb_status write_all(nb_document *document, nb_folder *folder, const nb_host *host,
                           nb_error *error) {
    write_sources(document, folder);
    NB_TRY(nb_folder_status(folder, error));
    const nb_status drawn = draw(document, folder->path, host, error);
    NB_WRITE(folder, "index", ".html", stream) {
        nb_write_page(stream, document, folder->path);
    }
    NB_TRY(nb_folder_status(folder, error));
    return drawn;
}

nb_status nb_document_publish(nb_document *document, nb_folder *folder, const nb_host *host,
                              nb_error *error) {
    const nb_status status = write_all(document, folder, host, error);
    nb_document_free(document);
    return status;
}
