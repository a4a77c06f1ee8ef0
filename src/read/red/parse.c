// The outline of a RED file.
#include "read/red/model.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"

#include <string.h>

static uint32_t line_end(const struct token *token) {
    return token->span.offset + (uint32_t)strcspn(token->span.source->text + token->span.offset, "\n");
}

static void parse_definition(struct parser *line, void *model) {
    const struct token *name = parser_word(line, "a name");
    const struct syntax macro = {
        .kind = SYNTAX_FUNCTION, .name = name->text, .b = parse_expression(line), .value = true, .span = name->span};
    parser_expect_end(line);
    PUSH(line->pool, &((struct red_model *)model)->macros, syntax_make(line->pool, macro));
}

// Takes the #define lines out of the tokens, wherever they are.
static void extract_definitions(struct parser *parser, struct red_model *model) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < parser->tokens.count;) {
        const struct token *first = &parser->tokens.items[i++];
        if (!token_is_among(first, "#define")) {
            parser->tokens.items[kept++] = *first;
            continue;
        }
        struct parser line = {.pool = parser->pool, .dialect = DIALECT_RED, .recovery = parser->recovery};
        struct span end = first->span;
        for (; parser->tokens.items[i].kind != TOKEN_END && parser->tokens.items[i].span.offset < line_end(first);
             i++) {
            PUSH(parser->pool, &line.tokens, parser->tokens.items[i]);
            end = parser->tokens.items[i].span;
        }
        PUSH(parser->pool, &line.tokens, (struct token){TOKEN_END, 0, "", {end.source, end.offset + end.length, 0}});
        parser_try(&line, &phrase_to_end, parse_definition, model);
    }
    parser->tokens.count = kept;
}

static void parse_variables(struct parser *parser, struct red_model *model) {
    static const char *const kinds[] = {[RED_DISCRETE] = "discrete",
                                        [RED_BOOLEAN] = "boolean",
                                        [RED_CLOCK] = "clock",
                                        [RED_SYNCHRONIZER] = "synchronizer"};
    const struct token *scope = parser_next(parser);
    struct red_variable variable = {.local = token_is_among(scope, "local")};
    red_refuse_extension(parser);
    while (!parser_accept(parser, kinds[variable.kind]))
        if (variable.kind++ == RED_SYNCHRONIZER)
            parser_fail(parser, "'discrete', 'boolean', 'clock' or 'synchronizer'",
                        "discrete boolean clock synchronizer");
    if (variable.local && variable.kind == RED_SYNCHRONIZER)
        refuse_at(parser->pool, scope->span, "declare it global, and name the partner with '@'",
                  "local synchronizers are not supported");
    syntax_vector names = {0};
    do
        PUSH(parser->pool, &names, parser_name(parser, "a name"));
    while (parser_accept(parser, ","));
    if (variable.kind == RED_DISCRETE) {
        parser_expect(parser, ":");
        variable.range = parse_dotted_range(parser);
    }
    parser_expect(parser, ";");
    FOR_EACH (name, &names) {
        variable.name = *name;
        PUSH(parser->pool, &model->variables, variable);
    }
}

static void parse_inline(struct parser *parser, struct red_model *model) {
    if (!parser_accept(parser, "discrete"))
        parser_expect(parser, "boolean");
    const struct token *name = parser_word(parser, "a name");
    struct syntax macro = {.kind = SYNTAX_FUNCTION, .name = name->text, .span = name->span};
    if (parser_accept(parser, "(")) {
        while (!parser_sees(parser, ")") && (macro.list.count == 0 || parser_accept(parser, ",")))
            PUSH(parser->pool, &macro.list, parser_name(parser, "a parameter"));
        parser_expect(parser, ")");
    }
    parser_expect(parser, "{");
    macro.b = parse_expression(parser);
    parser_expect(parser, "}");
    PUSH(parser->pool, &model->macros, syntax_make(parser->pool, macro));
}

static void parse_invariant(struct parser *parser, void *mode) {
    red_skip_drawing(parser);
    const struct syntax *invariant = parse_expression(parser);
    red_skip_drawing(parser);
    parser_expect(parser, "{");
    ((struct red_mode *)mode)->invariant = invariant;
}

