// The parts of the man page that come from the tables.
#include "package/fillers.h"
#include "read/locate.h"

#include <ctype.h>

static const char *roff(struct pool *pool, const char *plain) {
    struct text text = {.pool = pool};
    for (const char *next = plain; *next; next++) {
        if (*next == '-' || *next == '\'' || *next == '\\')
            text_add(&text, "%s", *next == '-' ? "\\-" : *next == '\'' ? "\\(aq" : "\\e");
        else
            text_add_bytes(&text, next, 1);
    }
    return text_string(&text);
}

// A summary that starts with one of the option's values keeps its small letter.
static void add_entry(struct text *text, const char *name, const char *operands, const char *summary,
                      bool capitalises) {
    struct pool *pool = text->pool;
    text_separate(text, "\n");
    text_add(text, ".TP\n\\fB%s\\fP%s\\fI%s\\fP\n%c%s.", roff(pool, name), operands ? " " : "",
             operands ? roff(pool, operands) : "", capitalises ? toupper((uint8_t)summary[0]) : summary[0],
             roff(pool, summary + 1));
}

void fill_manual_commands(struct text *text) {
    for (const struct command_syntax *command = &command_table[COMMAND_VERIFY]; command < command_table + COMMAND_COUNT;
         command++)
        add_entry(text, command->name, command->operands, command->summary, true);
}

// By those that take it, or by those that do not if they are fewer.
static void add_commands_of(struct text *text, const struct option_syntax *option) {
    name_vector names[2] = {{0}};
    for (enum command_name command = COMMAND_SIMULATE; command < COMMAND_COUNT; command++)
        PUSH(text->pool, &names[option_applies(option, command)],
             command == COMMAND_SIMULATE ? "the simulator" : command_table[command].name);
    const bool lists_takers = names[true].count <= names[false].count;
    if (names[false].count)
        text_add(text, "\n%s %s.", lists_takers ? "For" : "Not for",
                 string_join(text->pool, &names[lists_takers], ", "));
}

void fill_manual_options(struct text *text) {
    for (const struct option_syntax *option = option_table; option < option_table + option_count; option++) {
        const bool starts_with_value = option->choice && string_starts_with(option->summary, option->choice(0));
        add_entry(text, option->name, option->value, option->summary, !starts_with_value);
        if (option->choice && !starts_with_value)
            text_add(text, "\n\\fI%s\\fP is one of %s.", option->value,
                     roff(text->pool, option_choices(text->pool, option, ", ")));
        add_commands_of(text, option);
    }
}

void fill_manual_models(struct text *text) {
    const name_vector models = locate_bundled_models(text->pool);
    text_add(text, "%s.", roff(text->pool, string_join(text->pool, &models, ", ")));
}
