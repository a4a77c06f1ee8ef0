// Completion of commands, their arguments and the model's names.
#include "shell/commands.h"

#include "shell/shell.h"

#include <ctype.h>
#include <string.h>

struct completer {
    struct pool *pool;
    const char *prefix;
    name_vector *words;
};

static void offer(struct completer *completer, const char *word) {
    if (string_starts_with(word, completer->prefix))
        PUSH(completer->pool, completer->words, word);
}

static void offer_lower_case_words(struct completer *completer, const char *text) {
    for (size_t length = 0; *text; text += length ? length : 1) {
        length = strspn(text, "abcdefghijklmnopqrstuvwxyz");
        if (length)
            offer(completer, string_copy(completer->pool, text, length));
    }
}

// `path` is what comes before the scope's names, as in "coor.".
static void offer_scope(struct completer *completer, const struct scope *scope, const char *path) {
    FOR_EACH (entry, &scope->symbols) {
        const struct symbol *symbol = *entry;
        const char *name = string_format(completer->pool, "%s%s", path, symbol->name);
        const char *as_owner = string_format(completer->pool, "%s.", name);
        if (strchr(symbol->name, '(') || (symbol->kind == SYMBOL_TEMPLATE && !symbol->members && !symbol->family))
            continue;
        if (symbol->members && string_starts_with(completer->prefix, as_owner))
            offer_scope(completer, symbol->members, as_owner);
        else if (symbol->family && symbol->kind == SYMBOL_TEMPLATE)
            offer(completer, string_format(completer->pool, "%s(", name));
        else
            offer(completer, name);
    }
}

// After "P(1)", the word starts with the dot.
static const struct scope *scope_before(const struct shell *shell, struct pool *pool, const char *line,
                                        uint32_t start) {
    uint32_t end = start;
    if (line[start] != '.' || start == 0 || line[start - 1] != ')')
        return NULL;
    while (end > 0 && line[end] != '(')
        end--;
    uint32_t first = end;
    while (first > 0 && (isalnum((uint8_t)line[first - 1]) || line[first - 1] == '_'))
        first--;
    const struct symbol *symbol =
        scope_find(shell->session->network->scope, string_copy(pool, line + first, end - first));
    return symbol && symbol->family ? symbol->family->members.items[0]->members : NULL;
}

static void offer_names(struct completer *completer, const struct shell *shell, const char *line, uint32_t start) {
    const struct scope *members = scope_before(shell, completer->pool, line, start);
    offer_scope(completer, members ? members : shell->session->network->scope, members ? "." : "");
    if (completer->prefix[0])
        offer_lower_case_words(completer, "and or not imply forall exists deadlock true false often finally fair");
}

static void offer_commands(struct completer *completer) {
    for (const struct command *command = commands; command < commands + command_count; command++) {
        if (command->run)
            offer(completer, command->name);
        if (command->alias && completer->prefix[0])
            offer(completer, command->alias);
    }
}

bool shell_complete(const struct shell *shell, struct pool *pool, const char *line, uint32_t start, uint32_t end,
                    name_vector *words) {
    struct completer completer = {pool, string_copy(pool, line + start, end - start), words};
    const size_t indent = strspn(line, " \t");
    const size_t first_length = strcspn(line + indent, " \t");
    const struct command *command =
        start > indent + first_length ? command_find(string_copy(pool, line + indent, first_length)) : NULL;
    enum completion completion = command ? command->completion : COMPLETE_NAMES;
    const bool second_word = command && strspn(line + indent + first_length, " \t") == start - indent - first_length;
    if (completion == COMPLETE_FILES && second_word && islower((uint8_t)command->arguments[0]))
        completion = COMPLETE_WORDS;
    if (start <= indent || completion == COMPLETE_COMMANDS)
        offer_commands(&completer);
    for (uint32_t view = 0; completion == COMPLETE_VIEWS && view < VIEW_COUNT; view++)
        offer(&completer, views[view].name);
    if (command && completion == COMPLETE_WORDS)
        offer_lower_case_words(&completer, command->arguments);
    // As a first word, a command is meant sooner than a name.
    if (completion == COMPLETE_NAMES && !(start <= indent && words->count))
        offer_names(&completer, shell, line, start);
    return completion != COMPLETE_FILES;
}
