#include "read/syntax/declaration.h"
#include "read/uppaal/document.h"
#include "read/uppaal/uppaal.h"

// Any text that no other language claims is read as XTA. One in another language would have an error on every line.
static bool is_foreign(const struct parser *parser) {
    FOR_EACH (token, &parser->tokens)
        if (token_is_among(token, "state trans"))
            return false;
    return !token_is_among(parser_peek(parser, 0), DECLARATION_WORDS);
}

void uppaal_read_text(struct builder *builder) {
    const struct source *source = builder->network->source;
    struct document document = {.parser = {.pool = builder->pool, .recovery = builder->recovery}};
    parser_open(&document.parser, (struct span){source, 0, source->length});
    if (builder->recovery && is_foreign(&document.parser))
        return;
    parse_global_items(&document);
    document_build(&document, builder);
}
