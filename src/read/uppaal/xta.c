#include "read/uppaal/document.h"
#include "read/uppaal/uppaal.h"

void uppaal_read_text(struct builder *builder) {
    const struct source *source = builder->network->source;
    struct document document = {.parser = {.pool = builder->pool}};
    parser_open(&document.parser, (struct span){source, 0, source->length});
    parse_global_items(&document);
    document_build(&document, builder);
}
