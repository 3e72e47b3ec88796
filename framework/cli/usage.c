#include "cli/usage.h"

#include "report/escape.h"

#include <stdint.h>

#define OPTION(name, value, kind, member, commands, help)                                          \
    { name, value, NB_OPTION_##kind, offsetof(nb_arguments, member), commands, help }

const nb_option nb_options[] = {
    OPTION("symbol", "SYMBOL", REPEATED, symbols, " run speed ",
           "such as fl:2 or kms:0.5; may repeat"),
    OPTION("symbol", "SYMBOL", REPEATED, symbols, " eig ",
           "such as fl:2, band:2,-1, file:column.txt or expr:t^2"),
    OPTION("symbol", "SYMBOL", REPEATED, symbols, " check ",
           "a symbol's arguments, or a problem for a method"),
    OPTION("n", "SIZES", VALUE, sizes, " run speed ",
           "256..4096 doubles, 100..500:100 steps; 1e6, 2^20, lists"),
    OPTION("n", "N", VALUE, sizes, " eig ",
           "the order, such as 4096, 1e12 or 2^20; by default a file's length"),
    OPTION("methods", "LIST", VALUE, methods, " run ", "such as NAS,MNA:nodes=9 (default NAS,MNA)"),
    OPTION("methods", "LIST", VALUE, methods, " speed ",
           "default PHASE,NAS; LAPACK is always added"),
    OPTION("method", "METHOD", VALUE, method, " eig ",
           "default auto: the quickest that is accurate enough"),
    OPTION("method", "METHOD", VALUE, method, " check ", "the method with its parameters"),
    OPTION("levels", "LIST", VALUE, levels, " run ", "default 1..4"),
    OPTION("level", "K", VALUE, level, " eig speed ", "for a method with levels (default 4)"),
    OPTION("precond", "SYMBOL", VALUE, precond, " run eig speed ",
           "g, for the eigenvalues of T(g)^-1 T(f)"),
    OPTION("ring", "", FLAG, ring, " run eig speed ",
           "periodic ends: the band or blocks wrap around"),
    OPTION("index", "LIST", VALUE, index, " run eig ", "only these, such as 1..10,n-1,n"),
    OPTION("window", "FRACTION", VALUE, window, " run ", "only j <= FRACTION * n"),
    OPTION("reference", "METHOD", VALUE, reference, " run ",
           "default exact; PHASE reaches n = 1e12"),
    OPTION("precision", "quad|double", VALUE, precision, " run ", "default quad"),
    OPTION("precision", "double|quad", VALUE, precision, " eig ", "default double"),
    OPTION("tolerance", "T", VALUE, tolerance, " eig ", "an error of T max|lambda| is enough"),
    OPTION("format", "FORMAT", VALUE, format, " run speed ", "table, csv, json, markdown or latex"),
    OPTION("out", "DIR", VALUE, out, " run speed ",
           "also write results, tables, figures and index.html"),
    OPTION("out", "DIR", VALUE, out, " paper ", "where to write (default nasbench-paper)"),
    OPTION("out", "DIR", VALUE, out, " report ", "where to write"),
    OPTION("output", "FILE", VALUE, output, " eig ", "write to a .npy, .csv or .txt file"),
    OPTION("vectors", "FILE", VALUE, vectors, " eig ", "write the eigenvectors too, one a column"),
    OPTION("timeout", "SECONDS", VALUE, timeout, " run speed check ",
           "for each step of a plugin's work"),
    OPTION("language", "LANGUAGE", VALUE, language, " new ",
           "c (default); for a method, python or octave"),
    OPTION("targets", "", FLAG, targets, " speed ", "measure the project's speed targets instead"),
    OPTION("suite", "", FLAG, suite, " run ",
           "run the methods, by default all, on the standard problems"),
    OPTION("problems", "LIST", VALUE, problems, " run ",
           "with --suite, only these, such as beam,KMS"),
    OPTION("threads", "N", VALUE, threads, NULL, "default: all cores"),
    OPTION("plugin-path", "DIR", REPEATED, plugin_paths, NULL,
           "load plugins from here too (also NASBENCH_PLUGIN_PATH)"),
    OPTION("no-cache", "", FLAG, no_cache, NULL, "neither read nor write cached eigensolves"),
    OPTION("quiet", "", FLAG, quiet, NULL, "no progress and no notes; warnings stay"),
    OPTION("help", "", FLAG, help, NULL, "show this help"),
    OPTION("version", "", FLAG, version, NULL, "show the version"),
    {0},
};

const nb_alias nb_aliases[] = {
    {"method", "methods"}, {"methods", "method"}, {"level", "levels"},
    {"levels", "level"},   {"k", "levels"},       {"k", "level"},
    {"out", "output"},     {"output", "out"},     {0},
};

const nb_usage nb_usages[] = {
    {"run", nb_run_command, 0, 0, "--symbol SYMBOL --n SIZES [--methods LIST]",
     "compare methods with a reference, over sizes and levels",
     "Prints the largest error, the normalised error and the observed order. The word run may be "
     "left out. A method takes parameters as NAS:n1=200:alpha=6; `nasbench list` shows them. Any "
     "method takes :name=TEXT, its label.",
     "nasbench --methods NAS,MNA --symbol fl:2 --n 256..4096"},
    {"eig", nb_eig_command, 0, 0, "--symbol SYMBOL --n N",
     "give the eigenvalues and vectors of one matrix",
     "One eigenvalue a line, ascending. A line on stderr names the method and its accuracy.",
     "nasbench eig --symbol fl:3 --n 1e12 --index 1,n"},
    {"list", nb_list_command, 0, 0, "", "show the symbols and methods, with their parameters",
     "Plugins come from --plugin-path, then NASBENCH_PLUGIN_PATH, then the installation. The "
     "first "
     "of a name wins.",
     NULL},
    {"paper", nb_paper_command, 0, 0, "[--out DIR]", "regenerate the paper's tables and figures",
     "comparison.csv sets each computed cell beside the printed one.", NULL},
    {"report", nb_report_command, 1, SIZE_MAX, "RESULTS.json|DIR... [--out DIR]",
     "redraw tables and figures from stored runs and suites",
     "Nothing is computed. Runs with the same symbol and settings share a table, and suites are "
     "merged. "
     "Without --out, the tables of errors and of the suite are printed.",
     NULL},
    {"speed", nb_speed_command, 0, 0, "--symbol SYMBOL --n SIZES [--methods LIST]",
     "time methods beside LAPACK and a plain fill",
     "A method that would take over a minute, or over --timeout, is skipped.",
     "nasbench speed --symbol fl:2 --n 1e3,1e4,1e6,1e8"},
    {"new", nb_new_command, 2, 2, "method|symbol NAME", "write the folder of a new plugin",
     "NAME/ gets one C file that works as it is, and a CMakeLists.txt. With --language, it is "
     "NAME.py or NAME.m alone. Nothing is overwritten.",
     NULL},
    {"check", nb_check_command, 1, 1, "PLUGIN.so|METHOD.py|METHOD.m",
     "test a plugin against the contract", "The exit status is 1 if a check fails.", NULL},
    {"help", NULL, 0, 1, "[COMMAND]", "show this help, or a command's",
     "`nasbench COMMAND --help` does the same.", NULL},
    {"cache", nb_cache_command, 1, 1, "info|clear", "show or empty the cache of dense eigensolves",
     "The cache is $XDG_CACHE_HOME/nasbench, or ~/.cache/nasbench.", NULL},
    {0},
};

bool nb_takes_option(const nb_usage *usage, const nb_option *option) {
    char word[32];
    snprintf(word, sizeof word, " %s ", usage != NULL ? usage->name : "?");
    return option->commands == NULL || strstr(option->commands, word) != NULL;
}

static void write_overview(FILE *stream) {
    fputs("nasbench: eigenvalues of Toeplitz matrices, and a benchmark of their methods\n\n"
          "Usage: nasbench [COMMAND] OPTIONS\n\n"
          "  nasbench --methods NAS,MNA --symbol fl:2 --n 256..4096\n"
          "  nasbench --suite\n"
          "  nasbench eig --symbol band:2,-1 --n 1e6 --output spectrum.npy\n\nCommands:\n",
          stream);
    for (const nb_usage *usage = nb_usages; usage->name != NULL; usage++) {
        fprintf(stream, "  %-8s%s\n", usage->name, usage->summary);
    }
    fputs("\nThe default command is run. `nasbench help COMMAND` shows its options.\n"
          "Exit status: 0 done, 1 a computation or a write failed, 2 bad usage or input.\n",
          stream);
}

void nb_write_help(FILE *stream, const nb_usage *usage) {
    if (usage == NULL) {
        write_overview(stream);
    } else {
        fprintf(stream, "nasbench %s: %s\n\nUsage: nasbench %s %s\n\n", usage->name, usage->summary,
                usage->name, usage->synopsis);
        nb_write_folded(stream, 0, usage->details);
        if (usage->example != NULL) {
            fprintf(stream, "\n  %s\n", usage->example);
        }
    }
    fputs("\nOptions:\n", stream);
    for (const nb_option *option = nb_options; option->name != NULL; option++) {
        if (nb_takes_option(usage, option)) {
            fprintf(stream, "  --%s %-*s ", option->name, 21 - (int)strlen(option->name),
                    option->value);
            nb_write_folded(stream, 27, option->help);
        }
    }
}
