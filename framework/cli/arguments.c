/* Not getopt_long, whose abbreviations would break as soon as an option is added. */
#include "base/must.h"
#include "base/text.h"
#include "cli/usage.h"

#include <stdlib.h>

static void add_word(nb_words *words, const char *word) {
    words->items = nb_must_resize(words->items, words->count + 1, sizeof *words->items);
    words->items[words->count++] = word;
}

/* With a null usage, the option of any command. */
static const nb_option *find_option(const nb_usage *usage, const char *word) {
    const char *name = strcmp(word, "-h") == 0 ? "help" : word + 2;
    const size_t length = strcspn(name, "=");
    for (const nb_option *option = nb_options; option->name != NULL; option++) {
        if ((word[1] == '-' || name != word + 2) && strlen(option->name) == length &&
            strncmp(option->name, name, length) == 0 &&
            (usage == NULL || nb_takes_option(usage, option))) {
            return option;
        }
    }
    return NULL;
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

/* The position of the first word that is neither an option nor its value; 0 if there is none. */
static int command_position(int count, char **words) {
    for (int i = 1; i < count; i++) {
        if (!is_option(words[i])) {
            return i;
        }
        const nb_option *option = find_option(NULL, words[i]);
        if (option == NULL) {
            return 0;
        }
        i += option->kind != NB_OPTION_FLAG && strchr(words[i], '=') == NULL && i + 1 < count &&
             strncmp(words[i + 1], "--", 2) != 0;
    }
    return 0;
}

static nb_status find_command(const char *name, const nb_usage **usage, nb_error *error) {
    nb_explain(error, "unknown command '%.60s'; the commands are", name);
    for (*usage = nb_usages; (*usage)->name != NULL; ++*usage) {
        if (strcmp((*usage)->name, name) == 0) {
            return NB_OK;
        }
        nb_append(error, "%s %s", *usage == nb_usages ? "" : ",", (*usage)->name);
    }
    return NB_BAD_INPUT;
}

/* Reads the option at words[*position], and moves on to its value if that is the next word. */
static nb_status read_option(const nb_usage *usage, char **words, int *position,
                             nb_arguments *arguments, nb_error *error) {
    const char *word = words[*position];
    const nb_option *option = find_option(usage, word);
    if (option == NULL) {
        return NB_FAIL(error, NB_BAD_INPUT, "%s has no option %.60s; see `nasbench %s --help`",
                       usage->name, word, usage->name);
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
    nb_status status = find_command(named_at > 0 ? words[named_at] : "run", usage, error);
    for (int i = 1; status == NB_OK && i < count; i++) {
        if (is_option(words[i])) {
            status = read_option(*usage, words, &i, arguments, error);
        } else if (i != named_at) {
            add_word(&arguments->operands, words[i]);
        }
    }
    if (status != NB_OK || arguments->help || arguments->version) {
        *usage = named_at > 0 ? *usage : NULL;
        return status;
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
    free(arguments->symbols.items);
    free(arguments->plugin_paths.items);
}