static void parse_rule(struct parser *parser, void *mode) {
    red_refuse_extension(parser);
    if (!parser_sees(parser, "when"))
        parser_fail(parser, "'when' or '}'", "when");
    PUSH(parser->pool, &((struct red_mode *)mode)->rules, red_parse_rule(parser));
}

static void parse_mode(struct parser *parser, struct red_model *model) {
    static const struct phrase heading = {"{", "when", .outer = RED_ITEM_WORDS};
    static const struct phrase rule = {NULL, "when", .outer = RED_ITEM_WORDS, .declares_nothing = true};
    struct red_mode mode = {.urgent = parser_accept(parser, "urgent")};
    parser_expect(parser, "mode");
    mode.name = parser_name(parser, "a name for the mode");
    if (!parser_try(parser, &heading, parse_invariant, &mode))
        mode.invariant = syntax_number(parser->pool, mode.name->span, 1);
    for (red_skip_drawing(parser); !parser_accept(parser, "}"); red_skip_drawing(parser))
        parser_try(parser, &rule, parse_rule, &mode);
    PUSH(parser->pool, &model->modes, mode);
}

static void parse_count(struct parser *parser, void *result) {
    struct red_model *model = result;
    parser_expect(parser, "process");
    parser_expect(parser, "count");
    parser_expect(parser, "=");
    model->count = parse_operators(parser, PRECEDENCE_OR);
    if (parser_accept(parser, ":"))
        for (; !parser_sees(parser, ";"); parser_accept(parser, ","))
            PUSH(parser->pool, &model->process_names, parser_name(parser, "a name for a process"));
    parser_expect(parser, ";");
}

static void parse_item(struct parser *parser, void *result) {
    struct red_model *model = result;
    red_refuse_extension(parser);
    if (token_is_among(parser_peek(parser, 0), "global local"))
        parse_variables(parser, model);
    else if (parser_accept(parser, "inline"))
        parse_inline(parser, model);
    else if (token_is_among(parser_peek(parser, 0), "mode urgent"))
        parse_mode(parser, model);
    else
        parser_fail(parser, "a declaration, a mode or 'initially'", RED_ITEM_WORDS);
}

static void parse_ending(struct parser *parser, void *result) {
    struct red_model *model = result;
    if (!parser_accept(parser, "initially"))
        fail_at(parser->pool, parser_peek(parser, 0)->span,
                "add a line that gives each process a mode and each variable a value, such as: initially idle[1] "
                "&& x[1] == 0;",
                "the model has no 'initially', so it has no initial state");
    model->initially = parse_expression(parser);
    parser_expect(parser, ";");
    if (model->modes.count == 0 && recovery_failures(parser->recovery) == 0)
        fail_at(parser->pool, model->initially->span, "declare one before this", "the model has no mode");
    if (!parser_at_end(parser) && !token_is_among(parser_peek(parser, 0), RED_TASK_WORDS))
        parser_fail(parser, "a task such as 'risk' or 'tctl', or the end of the file", RED_TASK_WORDS);
    if (!parser_at_end(parser))
        model->task = span_join(parser_peek(parser, 0)->span, LAST(&parser->tokens).span);
}

struct red_model red_parse(struct pool *pool, const struct source *source, struct recovery *recovery) {
    static const struct phrase item = {.landmarks = RED_ITEM_WORDS, .is_outermost = true};
    struct red_model model = {0};
    struct parser parser = {.pool = pool, .dialect = DIALECT_RED, .recovery = recovery};
    parser_open(&parser, (struct span){source, 0, source->length});
    extract_definitions(&parser, &model);
    if (!parser_try(&parser, &item, parse_count, &model))
        model.count = syntax_number(pool, parser_peek(&parser, 0)->span, 1);
    for (red_skip_drawing(&parser);
         !parser_at_end(&parser) && !token_is_among(parser_peek(&parser, 0), "initially " RED_TASK_WORDS);
         red_skip_drawing(&parser))
        parser_try(&parser, &item, parse_item, &model);
    if (!parser_try(&parser, &phrase_to_end, parse_ending, &model))
        model.initially = syntax_number(pool, parser_peek(&parser, 0)->span, 1);
    return model;
}
