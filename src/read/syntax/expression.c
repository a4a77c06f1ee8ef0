#include "read/syntax/expression.h"

#include "base/text.h"
#include "read/syntax/declaration.h"

enum {
    IN_UPPAAL = 1 << DIALECT_UPPAAL,
    IN_RED = 1 << DIALECT_RED,
    IN_RABBIT = 1 << DIALECT_RABBIT,
    IN_TCHECKER = 1 << DIALECT_TCHECKER,
    IN_QUERY = 1 << 4,
    IN_VERSION_3 = 1 << 5,
    IN_ALL = IN_UPPAAL | IN_RED | IN_RABBIT | IN_TCHECKER | IN_QUERY,
};

struct binary_operator {
    const char *text;
    enum precedence precedence;
    enum syntax_kind kind;
    enum term_kind operation;
    uint32_t where;
};

static const struct binary_operator operators[] = {
    {"-->", PRECEDENCE_LEADS_TO, SYNTAX_LEADS_TO, TERM_OR, IN_QUERY},
    {"=", PRECEDENCE_EQUALITY, SYNTAX_BINARY, TERM_EQUAL, IN_RABBIT},
    {"=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_ASSIGN, IN_ALL},
    {":=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_ASSIGN, IN_UPPAAL | IN_RED},
    {"+=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_ADD, IN_UPPAAL},
    {"-=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_SUBTRACT, IN_UPPAAL},
    {"*=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_MULTIPLY, IN_UPPAAL},
    {"/=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_DIVIDE, IN_UPPAAL},
    {"%=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_REMAINDER, IN_UPPAAL},
    {"|=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_BIT_OR, IN_UPPAAL},
    {"&=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_BIT_AND, IN_UPPAAL},
    {"^=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_BIT_XOR, IN_UPPAAL},
    {"<<=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_SHIFT_LEFT, IN_UPPAAL},
    {">>=", PRECEDENCE_ASSIGNMENT, SYNTAX_ASSIGN, TERM_SHIFT_RIGHT, IN_UPPAAL},
    {"?", PRECEDENCE_CONDITIONAL, SYNTAX_CONDITIONAL, TERM_CONDITIONAL, IN_ALL},
    {"=>", PRECEDENCE_IMPLIES, SYNTAX_IMPLY, TERM_OR, IN_RED | IN_QUERY},
    {"implies", PRECEDENCE_IMPLIES, SYNTAX_IMPLY, TERM_OR, IN_RED | IN_QUERY},
    {"imply", PRECEDENCE_OR, SYNTAX_IMPLY, TERM_OR, IN_UPPAAL | IN_QUERY},
    {"xor", PRECEDENCE_OR, SYNTAX_XOR, TERM_UNEQUAL, IN_UPPAAL | IN_QUERY},
    {"||", PRECEDENCE_OR, SYNTAX_BINARY, TERM_OR, IN_ALL},
    {"or", PRECEDENCE_OR, SYNTAX_BINARY, TERM_OR, IN_UPPAAL | IN_RED | IN_QUERY},
    {"OR", PRECEDENCE_OR, SYNTAX_BINARY, TERM_OR, IN_RED | IN_RABBIT | IN_QUERY},
    {"&&", PRECEDENCE_AND, SYNTAX_BINARY, TERM_AND, IN_ALL},
    {"and", PRECEDENCE_AND, SYNTAX_BINARY, TERM_AND, IN_UPPAAL | IN_RED | IN_QUERY},
    {"AND", PRECEDENCE_AND, SYNTAX_BINARY, TERM_AND, IN_RED | IN_RABBIT | IN_QUERY},
    {"|", PRECEDENCE_BIT_OR, SYNTAX_BINARY, TERM_BIT_OR, IN_ALL},
    {"^", PRECEDENCE_BIT_XOR, SYNTAX_BINARY, TERM_BIT_XOR, IN_ALL},
    {"&", PRECEDENCE_BIT_AND, SYNTAX_BINARY, TERM_BIT_AND, IN_ALL},
    {"==", PRECEDENCE_EQUALITY, SYNTAX_BINARY, TERM_EQUAL, IN_ALL},
    {"!=", PRECEDENCE_EQUALITY, SYNTAX_BINARY, TERM_UNEQUAL, IN_ALL},
    {"<>", PRECEDENCE_EQUALITY, SYNTAX_BINARY, TERM_UNEQUAL, IN_RABBIT},
    {"<", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_LESS, IN_ALL},
    {"<=", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_LESS_EQUAL, IN_ALL},
    {">", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_GREATER, IN_ALL},
    {">=", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_GREATER_EQUAL, IN_ALL},
    {"=<", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_LESS_EQUAL, IN_VERSION_3},
    {"=>", PRECEDENCE_ORDER, SYNTAX_BINARY, TERM_GREATER_EQUAL, IN_VERSION_3},
    {"<?", PRECEDENCE_EXTREME, SYNTAX_BINARY, TERM_MINIMUM, IN_UPPAAL | IN_QUERY},
    {">?", PRECEDENCE_EXTREME, SYNTAX_BINARY, TERM_MAXIMUM, IN_UPPAAL | IN_QUERY},
    {"<<", PRECEDENCE_SHIFT, SYNTAX_BINARY, TERM_SHIFT_LEFT, IN_ALL},
    {">>", PRECEDENCE_SHIFT, SYNTAX_BINARY, TERM_SHIFT_RIGHT, IN_ALL},
    {"+", PRECEDENCE_SUM, SYNTAX_BINARY, TERM_ADD, IN_ALL},
    {"-", PRECEDENCE_SUM, SYNTAX_BINARY, TERM_SUBTRACT, IN_ALL},
    {"*", PRECEDENCE_PRODUCT, SYNTAX_BINARY, TERM_MULTIPLY, IN_ALL},
    {"/", PRECEDENCE_PRODUCT, SYNTAX_BINARY, TERM_DIVIDE, IN_ALL},
    {"%", PRECEDENCE_PRODUCT, SYNTAX_BINARY, TERM_REMAINDER, IN_ALL},
    {"**", PRECEDENCE_POWER, SYNTAX_POWER, TERM_MULTIPLY, IN_UPPAAL | IN_QUERY},
};

static bool in_uppaal_model(const struct parser *parser) {
    return parser->dialect == DIALECT_UPPAAL && !parser->parse_modal;
}

static bool applies(const struct parser *parser, uint32_t where) {
    return (where & 1U << parser->dialect) || (parser->parse_modal && (where & IN_QUERY)) ||
           (where == IN_VERSION_3 && in_uppaal_model(parser));
}

// In a TChecker model, "true", "and", "not" and the like are names.
static bool sees_keyword(const struct parser *parser, const char *words) {
    return (parser->dialect != DIALECT_TCHECKER || parser->parse_modal) &&
           token_is_among(parser_peek(parser, 0), words);
}

static const struct binary_operator *find_operator(const struct parser *parser) {
    for (uint32_t i = 0; i < COUNT_OF(operators); i++)
        if (parser_sees(parser, operators[i].text) && applies(parser, operators[i].where))
            return &operators[i];
    return NULL;
}

bool token_is_binary_word(const struct token *token) {
    for (uint32_t i = 0; token->kind == TOKEN_WORD && i < COUNT_OF(operators); i++)
        if (string_equal(token->text, operators[i].text))
            return true;
    return false;
}

static const struct syntax *finish(struct parser *parser, const struct token *first, struct syntax pattern) {
    pattern.span = parser_since(parser, first);
    return syntax_make(parser->pool, pattern);
}

static const struct syntax *parse_number(struct parser *parser, const struct token *first, int32_t sign) {
    const struct token *token = parser_next(parser);
    if (token->value * sign > INT32_MAX || token->value * sign < INT32_MIN)
        fail_at(parser->pool, token->span, "integers have 32 bits", "this number is past the limit of %d", INT32_MAX);
    return finish(parser, first, (struct syntax){.kind = SYNTAX_NUMBER, .value = (int32_t)(token->value * sign)});
}

// TChecker's "if a then b else c".
static const struct syntax *parse_worded_conditional(struct parser *parser) {
    const struct token *first = parser_next(parser);
    struct syntax conditional = {.kind = SYNTAX_CONDITIONAL, .a = parse_expression(parser)};
    parser_expect(parser, "then");
    conditional.b = parse_expression(parser);
    parser_expect(parser, "else");
    conditional.c = parse_expression(parser);
    return finish(parser, first, conditional);
}

static const struct syntax *parse_bracketed(struct parser *parser) {
    const struct token *first = parser_next(parser);
    const bool worded = parser->dialect == DIALECT_TCHECKER && parser_sees(parser, "if");
    struct syntax inner = *(worded ? parse_worded_conditional(parser) : parse_operators(parser, PRECEDENCE_LEADS_TO));
    parser_expect(parser, ")");
    inner.flags = (inner.flags | FLAG_BRACKETED) & ~(uint32_t)FLAG_ENDS_IN_NOT;
    return finish(parser, first, inner);
}

// "spawn P(1)" and "foreach (p : P) e". What they hold is passed over, since neither is ever run.
static const struct syntax *parse_dynamic(struct parser *parser) {
    const struct token *first = parser_next(parser);
    if (parser_accept(parser, "(")) {
        parser->at += 2;
        parse_type(parser);
        parser_expect(parser, ")");
    }
    parse_operators(parser, token_is_among(first, "spawn") ? PRECEDENCE_UNARY : PRECEDENCE_ASSIGNMENT);
    return finish(parser, first, (struct syntax){.kind = SYNTAX_DYNAMIC});
}

static bool sees_dynamic(const struct parser *parser) {
    const struct token *second = parser_peek(parser, 1);
    if (parser_sees(parser, "spawn"))
        return second->kind == TOKEN_WORD && !token_is_binary_word(second);
    return parser_sees(parser, "foreach") && parser_is(parser, 1, "(") && parser_is(parser, 3, ":");
}

static const struct syntax *parse_literal(struct parser *parser) {
    const struct token *token = parser_next(parser);
    const bool is_real = token->kind == TOKEN_REAL;
    if (parser->dialect != DIALECT_UPPAAL && is_real)
        refuse_at(parser->pool, token->span, "scale the model to whole numbers",
                  "floating-point numbers are not supported in this language");
    return finish(parser, token, (struct syntax){.kind = is_real ? SYNTAX_REAL : SYNTAX_STRING, .name = token->text});
}

static const struct syntax *parse_primary(struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    const bool in_uppaal = parser->dialect == DIALECT_UPPAAL;
    if (token->kind == TOKEN_NUMBER)
        return parse_number(parser, token, 1);
    if (token->kind == TOKEN_REAL || (token->kind == TOKEN_STRING && in_uppaal))
        return parse_literal(parser);
    if (parser_sees(parser, "("))
        return parse_bracketed(parser);
    if (sees_keyword(parser, in_uppaal ? "true false" : "true false TRUE FALSE")) {
        parser_next(parser);
        return finish(parser, token,
                      (struct syntax){.kind = SYNTAX_BOOLEAN, .value = token_is_among(token, "true TRUE")});
    }
    if (in_uppaal && sees_dynamic(parser))
        return parse_dynamic(parser);
    if (sees_keyword(parser, "and or imply"))
        parser_fail(parser, "an expression", NULL);
    return parser_name(parser, "an expression");
}

static struct syntax increment(struct parser *parser, const struct token *sign, const struct syntax *target,
                               bool postfix) {
    const int32_t step = token_is_among(sign, "++") ? 1 : -1;
    return (struct syntax){.kind = SYNTAX_ASSIGN,
                           .operation = TERM_ADD,
                           .a = target,
                           .b = syntax_number(parser->pool, sign->span, step),
                           .value = postfix ? -step : 0};
}

static bool parse_suffix(struct parser *parser, struct syntax *suffixed) {
    const struct token *token = parser_peek(parser, 0);
    if (parser_accept(parser, "[")) {
        suffixed->b = parse_expression(parser);
        parser_expect(parser, "]");
    } else if (applies(parser, IN_RED | IN_QUERY) && parser_accept(parser, "@")) {
        suffixed->b = parse_primary(parser);
    } else if (parser_accept(parser, ".")) {
        suffixed->kind = SYNTAX_MEMBER;
        suffixed->b = parser_name(parser, "a name");
    } else if (suffixed->a->kind != SYNTAX_NUMBER && !(suffixed->a->flags & FLAG_BRACKETED) &&
               parser_accept(parser, "(")) {
        suffixed->kind = SYNTAX_CALL;
        if (!parser_sees(parser, ")"))
            suffixed->list = parse_expression_list(parser)->list;
        parser_expect(parser, ")");
    } else if (parser->dialect == DIALECT_UPPAAL && token_is_among(token, "++ --")) {
        *suffixed = increment(parser, parser_next(parser), suffixed->a, true);
    } else if (applies(parser, IN_UPPAAL | IN_RABBIT) && parser_accept(parser, "'")) {
        suffixed->kind = SYNTAX_PRIMED;
    } else {
        return false;
    }
    return true;
}

static const struct syntax *parse_postfix(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax suffixed = {.kind = SYNTAX_INDEX, .a = parse_primary(parser)};
    while (parse_suffix(parser, &suffixed))
        suffixed = (struct syntax){.kind = SYNTAX_INDEX, .a = finish(parser, first, suffixed)};
    return suffixed.a;
}

const struct syntax *parse_dotted_range(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax range = {.kind = SYNTAX_TYPE_RANGE, .a = parse_operators(parser, PRECEDENCE_SUM)};
    parser_expect(parser, "..");
    range.b = parse_operators(parser, PRECEDENCE_SUM);
    return finish(parser, first, range);
}

struct syntax parse_range_binding(struct parser *parser, enum term_kind operation) {
    struct syntax quantifier = {.kind = SYNTAX_QUANTIFIER, .operation = operation};
    quantifier.name = parser_word(parser, "a name")->text;
    parser_expect(parser, ":");
    quantifier.a = parse_dotted_range(parser);
    parser_expect(parser, ",");
    return quantifier;
}

// Returns NULL if no quantifier starts here.
static const struct syntax *parse_quantifier(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const bool bracketed = parser_is(parser, 1, "(") && parser_is(parser, 3, ":");
    const bool ranged = applies(parser, IN_RED | IN_QUERY) && parser_is(parser, 2, ":");
    if (!(bracketed || ranged) || !sees_keyword(parser, "forall exists sum SUM"))
        return NULL;
    const enum term_kind logic = parser_sees(parser, "forall") ? TERM_AND : TERM_OR;
    struct syntax quantifier = {.kind = SYNTAX_QUANTIFIER,
                                .operation = token_is_among(first, "sum SUM") ? TERM_ADD : logic};
    parser_next(parser);
    if (bracketed) {
        parser_note_version(parser, VERSION_4, first->span, "a quantifier");
        parser_expect(parser, "(");
        quantifier.name = parser_word(parser, "a name")->text;
        parser_expect(parser, ":");
        quantifier.a = parse_type(parser);
        parser_expect(parser, ")");
        quantifier.b = parse_expression(parser);
    } else {
        quantifier = parse_range_binding(parser, quantifier.operation);
        quantifier.b = parse_operators(parser, quantifier.operation == TERM_ADD ? PRECEDENCE_SUM : PRECEDENCE_BIT_OR);
    }
    return finish(parser, first, quantifier);
}

static const struct syntax *parse_negation(struct parser *parser) {
    const struct token *first = parser_next(parser);
    // Outside UPPAAL a comparison is an atom, so a negation covers it.
    const bool tight = parser->dialect == DIALECT_UPPAAL;
    const struct syntax *operand = parse_operators(parser, tight ? PRECEDENCE_UNARY : PRECEDENCE_BIT_OR);
    const bool doubtful = tight && first->kind == TOKEN_WORD;
    return finish(parser, first,
                  (struct syntax){.kind = SYNTAX_NOT, .a = operand, .flags = doubtful ? FLAG_ENDS_IN_NOT : 0});
}

static const struct syntax *parse_unary(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    const struct syntax *special = parse_quantifier(parser);
    if (!special && parser->parse_modal)
        special = parser->parse_modal(parser);
    if (special)
        return special;
    const bool worded = sees_keyword(parser, parser->dialect == DIALECT_RABBIT ? "not NOT" : "not");
    if (parser_sees(parser, "!") || worded)
        return parse_negation(parser);
    if (!token_is_among(first, "+ - ~ ++ --"))
        return parse_postfix(parser);
    parser_next(parser);
    if (string_equal(first->text, "-") && parser_peek(parser, 0)->kind == TOKEN_NUMBER)
        return parse_number(parser, first, -1);
    const struct syntax *operand = parse_operators(parser, PRECEDENCE_UNARY);
    if (token_is_among(first, "++ --"))
        return finish(parser, first, increment(parser, first, operand, false));
    if (token_is_among(first, "~"))
        parser_note_departure(parser, first->span, "the operator '~'");
    const struct syntax *start = syntax_number(parser->pool, first->span, token_is_among(first, "~") ? -1 : 0);
    return syntax_binary(parser->pool, token_is_among(first, "+") ? TERM_ADD : TERM_SUBTRACT, start, operand);
}

static bool is_bare_word_and(const struct syntax *syntax) {
    return syntax->kind == SYNTAX_BINARY && syntax->operation == TERM_AND &&
           (syntax->flags & (FLAG_WORD | FLAG_BRACKETED)) == FLAG_WORD;
}

// The words once bound more loosely than every symbol.
static void note_ambiguity(struct parser *parser, const struct token *sign, struct syntax *joined) {
    if (parser->dialect != DIALECT_UPPAAL || sign->kind == TOKEN_WORD || joined->kind == SYNTAX_LEADS_TO) {
        joined->flags |= FLAG_WORD;
        return;
    }
    const bool mixed = string_equal(sign->text, "||") && (is_bare_word_and(joined->a) || is_bare_word_and(joined->b));
    if (mixed || (joined->a->flags & FLAG_ENDS_IN_NOT))
        PUSH(parser->pool, &parser->ambiguous, sign->span);
    joined->flags |= joined->b->flags & FLAG_ENDS_IN_NOT;
}

// From after the first "?" of "a ? b : c ? d : e".
static const struct syntax *parse_conditionals(struct parser *parser, const struct syntax *test) {
    arm_vector arms = {0};
    const struct syntax *last = test;
    do {
        struct syntax arm = {.kind = SYNTAX_CONDITIONAL, .operation = TERM_CONDITIONAL, .a = last};
        arm.b = parse_expression(parser);
        if (last->flags & FLAG_ENDS_IN_NOT)
            PUSH(parser->pool, &parser->ambiguous, last->span);
        PUSH(parser->pool, &arms, arm);
        parser_expect(parser, ":");
        last = parse_operators(parser, PRECEDENCE_IMPLIES);
    } while (parser_accept(parser, "?"));
    const struct binary_operator *found = find_operator(parser);
    if (found && found->kind == SYNTAX_ASSIGN) {
        parser_next(parser);
        struct syntax assignment = {.kind = SYNTAX_ASSIGN, .operation = found->operation, .a = last};
        assignment.b = parse_expression(parser);
        assignment.span = span_join(last->span, assignment.b->span);
        last = syntax_make(parser->pool, assignment);
    }
    const struct syntax *chain = syntax_link_arms(parser->pool, &arms, last);
    RELEASE(parser->pool, &arms);
    return chain;
}

const struct syntax *parse_operators(struct parser *parser, enum precedence least) {
    parser_descend(parser);
    const struct token *first = parser_peek(parser, 0);
    const struct syntax *left = parse_unary(parser);
    for (const struct binary_operator *found = NULL; (found = find_operator(parser)) && found->precedence >= least;) {
        const struct token *sign = parser_next(parser);
        if (found->kind == SYNTAX_CONDITIONAL) {
            left = parse_conditionals(parser, left);
            continue;
        }
        const bool rightwards = found->precedence <= PRECEDENCE_IMPLIES;
        struct syntax joined = {.kind = found->kind, .operation = found->operation, .a = left};
        joined.b = parse_operators(parser, (enum precedence)(found->precedence + !rightwards));
        if (found->where == IN_VERSION_3)
            parser_note_version(parser, VERSION_3, sign->span, "this spelling of a comparison");
        if (parser->dialect == DIALECT_UPPAAL || parser->dialect == DIALECT_TCHECKER)
            syntax_link_binary(&joined);
        note_ambiguity(parser, sign, &joined);
        left = finish(parser, first, joined);
    }
    parser_ascend(parser);
    return left;
}

const struct syntax *parse_expression(struct parser *parser) {
    return parse_operators(parser, PRECEDENCE_ASSIGNMENT);
}

const struct syntax *parse_expression_list(struct parser *parser) {
    const struct token *first = parser_peek(parser, 0);
    struct syntax list = {.kind = SYNTAX_LIST};
    do
        PUSH(parser->pool, &list.list, parse_expression(parser));
    while (parser_accept(parser, ","));
    return finish(parser, first, list);
}
