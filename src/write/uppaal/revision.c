#include "write/uppaal/revision.h"

#include "write/words.h"

#include <string.h>

// Replaces `length` bytes from the start of a token.
struct edit {
    const char *text;
    uint32_t length;
};

struct revision {
    struct pool *pool;
    const struct network *network;
    struct copy *copy;
    struct interner places; // of the edits
    VECTOR(struct edit) edits;
    struct interner declared; // all names, old and new
    struct interner renamed;
    name_vector new_names;
    struct interner in_code; // those renamed that are not just locations, whose names no declaration or label has
};

const char *join_texts(struct pool *pool, const char *first, const char *separator, const char *second) {
    return first && second ? string_format(pool, "%s%s%s", first, separator, second) : first ? first : second;
}

static void add_edit(struct revision *revision, struct span place, uint32_t length, const char *text) {
    const uintptr_t key[] = {(uintptr_t)place.source, place.offset};
    if (interner_add(&revision->places, key, sizeof key) == revision->edits.count)
        PUSH(revision->pool, &revision->edits, (struct edit){text, length});
}

static const struct edit *edit_at(const struct revision *revision, struct span place) {
    const uintptr_t key[] = {(uintptr_t)place.source, place.offset};
    const uint32_t index = interner_find(&revision->places, key, sizeof key);
    return index == NONE ? NULL : &revision->edits.items[index];
}

static const char *revised_name(const struct revision *revision, const char *name) {
    const uint32_t index = interner_find(&revision->renamed, name, strlen(name));
    return index == NONE ? name : revision->new_names.items[index];
}

static const char *unused_name(struct revision *revision, const char *name) {
    while (interner_find(&revision->declared, name, strlen(name)) != NONE)
        name = string_format(revision->pool, "%s_", name);
    interner_add(&revision->declared, name, strlen(name));
    return name;
}

static void rename_if_reserved(struct revision *revision, const char *name, struct span span) {
    if (!uppaal_reserves(name) || interner_add(&revision->renamed, name, strlen(name)) < revision->new_names.count)
        return;
    PUSH(revision->pool, &revision->new_names, unused_name(revision, name));
    revision->copy->keeps_names = false;
    copy_warn(revision->pool, revision->copy, span, NULL, "UPPAAL reserves the name '%s', so it is '%s' in the copy",
              name, LAST(&revision->new_names));
}

static void rename_in_code(struct revision *revision, const char *name, struct span span) {
    rename_if_reserved(revision, name, span);
    interner_add(&revision->in_code, name, strlen(name));
}

static const char *name_in_code(const struct revision *revision, const char *name) {
    return interner_find(&revision->in_code, name, strlen(name)) == NONE ? name : revised_name(revision, name);
}

static void rename_declared(struct revision *revision, const syntax_vector *roots) {
    syntax_vector pending = *roots;
    UNSHARE(revision->pool, &pending);
    while (pending.count) {
        const struct syntax *syntax = pending.items[--pending.count];
        if (!syntax)
            continue;
        if (syntax->kind == SYNTAX_VARIABLE || syntax->kind == SYNTAX_TYPEDEF || syntax->kind == SYNTAX_FUNCTION)
            rename_in_code(revision, syntax->name, syntax->span);
        const struct syntax *const children[] = {syntax->a, syntax->b, syntax->c, syntax->d};
        for (uint32_t i = 0; i < COUNT_OF(children) + syntax->list.count; i++)
            PUSH(revision->pool, &pending,
                 i < COUNT_OF(children) ? children[i] : syntax->list.items[i - COUNT_OF(children)]);
    }
}

static bool is_untyped(const struct syntax *declaration) {
    return declaration->kind == SYNTAX_VARIABLE && declaration->a->kind == SYNTAX_TYPE_NAME && declaration->a->value;
}

static const char *overriding_value(const struct revision *revision, const struct syntax *declaration) {
    FOR_EACH (parameter, &revision->network->parameters) {
        if (!parameter->overridden || !string_equal(parameter->name, declaration->name))
            continue;
        if (string_equal(declaration->a->name, "bool"))
            return parameter->value ? "true" : "false";
        return string_format(revision->pool, "%d", parameter->value);
    }
    return NULL;
}

// Version 3 has "const N 2, M 3;".
static void revise_declarations(struct revision *revision, const syntax_vector *declarations, bool are_global) {
    rename_declared(revision, declarations);
    for (uint32_t i = 0; i < declarations->count; i++) {
        const struct syntax *declaration = declarations->items[i];
        if (declaration->kind != SYNTAX_VARIABLE || !declaration->b)
            continue;
        const struct span name = declaration->span;
        const struct span value = declaration->b->span;
        const bool lacks_sign = !memchr(name.source->text + name.offset, '=', value.offset - name.offset);
        const char *given = are_global ? overriding_value(revision, declaration) : NULL;
        if (is_untyped(declaration) && (i == 0 || declarations->items[i - 1]->a != declaration->a))
            add_edit(revision, name, 0, "int ");
        if (given || lacks_sign)
            add_edit(revision, value, given ? value.length : 0,
                     string_format(revision->pool, "%s%s", lacks_sign ? "= " : "", given ? given : ""));
    }
}

