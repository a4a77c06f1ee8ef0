// A tool of the build: "fill-template FILE" prints the file with each @NAME@ filled in.
#include "io/file.h"
#include "package/fillers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void fill_version(struct text *text) {
    text_add(text, "%s", zonestep_version());
}

static const struct filler {
    const char *name;
    void (*fill)(struct text *text);
} fillers[] = {
    {"@VERSION@", fill_version},
    {"@MANUAL_COMMANDS@", fill_manual_commands},
    {"@MANUAL_OPTIONS@", fill_manual_options},
    {"@MANUAL_MODELS@", fill_manual_models},
    {"@COMMAND_NAMES@", fill_command_names},
    {"@MODEL_NAMES@", fill_model_names},
    {"@BASH_OPTIONS@", fill_bash_options},
    {"@BASH_VALUES@", fill_bash_values},
    {"@ZSH_COMMANDS@", fill_zsh_commands},
    {"@ZSH_OPTIONS@", fill_zsh_options},
};

struct job {
    struct pool *pool;
    const char *path;
};

// Prints what the start of `rest` stands for, and returns its length.
static size_t print_next(struct pool *pool, const char *rest) {
    for (const struct filler *filler = fillers; filler < fillers + COUNT_OF(fillers); filler++) {
        if (string_starts_with(rest, filler->name)) {
            struct text text = {.pool = pool};
            filler->fill(&text);
            fputs(text_string(&text), stdout);
            return strlen(filler->name);
        }
    }
    putchar(*rest);
    return 1;
}

static void print_template(void *argument) {
    const struct job *job = argument;
    for (const char *rest = file_read(job->pool, job->path)->text; *rest;)
        rest += print_next(job->pool, rest);
}

int main(int count, char **arguments) {
    struct job job = {.path = arguments[count - 1]};
    struct diagnostic fault;
    diagnostic_set(&fault, FAULT_INPUT, "usage: fill-template FILE");
    const bool succeeded = count == 2 && pool_build(&job.pool, print_template, &job, &fault);
    pool_destroy(job.pool);
    if (!succeeded)
        fprintf(stderr, "%s\n", fault.message);
    return succeeded && fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
