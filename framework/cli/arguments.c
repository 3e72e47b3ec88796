/* Not getopt_long, whose abbreviations would break as soon as an option is added. */
#include "base/array.h"
#include "base/must.h"
#include "base/text.h"
#include "cli/usage.h"
#include "problem/ring.h"

#include <stdlib.h>

static void add_word(nb_words *words, const char *word) {
    words->items = nb_must_resize(words->items, words->count + 1, sizeof *words->items);
    words->items[words->count++] = word;
}

static bool is_named(const char *name, const char *word) {
    return strlen(name) == strcspn(word, "=") && strncmp(name, word, strlen(name)) == 0;
}

static const nb_option *option_named(const nb_usage *usage, const char *name) {
    for (const nb_option *option = nb_options; option->name != NULL; option++) {
        if (is_named(option->name, name) && (usage == NULL || nb_takes_option(usage, option))) {
            return option;
        }
    }
    return NULL;
}

/* With a null usage, the option of any command. One dash will do for one letter. */
static const nb_option *find_option(const nb_usage *usage, const char *word) {
    const char *name = strcmp(word, "-h") == 0 ? "help" : word + 1 + (word[1] == '-');
    if (word[1] != '-' && strcspn(word, "=") != 2) {
        return NULL;
    }
    const nb_option *option = option_named(usage, name);
    for (const nb_alias *alias = nb_aliases; option == NULL && alias->name != NULL; alias++) {
        option = is_named(alias->name, name) ? option_named(usage, alias->meant) : NULL;
    }
    return option;
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

static bool is_command(const char *word) {
    const nb_usage *usage = nb_usages;
    while (usage->name != NULL && strcmp(usage->name, word) != 0) {
        usage++;
    }
    return usage->name != NULL;
}

/* The position of the word that is meant as the command; 0 if there is none. After the options of a
 * command, a stray word is rather the rest of a value. */
static int command_position(int count, char **words) {
    bool within_command = false;
    for (int i = 1; i < count; i++) {
        if (!is_option(words[i])) {
            return within_command && !is_command(words[i]) ? 0 : i;
        }
        const nb_option *option = find_option(NULL, words[i]);
        if (option == NULL) {
            return 0;
        }
        within_command = option->commands != NULL;
        i += option->kind != NB_OPTION_FLAG && strchr(words[i], '=') == NULL && i + 1 < count &&
             strncmp(words[i + 1], "--", 2) != 0;
    }
    return 0;
}

static nb_status find_command(const char *name, const nb_usage **usage, nb_error *error) {
    nb_guess guess = {.word = name, .length = strlen(name)};
    nb_error names = {""};
    for (*usage = nb_usages; (*usage)->name != NULL; ++*usage) {
        if (strcmp((*usage)->name, name) == 0) {
            return NB_OK;
        }
        nb_guess_try(&guess, (*usage)->name);
        nb_append(&names, "%s %s", *usage == nb_usages ? "" : ",", (*usage)->name);
    }
    nb_explain(error, "unknown command '%.60s'", name);
    nb_append_guess(error, &guess, "");
    nb_append(error, "; the commands are%s", names.message);
    return NB_BAD_INPUT;
}

static nb_status unknown_option(const nb_usage *usage, const char *word, nb_error *error) {
    const char *name = word + strspn(word, "-");
    nb_guess guess = {.word = name, .length = strcspn(name, "=")};
    for (const nb_option *option = nb_options; option->name != NULL; option++) {
        if (nb_takes_option(usage, option)) {
            nb_guess_try(&guess, option->name);
        }
    }
    nb_explain(error, "%s has no option %.60s", usage->name, word);
    nb_append_guess(error, &guess, "--");
    nb_append(error, "; see `nasbench %s --help`", usage->name);
    return NB_BAD_INPUT;
}

static bool names_a_file(const char *path) {
    static const char *const endings[] = {".npy", ".csv", ".txt", ".json", ".md", ".tex", ".html"};
    for (size_t i = 0; i < NB_LENGTH(endings); i++) {
        if (nb_ends_with(path, endings[i])) {
            return true;
        }
    }
    return false;
}

/* A word after the value that is neither an option nor an operand is the rest of that value. */
static nb_status require_whole_value(const nb_usage *usage, const nb_option *option,
                                     const char *value, const char *next, nb_error *error) {
    const bool is_number = next != NULL && next[0] == '-' && strspn(next + 1, "0123456789.") > 0;
    if (next == NULL || (!is_number && (is_option(next) || usage->most_operands > 0 ||
                                        strcmp(next, usage->name) == 0))) {
        return NB_OK;
    }
    const bool is_symbol = strcmp(option->value, "SYMBOL") == 0;
    if (is_symbol && strchr(next, ':') != NULL && next[0] != ':') {
        return NB_FAIL(error, NB_BAD_INPUT, "unexpected '%.60s': give each symbol its own --symbol",
                       next);
    }
    const bool is_joined = strchr(",:", value[strlen(value) - 1]) != NULL || next[0] == ',';
    if (is_symbol || is_joined) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "unexpected '%.60s': a space splits --%s %.60s; leave the spaces out, or "
                       "put it all in quotes",
                       next, option->name, value);
    }
    if (strcmp(option->value, "LIST") == 0 || strcmp(option->value, "SIZES") == 0) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "unexpected '%.60s': join a list with commas, as in --%s %.60s,%.60s", next,
                       option->name, value, next);
    }
    return NB_OK;
}

