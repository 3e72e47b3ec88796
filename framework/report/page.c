/* index.html, with its style and its pictures inside it. */
#include "base/must.h"
#include "report/document.h"

#include <stdlib.h>
#include <string.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;\n"
    "       max-width: 76rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }\n"
    "h2 { margin: 2.2rem 0 0.2rem; font-size: 1.25rem; }\n"
    ".scroll { overflow-x: auto; }\n"
    "table { border-collapse: collapse; font-variant-numeric: tabular-nums;\n"
    "        border-top: 2px solid; border-bottom: 2px solid; }\n"
    "th, td { padding: 0.1rem 0.7rem; text-align: right; white-space: nowrap; }\n"
    "tr:first-child { font-weight: bold; border-bottom: 1px solid; }\n"
    "tr.group { border-top: 1px solid #bbb; }\n"
    ".label { text-align: left; }\n"
    ".best { font-weight: bold; background: #dce9f5; }\n"
    ".quiet { color: #aaa; }\n"
    ".compact th, .compact td { padding: 0.1rem 0.5rem; }\n"
    ".compact th { white-space: normal; overflow-wrap: normal; vertical-align: bottom; }\n"
    ".compact tr:hover { background: #f2f2f2; }\n"
    ".glossary td { vertical-align: top; border-bottom: 1px solid #e4e4e4; }\n"
    ".glossary td + td { white-space: normal; }\n"
    "p { max-width: 60rem; }\n"
    ".note { color: #555; font-size: 0.9rem; margin: 0.3rem 0; }\n"
    "figure { margin: 1.2rem 0; }\n"
    "figcaption { color: #555; font-size: 0.9rem; }\n"
    "img { display: block; width: 100%; max-width: 60rem; }\n"
    "img.wide { width: auto; max-width: 100%; }\n"
    "</style>\n";

static void write_element(FILE *stream, const char *before, const char *text, const char *after) {
    fputs(before, stream);
    nb_write_escaped(stream, NB_HTML, text);
    fputs(after, stream);
}

/* As an image, an SVG can run nothing and its names cannot clash with another's. */
static void write_picture(FILE *stream, const nb_part *part, const char *folder) {
    char *path = nb_must_format("%s/%s.svg", folder, part->figure.name);
    FILE *picture = part->is_drawn ? fopen(path, "re") : NULL;
    free(path);
    if (picture == NULL) {
        write_element(stream, "<p class=\"note\">Not drawn: ", part->figure.name, ".gp</p>\n");
        return;
    }
    fputs(part->script != NULL ? "<figure><img class=\"wide\" " : "<figure><img ", stream);
    write_element(stream, "alt=\"", part->figure.title, "\" src=\"data:image/svg+xml,");
    for (int byte = getc(picture); byte != EOF; byte = getc(picture)) {
        const bool plain = byte >= ' ' && byte < 127 && strchr("\"%#&<>", byte) == NULL;
        fprintf(stream, plain ? "%c" : "%%%02X", byte);
    }
    write_element(stream, "\"><figcaption>", part->figure.title, "</figcaption></figure>\n");
    fclose(picture);
}

void nb_write_page(FILE *stream, const nb_document *document, const char *folder) {
    fputs(head, stream);
    write_element(stream, "<title>", document->title, "</title>\n</head>\n<body>\n");
    write_element(stream, "<h1>", document->title, "</h1>\n");
    for (size_t i = 0; i < document->provenance.count; i++) {
        write_element(stream, "<p class=\"note\">", document->provenance.items[i], "</p>\n");
    }
    for (const nb_part *part = document->parts; part < document->parts + document->count; part++) {
        if (part->is_figure) {
            write_picture(stream, part, folder);
        } else {
            nb_write_sheet(stream, NB_HTML, &part->sheet);
        }
    }
    fputs("</body>\n</html>\n", stream);
}
