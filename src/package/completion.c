// The parts of the completion scripts that come from the tables.
#include "package/fillers.h"
#include "read/locate.h"

#include <string.h>

void fill_command_names(struct text *text) {
    for (enum command_name command = COMMAND_VERIFY; command < COMMAND_COUNT; command++) {
        text_separate(text, " ");
        text_add(text, "%s", command_table[command].name);
    }
}

void fill_model_names(struct text *text) {
    const name_vector models = locate_bundled_models(text->pool);
    text_add(text, "%s", string_join(text->pool, &models, " "));
}

// The arms of a `case` on the command, which is '' for the simulator.
static void add_arm_for_each_command(struct text *text, const char *opening, const char *closing,
                                     void (*add_option)(struct text *text, const struct option_syntax *option)) {
    for (enum command_name command = COMMAND_SIMULATE; command < COMMAND_COUNT; command++) {
        text_separate(text, "\n");
        text_add(text, "    '%s') option_specs=%s", command_table[command].name, opening);
        for (const struct option_syntax *option = option_table; option < option_table + option_count; option++)
            if (option_applies(option, command))
                add_option(text, option);
        text_add(text, "%s ;;", closing);
    }
}

static void add_bash_option(struct text *text, const struct option_syntax *option) {
    text_add(text, " %s", option->name);
}

void fill_bash_options(struct text *text) {
    add_arm_for_each_command(text, "'", "'", add_bash_option);
}

// The arms of a `case` on the option.
void fill_bash_values(struct text *text) {
    for (const struct option_syntax *option = option_table; option < option_table + option_count; option++) {
        if (!option->value)
            continue;
        text_separate(text, "\n");
        if (string_equal(option->value, "FILE"))
            text_add(text, "    %s) values=FILE ;;", option->name);
        else
            text_add(text, "    %s) values='%s' ;;", option->name,
                     option->choice ? option_choices(text->pool, option, " ") : "");
    }
}

// For a part of a specification of _arguments, between single quotes.
static const char *zsh_quoted(struct pool *pool, const char *plain) {
    struct text text = {.pool = pool};
    for (const char *next = plain; *next; next++) {
        if (*next == '\'')
            text_add(&text, "'\\''");
        else
            text_add(&text, "%s%c", strchr("[]:\\", *next) ? "\\" : "", *next);
    }
    return text_string(&text);
}

void fill_zsh_commands(struct text *text) {
    for (enum command_name command = COMMAND_VERIFY; command < COMMAND_COUNT; command++) {
        text_separate(text, "\n");
        text_add(text, "    '%s:%s'", command_table[command].name,
                 zsh_quoted(text->pool, command_table[command].summary));
    }
}

// Any option may be repeated. A value follows a short one at once or after a blank, and a long one after = or a blank.
static void add_zsh_option(struct text *text, const struct option_syntax *option) {
    const char *joint = strlen(option->name) == 2 ? "+" : "=";
    text_add(text, "\n        '*%s%s[%s]", option->name, option->value ? joint : "",
             zsh_quoted(text->pool, option->summary));
    if (option->choice)
        text_add(text, ":%s:(%s)", option->value, option_choices(text->pool, option, " "));
    else if (option->value)
        text_add(text, ":%s:%s", option->value, string_equal(option->value, "FILE") ? "_files" : " ");
    text_add(text, "'");
}

void fill_zsh_options(struct text *text) {
    add_arm_for_each_command(text, "(", "\n    )", add_zsh_option);
}