/* Reads the option at words[*position], and moves on to its value if that is the next word. */
static nb_status read_option(const nb_usage *usage, char **words, int *position,
                             nb_arguments *arguments, nb_error *error) {
    const char *word = words[*position];
    const nb_option *option = find_option(usage, word);
    if (option == NULL) {
        return unknown_option(usage, word, error);
    }
    void *member = (char *)arguments + option->offset;
    const char *value = strchr(word, '=');
    if (option->kind == NB_OPTION_FLAG) {
        *(bool *)member = true;
        return value == NULL ? NB_OK
                             : NB_FAIL(error, NB_BAD_INPUT, "--%s takes no value", option->name);
    }
    const bool attached = value != NULL;
    value = attached ? value + 1 : words[++*position];
    if (value == NULL || *value == '\0' || (!attached && strncmp(value, "--", 2) == 0)) {
        return NB_FAIL(error, NB_BAD_INPUT, "--%s needs a value: %s", option->name, option->value);
    }
    NB_TRY(require_whole_value(usage, option, value, words[*position + 1], error));
    if (strcmp(option->name, "out") == 0 && is_named("--output", word) && names_a_file(value)) {
        return NB_FAIL(error, NB_BAD_INPUT,
                       "%s writes a folder, with --out DIR; for one file, use --format and "
                       "redirect the output",
                       usage->name);
    }
    if (option->kind == NB_OPTION_REPEATED) {
        add_word(member, value);
    } else if (*(const char **)member != NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "--%s is given twice", option->name);
    } else {
        *(const char **)member = value;
    }
    return NB_OK;
}

nb_status nb_parse_arguments(int count, char **words, const nb_usage **usage,
                             nb_arguments *arguments, nb_error *error) {
    *arguments = (nb_arguments){0};
    const int named_at = command_position(count, words);
    NB_TRY(find_command(named_at > 0 ? words[named_at] : "run", usage, error));
    for (int i = 1; i < count; i++) {
        if (is_option(words[i])) {
            NB_TRY(read_option(*usage, words, &i, arguments, error));
        } else if (i != named_at) {
            add_word(&arguments->operands, words[i]);
        }
    }
    for (size_t i = 0; i < arguments->symbols.count; i++) {
        const char **symbol = &arguments->symbols.items[i];
        *symbol = nb_must_format("%s%s", arguments->ring ? NB_RING_OF : "",
                                 arguments->ring ? nb_without_ring(*symbol) : *symbol);
    }
    arguments->owns_symbols = true;
    if (arguments->help || arguments->version) {
        *usage = named_at > 0 ? *usage : NULL;
        return NB_OK;
    }
    if ((*usage)->run == NULL) {
        arguments->help = true;
        *usage = NULL;
        return arguments->operands.count > 0
                   ? find_command(arguments->operands.items[0], usage, error)
                   : NB_OK;
    }
    const nb_usage *u = *usage;
    if (arguments->operands.count > u->most_operands) {
        return NB_FAIL(error, NB_BAD_INPUT, "unexpected '%.60s'; usage: nasbench %s %s",
                       arguments->operands.items[u->most_operands], u->name, u->synopsis);
    }
    return arguments->operands.count < u->least_operands
               ? NB_FAIL(error, NB_BAD_INPUT, "usage: nasbench %s %s", u->name, u->synopsis)
               : NB_OK;
}

void nb_arguments_free(nb_arguments *arguments) {
    free(arguments->operands.items);
    for (size_t i = 0; arguments->owns_symbols && i < arguments->symbols.count; i++) {
        free((void *)arguments->symbols.items[i]);
    }
    free(arguments->symbols.items);
    free(arguments->plugin_paths.items);
}
