// The outline of a RED file.
#include "read/red/model.h"
#include "read/syntax/expression.h"

#include <string.h>

static uint32_t line_end(const struct token *token) {
    return token->span.offset + (uint32_t)strcspn(token->span.source->text + token->span.offset, "\n");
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
        struct parser line = {.pool = parser->pool, .dialect = DIALECT_RED};
        struct span end = first->span;
        for (; parser->tokens.items[i].kind != TOKEN_END && parser->tokens.items[i].span.offset < line_end(first);
             i++) {
            PUSH(parser->pool, &line.tokens, parser->tokens.items[i]);
            end = parser->tokens.items[i].span;
        }
        PUSH(parser->pool, &line.tokens, (struct token){TOKEN_END, 0, "", {end.source, end.offset + end.length, 0}});
        const struct token *name = parser_word(&line, "a name");
        const struct syntax macro = {.kind = SYNTAX_FUNCTION,
                                     .name = name->text,
                                     .b = parse_expression(&line),
                                     .value = true,
                                     .span = name->span};
        parser_expect_end(&line);
        PUSH(parser->pool, &model->macros, syntax_make(parser->pool, macro));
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
    const uint32_t first = model->variables.count;
    do {
        variable.name = parser_name(parser, "a name");
        PUSH(parser->pool, &model->variables, variable);
    } while (parser_accept(parser, ","));
    if (variable.kind == RED_DISCRETE) {
        parser_expect(parser, ":");
        const struct syntax *range = parse_dotted_range(parser);
        for (uint32_t i = first; i < model->variables.count; i++)
            model->variables.items[i].range = range;
    }
    parser_expect(parser, ";");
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

static void parse_mode(struct parser *parser, struct red_model *model) {
    struct red_mode mode = {.urgent = parser_accept(parser, "urgent")};
    parser_expect(parser, "mode");
    mode.name = parser_name(parser, "a name for the mode");
    red_skip_drawing(parser);
    mode.invariant = parse_expression(parser);
    red_skip_drawing(parser);
    parser_expect(parser, "{");
    for (red_skip_drawing(parser); !parser_accept(parser, "}"); red_skip_drawing(parser)) {
        red_refuse_extension(parser);
        if (!parser_sees(parser, "when"))
            parser_fail(parser, "'when' or '}'", "when");
        PUSH(parser->pool, &mode.rules, red_parse_rule(parser));
    }
    PUSH(parser->pool, &model->modes, mode);
}

static void parse_count(struct parser *parser, struct red_model *model) {
    parser_expect(parser, "process");
    parser_expect(parser, "count");
    parser_expect(parser, "=");
    model->count = parse_operators(parser, PRECEDENCE_OR);
    if (parser_accept(parser, ":"))
        for (; !parser_sees(parser, ";"); parser_accept(parser, ","))
            PUSH(parser->pool, &model->process_names, parser_name(parser, "a name for a process"));
    parser_expect(parser, ";");
}

static void parse_item(struct parser *parser, struct red_model *model) {
    red_refuse_extension(parser);
    if (token_is_among(parser_peek(parser, 0), "global local"))
        parse_variables(parser, model);
    else if (parser_accept(parser, "inline"))
        parse_inline(parser, model);
    else if (token_is_among(parser_peek(parser, 0), "mode urgent"))
        parse_mode(parser, model);
    else
        parser_fail(parser, "a declaration, a mode or 'initially'", "global local inline mode urgent initially");
}

struct red_model red_parse(struct pool *pool, const struct source *source) {
    struct red_model model = {0};
    struct parser parser = {.pool = pool, .dialect = DIALECT_RED};
    parser_open(&parser, (struct span){source, 0, source->length});
    extract_definitions(&parser, &model);
    parse_count(&parser, &model);
    for (red_skip_drawing(&parser); !parser_accept(&parser, "initially"); red_skip_drawing(&parser)) {
        if (parser_at_end(&parser) || token_is_among(parser_peek(&parser, 0), RED_TASK_WORDS))
            fail_at(pool, parser_peek(&parser, 0)->span,
                    "add a line that gives each process a mode and each variable a value, such as: initially idle[1] "
                    "&& x[1] == 0;",
                    "the model has no 'initially', so it has no initial state");
        parse_item(&parser, &model);
    }
    model.initially = parse_expression(&parser);
    parser_expect(&parser, ";");
    if (model.modes.count == 0)
        fail_at(pool, model.initially->span, "declare one before this", "the model has no mode");
    if (!parser_at_end(&parser) && !token_is_among(parser_peek(&parser, 0), RED_TASK_WORDS))
        parser_fail(&parser, "a task such as 'risk' or 'tctl', or the end of the file", RED_TASK_WORDS);
    if (!parser_at_end(&parser))
        model.task = span_join(parser_peek(&parser, 0)->span, LAST(&parser.tokens).span);
    return model;
}
