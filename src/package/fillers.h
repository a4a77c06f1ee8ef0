// What takes the place of each @NAME@ in a template. Each adds to the text, with no newline at the end.
#ifndef ZONESTEP_PACKAGE_FILLERS_H
#define ZONESTEP_PACKAGE_FILLERS_H

#include "cli/options.h"

// manual.c
void fill_manual_commands(struct text *text);
void fill_manual_options(struct text *text);
void fill_manual_models(struct text *text);

// completion.c
void fill_command_names(struct text *text);
void fill_model_names(struct text *text);
void fill_bash_options(struct text *text);
void fill_bash_values(struct text *text);
void fill_zsh_commands(struct text *text);
void fill_zsh_options(struct text *text);

static inline const char *option_choices(struct pool *pool, const struct option_syntax *option, const char *separator) {
    name_vector names = {0};
    for (size_t i = 0; option->choice(i); i++)
        PUSH(pool, &names, option->choice(i));
    return string_join(pool, &names, separator);
}

#endif
