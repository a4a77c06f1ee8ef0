// The rules of a RED mode.
#include "base/text.h"
#include "read/red/model.h"
#include "read/syntax/expression.h"

void red_refuse_extension(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    const bool is_variable = token_is_among(parser_peek(parser, 1), "= := ++ -- @ [ in");
    if (!is_variable &&
        token_is_among(token, "rate dense parameter float double stream memory malloc free call return cplug pointer"))
        refuse_at(parser->pool, token->span, "only timed automata over discrete variables are read",
                  "RED's '%s' lies outside timed automata, and is not supported", token->text);
}

void red_skip_drawing(struct parser *parser) {
    while (token_is_among(parser_peek(parser, 0), "position shape color point window") &&
           !token_is_among(parser_peek(parser, 1), "= := ++ -- @ [ in")) {
        parser_next(parser);
        if (parser_accept(parser, "("))
            while (!parser_at_end(parser) && !parser_accept(parser, ")"))
                parser_next(parser);
        else
            parser_next(parser);
        parser_accept(parser, ";");
    }
}

static const struct syntax *parse_in_brackets(struct parser *parser) {
    parser_expect(parser, "(");
    const struct syntax *inner = parse_expression(parser);
    parser_expect(parser, ")");
    return inner;
}

static struct red_sync parse_sync(struct parser *parser) {
    struct red_sync sync = {.sends = token_is_among(parser_next(parser), "!")};
    if (parser_sees(parser, "("))
        sync.count = parse_in_brackets(parser);
    sync.name = parser_name(parser, "a synchronizer");
    if (parser_accept(parser, "@")) {
        sync.binds = !parser_sees(parser, "(");
        sync.partner = sync.binds ? parser_name(parser, "a name or '('") : parse_in_brackets(parser);
    }
    return sync;
}

static const struct syntax *name_syntax(struct parser *parser, const char *name, struct span span) {
    return syntax_make(parser->pool, (struct syntax){.kind = SYNTAX_NAME, .name = name, .span = span});
}

// Returns a name for the value that is chosen.
static const struct syntax *parse_choice(struct parser *parser, struct red_rule *rule, const struct syntax *variable) {
    struct pool *pool = parser->pool;
    const struct token *first = parser_peek(parser, 0);
    const bool low_open = parser_accept(parser, "(");
    if (!low_open)
        parser_expect(parser, "[");
    const struct syntax *low = parse_expression(parser);
    parser_expect(parser, ",");
    const struct syntax *high = parse_expression(parser);
    const bool high_open = parser_accept(parser, ")");
    if (!high_open)
        parser_expect(parser, "]");
    const struct span span = parser_since(parser, first);
    const struct syntax range = {
        .kind = SYNTAX_TYPE_RANGE,
        .a = syntax_binary(pool, TERM_ADD, low, syntax_number(pool, low->span, low_open)),
        .b = syntax_binary(pool, TERM_SUBTRACT, high, syntax_number(pool, high->span, high_open)),
        .span = span};
    const char *name = string_format(pool, "%s#%u", span_text(pool, variable->span), rule->choices.count + 1);
    PUSH(pool, &rule->choices,
         syntax_make(
             pool,
             (struct syntax){
                 .kind = SYNTAX_VARIABLE, .name = name, .a = syntax_make(pool, range), .b = variable, .span = span}));
    return name_syntax(parser, name, span);
}

static struct syntax parse_assignment(struct parser *parser, struct red_rule *rule, bool in_loop) {
    struct syntax assignment = {
        .kind = SYNTAX_ASSIGN, .operation = TERM_ASSIGN, .a = parse_operators(parser, PRECEDENCE_UNARY)};
    const struct token *sign = parser_peek(parser, 0);
    if (!token_is_among(sign, "= := ++ -- in"))
        parser_fail(parser, "'=', '++', '--' or 'in'", "in");
    parser_next(parser);
    PUSH(parser->pool, &rule->written, assignment.a);
    if (token_is_among(sign, "in")) {
        if (in_loop)
            refuse_at(parser->pool, sign->span, "choose before the loop", "a choice inside a loop is not supported");
        assignment.b = parse_choice(parser, rule, assignment.a);
        return assignment;
    }
    if (token_is_among(sign, "++ --"))
        assignment.operation = token_is_among(sign, "++") ? TERM_ADD : TERM_SUBTRACT;
    const bool bare = assignment.operation != TERM_ASSIGN && parser_sees(parser, ";");
    assignment.b = bare ? syntax_number(parser->pool, sign->span, 1) : parse_expression(parser);
    return assignment;
}