static bool is_instance(const struct network *network, const struct process *process, const struct template *template) {
    const uint32_t offset = span_in_file(network->locations.items[process->first_location].span).offset;
    FOR_EACH (location, &template->locations)
        if (!location->is_branch_point)
            return span_in_file(location->location.span).offset == offset;
    return false;
}

// Version 3 has no "&", so the processes tell what a parameter is: one that is a value has slots in their name.
static bool is_reference(const struct revision *revision, const struct template *template,
                         const struct syntax *parameter) {
    const struct network *network = revision->network;
    if (parameter->a->flags & FLAG_CONSTANT)
        return false;
    FOR_EACH (process, &network->processes) {
        const struct symbol *symbol = scope_member(process->scope, parameter->name);
        if (!symbol || !is_instance(network, process, template))
            continue;
        if (symbol->kind != SYMBOL_VARIABLE || symbol->type->constant)
            return false;
        return !type_is_data(symbol->type) || !string_starts_with(network->program.slots.items[symbol->value].name,
                                                                  string_format(revision->pool, "%s.", process->name));
    }
    return parameter->value || token_is_among(&(struct token){.text = parameter->a->name}, "clock chan");
}

static const char *type_text(struct pool *pool, const struct syntax *type) {
    return string_format(pool, "%s%s%s%s ", type->flags & FLAG_CONSTANT ? "const " : "",
                         type->flags & FLAG_URGENT ? "urgent " : "", type->flags & FLAG_BROADCAST ? "broadcast " : "",
                         type->value ? "int" : span_text(pool, type->span));
}

// Version 3 has "const a, b; int c, d".
static void revise_parameters(struct revision *revision, const struct template *template) {
    for (uint32_t i = 0; i < template->parameters.count; i++) {
        const struct syntax *parameter = template->parameters.items[i];
        const bool shares_type = i > 0 && template->parameters.items[i - 1]->a == parameter->a;
        const bool lacks_sign = !(parameter->flags & FLAG_REFERENCE) && is_reference(revision, template, parameter);
        const char *own_type = is_untyped(parameter) ? "int " : "";
        add_edit(revision, parameter->span, 0,
                 join_texts(revision->pool, shares_type ? type_text(revision->pool, parameter->a) : own_type, "",
                            lacks_sign ? "&" : NULL));
    }
}

// In XML a location may have a name that the text format reserves.
static void revise_template(struct revision *revision, const struct template *template, bool has_text_format) {
    rename_in_code(revision, template->name, template->span);
    rename_declared(revision, &template->parameters);
    revise_parameters(revision, template);
    revise_declarations(revision, &template->declarations, false);
    FOR_EACH (edge, &template->edges)
        rename_declared(revision, &edge->selections);
    FOR_EACH (syntax, &template->locations)
        if (syntax->named && has_text_format)
            rename_if_reserved(revision, syntax->location.name, syntax->location.span);
}

struct revision *revision_create(struct pool *pool, const struct network *network, const struct document *document,
                                 enum copy_language language, struct copy *copy) {
    struct revision *revision = NEW(pool, struct revision);
    syntax_vector globals = {0};
    *revision = (struct revision){pool,
                                  network,
                                  copy,
                                  .places = {.pool = pool},
                                  .declared = {.pool = pool},
                                  .renamed = {.pool = pool},
                                  .in_code = {.pool = pool}};
    span_intern_words((struct span){network->source, 0, network->source->length}, "_", &revision->declared);
    FOR_EACH (item, &document->items) {
        if (item->declaration)
            PUSH(pool, &globals, item->declaration);
        if (item->template)
            revise_template(revision, item->template, language == COPY_XTA || !item->template->span.source->file);
    }
    revise_declarations(revision, &globals, true);
    return revision;
}

static const char *trimmed(struct pool *pool, const char *text) {
    const char *start = text + strspn(text, " \t\n");
    size_t length = strlen(start);
    while (length && strchr(" \t\n", start[length - 1]))
        length--;
    return length ? string_copy(pool, start, length) : NULL;
}

static bool has_outer_token(const token_vector *tokens, const char *words) {
    uint32_t depth = 0;
    FOR_EACH (token, tokens) {
        depth = depth + token_is_among(token, "( [") - token_is_among(token, ") ]");
        if (depth == 0 && token_is_among(token, words))
            return true;
    }
    return false;
}

struct reviser {
    const struct revision *revision;
    enum passage passage;
    bool brackets;  // the operands of a comma need them once it is "&&"
    uint32_t depth; // in brackets
};

static const char *revised_token(struct reviser *reviser, const struct token *token) {
    reviser->depth = reviser->depth + token_is_among(token, "( [") - token_is_among(token, ") ]");
    if (token->kind == TOKEN_WORD)
        return name_in_code(reviser->revision, token->text);
    if (token_is_among(token, "=< =>"))
        return token->text[1] == '<' ? "<=" : ">=";
    if (reviser->depth == 0 && token_is_among(token, ";") && reviser->passage != PASSAGE_DECLARATIONS)
        return reviser->passage == PASSAGE_PARAMETERS ? "," : "";
    if (reviser->depth == 0 && token_is_among(token, ",") && reviser->passage == PASSAGE_CONDITION)
        return reviser->brackets ? ") && (" : " &&";
    return NULL;
}

