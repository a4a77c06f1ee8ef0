#include "base/text.h"
#include "read/rabbit/model.h"
#include "read/syntax/expression.h"
#include "read/syntax/resume.h"

#define SECTION_WORDS "LOCAL INPUT OUTPUT MULTREST INITIAL AUTOMATON INST"

#define FILE_WORDS "MODULE REACHABILITY"
#define OUTSIDE_STATE "STATE " SECTION_WORDS " " FILE_WORDS

static void refuse_hybrid(const struct parser *parser) {
    const struct token *token = parser_peek(parser, 0);
    if (token_is_among(token, "ANALOG STOPWATCH DERIV"))
        refuse_at(parser->pool, token->span, "every clock runs at rate 1",
                  "'%s' belongs to hybrid models, which are not supported", token->text);
}

struct variable_section {
    struct rabbit_module *module;
    bool local;
};

static void parse_variables(struct parser *parser, void *result) {
    struct rabbit_module *module = ((const struct variable_section *)result)->module;
    const bool local = ((const struct variable_section *)result)->local;
    static const char *const types[] = {
        [RABBIT_CLOCK] = "CLOCK", [RABBIT_DISCRETE] = "DISCRETE", [RABBIT_CONSTANT] = "CONST", [RABBIT_SYNC] = "SYNC"};
    const uint32_t first = module->variables.count;
    do {
        struct rabbit_variable variable = {.name = parser_name(parser, "a name"), .local = local};
        variable.value = parser_accept(parser, "=") ? parse_expression(parser) : NULL;
        PUSH(parser->pool, &module->variables, variable);
    } while (parser_accept(parser, ","));
    if (!parser_accept(parser, ":"))
        parser_fail(parser, "':' and a type", NULL);
    refuse_hybrid(parser);
    enum rabbit_type type = RABBIT_CLOCK;
    while (!parser_accept(parser, types[type]))
        if (type++ == RABBIT_SYNC)
            parser_fail(parser, "CLOCK, DISCRETE, CONST or SYNC", "CLOCK DISCRETE CONST SYNC");
    const struct syntax *size = type == RABBIT_DISCRETE && parser_sees(parser, "(") ? parse_expression(parser) : NULL;
    for (uint32_t i = first; i < module->variables.count; i++) {
        module->variables.items[i].type = type;
        module->variables.items[i].size = size;
    }
    parser_expect(parser, ";");
}

static void parse_variable_section(struct parser *parser, struct rabbit_module *module, bool local) {
    static const struct phrase declaration = {";", SECTION_WORDS, .outer = FILE_WORDS};
    while (parser_peek(parser, 0)->kind == TOKEN_WORD && !token_is_among(parser_peek(parser, 0), SECTION_WORDS) &&
           parser_peek(parser, 1)->kind != TOKEN_WORD) {
        const uint32_t count = module->variables.count;
        if (!parser_try(parser, &declaration, parse_variables, &(struct variable_section){module, local}))
            module->variables.count = count;
    }
}

static const struct syntax *conjoin(struct parser *parser, const struct syntax *earlier) {
    const struct syntax *next = parse_expression(parser);
    return earlier ? syntax_binary(parser->pool, TERM_AND, earlier, next) : next;
}

static void parse_clause(struct parser *parser, void *result) {
    struct rabbit_transition *transition = result;
    const struct token *first = parser_peek(parser, 1);
    if (parser_accept(parser, "GUARD")) {
        transition->guard = conjoin(parser, transition->guard);
    } else if (!transition->label && parser_accept(parser, "SYNC")) {
        if (token_is_among(first, "! ? #"))
            parser_next(parser);
        transition->label = parser_name(parser, "a label");
        transition->sync_span = parser_since(parser, first);
    } else if (parser_accept(parser, "DO") || parser_accept(parser, "ALLOW")) {
        transition->update = conjoin(parser, transition->update);
        transition->update_span = transition->update->span;
    } else if (!transition->resets.count && parser_accept(parser, "RESET")) {
        transition->resets = parse_expression_list(parser)->list;
        transition->update_span = parser_since(parser, first - 1);
    } else if (!transition->target && parser_accept(parser, "GOTO")) {
        transition->target = parser_name(parser, "a state");
    } else {
        parser_fail(parser, "one each of GUARD, SYNC, DO and GOTO, or '}'", "GUARD SYNC DO RESET GOTO");
    }
    parser_expect(parser, ";");
}

static struct rabbit_transition parse_transition(struct parser *parser) {
    const struct token *first = parser_next(parser);
    static const struct phrase clause = {";", "GUARD SYNC DO RESET GOTO", .outer = "TRANS INV " OUTSIDE_STATE,
                                         .declares_nothing = true};
    struct rabbit_transition transition = {0};
    bool is_sound = true;
    for (parser_expect(parser, "{"); !parser_accept(parser, "}");) {
        struct rabbit_transition longer = transition;
        if (parser_try(parser, &clause, parse_clause, &longer))
            transition = longer;
        else
            is_sound = false;
    }
    transition.span = parser_since(parser, first);
    if (!transition.target && !is_sound)
        recovery_abandon(parser->pool);
    if (!transition.target)
        fail_at(parser->pool, first->span, "add 'GOTO state;'", "this transition has no target");
    return transition;
}