enum nesting { NESTING_NONE, NESTING_IF, NESTING_LOOP };

static const struct syntax *parse_statement(struct parser *parser, struct red_rule *rule, enum nesting nesting);

static struct syntax parse_control(struct parser *parser, struct red_rule *rule, enum nesting nesting) {
    struct syntax statement = {.kind = token_is_among(parser_next(parser), "if") ? SYNTAX_IF : SYNTAX_LOOP};
    const enum nesting inner = statement.kind == SYNTAX_LOOP || nesting == NESTING_LOOP ? NESTING_LOOP : NESTING_IF;
    statement.a = parse_in_brackets(parser);
    statement.b = parse_statement(parser, rule, inner);
    if (statement.kind == SYNTAX_IF && parser_accept(parser, "else"))
        statement.c = parse_statement(parser, rule, inner);
    return statement;
}

static struct syntax parse_goto(struct parser *parser, struct red_rule *rule, enum nesting nesting) {
    const struct syntax *target = parser_name(parser, "a mode");
    PUSH(parser->pool, &rule->targets, target);
    rule->branches |= nesting != NESTING_NONE;
    if (!rule->branches)
        return (struct syntax){.kind = SYNTAX_NUMBER};
    return (struct syntax){.kind = SYNTAX_ASSIGN,
                           .operation = TERM_ASSIGN,
                           .a = name_syntax(parser, RED_TARGET, target->span),
                           .b = syntax_number(parser->pool, target->span, (int32_t)rule->targets.count)};
}

static const struct syntax *parse_statement(struct parser *parser, struct red_rule *rule, enum nesting nesting) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax statement = {.kind = SYNTAX_BLOCK};
    parser_descend(parser);
    red_refuse_extension(parser);
    if (parser_accept(parser, "{")) {
        while (!parser_accept(parser, "}"))
            PUSH(parser->pool, &statement.list, parse_statement(parser, rule, nesting));
    } else if (token_is_among(first, "if while")) {
        statement = parse_control(parser, rule, nesting);
    } else {
        if (parser_accept(parser, "goto"))
            statement = parse_goto(parser, rule, nesting);
        else if (!parser_sees(parser, ";"))
            statement = parse_assignment(parser, rule, nesting == NESTING_LOOP);
        parser_expect(parser, ";");
    }
    parser_ascend(parser);
    statement.span = parser_since(parser, first);
    if (!rule->branches)
        rule->sure_target = rule->targets.count;
    return syntax_make(parser->pool, statement);
}

struct red_rule red_parse_rule(struct parser *parser) {
    const struct token *first = parser_next(parser);
    struct red_rule rule = {0};
    red_skip_drawing(parser);
    const struct token *first_sync = parser_peek(parser, 0);
    while (token_is_among(parser_peek(parser, 0), "! ?"))
        PUSH(parser->pool, &rule.syncs, parse_sync(parser));
    if (rule.syncs.count)
        rule.sync_span = parser_since(parser, first_sync);
    rule.guard = parse_expression(parser);
    parser_expect(parser, "may");
    const struct token *first_statement = parser_peek(parser, 0);
    struct syntax body = {.kind = SYNTAX_BLOCK};
    for (red_skip_drawing(parser); !token_is_among(parser_peek(parser, 0), "when }"); red_skip_drawing(parser))
        PUSH(parser->pool, &body.list, parse_statement(parser, &rule, NESTING_NONE));
    body.span = parser_since(parser, first_statement);
    rule.body = syntax_make(parser->pool, body);
    rule.span = parser_since(parser, first);
    return rule;
}