// The queries of "query { ... }" go with all the others.
static uint32_t query_block_length(const struct token *first) {
    if (!token_is_among(first, "query") || !token_is_among(first + 1, "{"))
        return 0;
    const struct token *last = first + 1;
    for (uint32_t depth = 1; depth && last->kind != TOKEN_END;
         depth = depth + token_is_among(last, "{") - token_is_among(last, "}"))
        last++;
    return span_join(first->span, last->span).length;
}

const char *revised_text(struct revision *revision, struct span text, enum passage passage) {
    struct text result = {.pool = revision->pool};
    token_vector tokens = {0};
    uint32_t at = text.offset;
    lexer_scan(revision->pool, text, DIALECT_UPPAAL, false, NULL, &tokens);
    struct reviser reviser = {revision, passage,
                              .brackets = passage == PASSAGE_CONDITION && has_outer_token(&tokens, ",") &&
                                          has_outer_token(&tokens, "|| or xor imply ? forall exists sum")};
    text_add(&result, "%s", reviser.brackets ? "(" : "");
    for (const struct token *token = tokens.items; token->kind != TOKEN_END; token++) {
        if (token->span.offset < at)
            continue;
        const struct edit *edit = edit_at(revision, token->span);
        const uint32_t replaced = edit ? edit->length : query_block_length(token);
        text_add_bytes(&result, text.source->text + at, token->span.offset - at);
        text_add(&result, "%s", edit ? edit->text : "");
        const char *other = replaced ? "" : revised_token(&reviser, token);
        text_add(&result, "%s", other ? other : "");
        text_add_bytes(&result, text.source->text + token->span.offset, other ? 0 : token->span.length);
        at = token->span.offset + (replaced ? replaced : token->span.length);
    }
    text_add(&result, "%s%.*s", reviser.brackets ? ")" : "", (int)(text.offset + text.length - at),
             text.source->text + at);
    RELEASE(revision->pool, &tokens);
    return trimmed(revision->pool, text_string(&result));
}

const char *revised_label(struct revision *revision, struct span text, uint32_t kind) {
    return revised_text(revision, text, kind == LABEL_KIND_GUARD ? PASSAGE_CONDITION : PASSAGE_LABEL);
}

const char *revised_query(const struct revision *revision, const char *text) {
    struct text result = {.pool = revision->pool};
    while (*text) {
        size_t length = 1;
        while (is_identifier_character(text[0]) && is_identifier_character(text[length]))
            length++;
        const bool is_member = result.bytes.count && LAST(&result.bytes) == '.';
        text_add(&result, "%s",
                 (is_member ? revised_name : name_in_code)(revision, string_copy(revision->pool, text, length)));
        text += length;
    }
    return text_string(&result);
}

// A location without a name keeps the one that queries know it by, if the text format allows that.
static const char *location_name(struct revision *revision, const struct location_syntax *syntax,
                                 struct interner *taken) {
    const char *name = revised_name(revision, syntax->location.name);
    if (syntax->named && !is_identifier(name))
        refuse_at(revision->pool, syntax->location.span, "rename it", "UPPAAL cannot have a location named '%s'", name);
    const uint32_t count = taken->keys.count;
    if (syntax->named || (is_identifier(name) && interner_add(taken, name, strlen(name)) == count))
        return name;
    return unused_name(revision, string_format(revision->pool, "_unnamed%u", revision->declared.keys.count));
}

struct draft_template revised_outline(struct revision *revision, const struct template *template) {
    struct pool *pool = revision->pool;
    struct draft_template outline = {revised_name(revision, template->name), .initial = template->initial};
    struct interner taken = {.pool = pool};
    if (template->initial == NONE)
        refuse_at(pool, template->span, "mark one of its locations as initial, or remove it",
                  "UPPAAL cannot have the template '%s', which has no initial location", template->name);
    FOR_EACH (declaration, &template->declarations)
        interner_add(&taken, (*declaration)->name, strlen((*declaration)->name));
    FOR_EACH (syntax, &template->locations)
        if (syntax->named)
            interner_add(&taken, syntax->location.name, strlen(syntax->location.name));
    FOR_EACH (syntax, &template->locations)
        PUSH(pool, &outline.locations,
             (struct draft_location){location_name(revision, syntax, &taken), .named = syntax->named,
                                     .is_branch_point = syntax->is_branch_point, .urgency = syntax->location.urgency,
                                     .spot = {syntax->location.x, syntax->location.y, syntax->location.placed},
                                     .name_spot = syntax->name_spot});
    FOR_EACH (edge, &template->edges)
        PUSH(pool, &outline.edges,
             (struct draft_edge){edge->source, edge->target, edge->uncontrollable, .nails = edge->nails});
    return outline;
}