static void parse_state_part(struct parser *parser, void *result) {
    struct rabbit_state *state = result;
    refuse_hybrid(parser);
    if (parser_sees(parser, "TRANS")) {
        PUSH(parser->pool, &state->transitions, parse_transition(parser));
    } else if (parser_accept(parser, "INV")) {
        const struct syntax *invariant = conjoin(parser, state->invariant);
        parser_expect(parser, ";");
        state->invariant = invariant;
    } else {
        parser_fail(parser, "INV, TRANS or '}'", "INV TRANS");
    }
}

static void parse_state(struct parser *parser, void *automaton) {
    static const struct phrase part = {NULL, "INV TRANS", .outer = OUTSIDE_STATE};
    parser_expect(parser, "STATE");
    struct rabbit_state state = {.name = parser_name(parser, "a name for the state"),
                                 .is_target = parser_accept(parser, "(")};
    if (state.is_target) {
        parser_expect(parser, "TARGET");
        parser_expect(parser, ")");
    }
    for (parser_expect(parser, "{"); !parser_accept(parser, "}");)
        parser_try(parser, &part, parse_state_part, &state);
    PUSH(parser->pool, &((struct rabbit_automaton *)automaton)->states, state);
}

static struct rabbit_automaton parse_automaton(struct parser *parser) {
    static const struct phrase state = {NULL, "STATE", .outer = SECTION_WORDS " " FILE_WORDS};
    struct rabbit_automaton automaton = {.name = parser_name(parser, "a name for the automaton")};
    parser_expect(parser, "{");
    do
        parser_try(parser, &state, parse_state, &automaton);
    while (!parser_accept(parser, "}"));
    return automaton;
}

static struct rabbit_instance parse_instance(struct parser *parser) {
    struct rabbit_instance instance = {.name = parser_name(parser, "a name for the instance")};
    parser_expect(parser, "FROM");
    instance.module = parser_name(parser, "a module");
    if (parser_accept(parser, "WITH")) {
        for (parser_expect(parser, "{"); !parser_accept(parser, "}"); parser_expect(parser, ";")) {
            PUSH(parser->pool, &instance.formals, parser_name(parser, "a name from the module's interface"));
            parser_expect(parser, "AS");
            PUSH(parser->pool, &instance.actuals, parse_expression(parser));
        }
    }
    parser_accept(parser, ";");
    return instance;
}

static void parse_section(struct parser *parser, void *result) {
    struct rabbit_module *module = result;
    const struct token *word = parser_peek(parser, 0);
    if (!token_is_among(word, SECTION_WORDS))
        parser_fail(parser, "a section such as LOCAL or AUTOMATON, or '}'", SECTION_WORDS);
    parser_next(parser);
    if (string_equal(word->text, "AUTOMATON")) {
        PUSH(parser->pool, &module->automata, parse_automaton(parser));
    } else if (string_equal(word->text, "INST")) {
        PUSH(parser->pool, &module->instances, parse_instance(parser));
    } else if (string_equal(word->text, "INITIAL")) {
        const struct syntax *alternatives = parse_expression_list(parser);
        parser_expect(parser, ";");
        PUSH(parser->pool, &module->initial, alternatives);
    } else {
        parse_variable_section(parser, module, string_equal(word->text, "LOCAL"));
    }
}

// From after an opening brace.
static void skip_block(struct parser *parser) {
    for (uint32_t depth = 1; depth > 0; parser_next(parser)) {
        if (parser_at_end(parser))
            parser_expect(parser, "}");
        depth += parser_sees(parser, "{");
        depth -= parser_sees(parser, "}");
    }
}

static void skip_refinement(struct parser *parser, struct rabbit_model *model) {
    model->refinement = parser_next(parser);
    while (!parser_at_end(parser) && !parser_accept(parser, "{"))
        parser_next(parser);
    if (!parser_at_end(parser))
        skip_block(parser);
}

static void skip_analysis(struct parser *parser, struct rabbit_model *model) {
    parser_expect(parser, "CHECK");
    const struct syntax *name = parser_name(parser, "a module");
    if (model->checked && !string_equal(model->checked->name, name->name))
        refuse_at(parser->pool, name->span, "put this check in a file of its own",
                  "the checks of one file must be about one module");
    model->checked = name;
    parser_expect(parser, "{");
    PUSH(parser->pool, &model->analyses, parser->at);
    skip_block(parser);
}

static void parse_item(struct parser *parser, void *result) {
    static const struct phrase section = {NULL, SECTION_WORDS, .outer = FILE_WORDS};
    struct rabbit_model *model = result;
    if (parser_sees(parser, "REFINEMENT")) {
        skip_refinement(parser, model);
        return;
    }
    if (parser_accept(parser, "REACHABILITY")) {
        skip_analysis(parser, model);
        return;
    }
    if (!parser_accept(parser, "MODULE"))
        parser_fail(parser, "MODULE or REACHABILITY CHECK", FILE_WORDS);
    struct rabbit_module module = {.is_root = !parser_is(parser, 1, "{") && parser_accept(parser, "ROOT")};
    module.name = parser_name(parser, "a name for the module");
    for (parser_expect(parser, "{"); !parser_accept(parser, "}");)
        parser_try(parser, &section, parse_section, &module);
    PUSH(parser->pool, &model->modules, module);
}

struct rabbit_model rabbit_parse(struct parser *parser) {
    static const struct phrase item = {.landmarks = FILE_WORDS, .is_outermost = true};
    struct rabbit_model model = {0};
    while (!parser_at_end(parser))
        parser_try(parser, &item, parse_item, &model);
    return model;
}
