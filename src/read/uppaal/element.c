#include "read/uppaal/element.h"

#include "base/text.h"
#include "base/utf8.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>

// Nothing in a model lies deeper, and saved plots are not needed.
enum { DEEPEST_ELEMENT = 5 };

struct parsing {
    struct pool *pool;
    const struct source *source;
    uint32_t start; // of what libxml2 is given
    xmlDoc *document;
    const struct element *root;
    bool failed;
    struct diagnostic fault;
};

static uint32_t offset_now(xmlParserCtxt *context) {
    const struct parsing *parsing = context->_private;
    const int64_t consumed = (int64_t)context->input->consumed + (context->input->cur - context->input->base);
    return (uint32_t)min64(parsing->start + consumed, parsing->source->length);
}

static void start_element(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                          int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                          const xmlChar **attributes) {
    xmlParserCtxt *parser = context;
    const xmlNode *parent = parser->node;
    xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count, defaulted,
                          attributes);
    if (parser->node && parser->node != parent)
        parser->node->_private = (char *)((const struct parsing *)parser->_private)->source->text + offset_now(parser);
}

static void note_fault(xmlParserCtxt *context, enum fault_kind kind, const char *message, const char *hint) {
    struct parsing *parsing = context->_private;
    if (parsing->failed)
        return;
    parsing->failed = true;
    diagnostic_set(&parsing->fault, kind, "%s%.*s", kind == FAULT_INPUT ? "invalid XML: " : "",
                   (int)strcspn(message, "\n"), message);
    diagnostic_hint(&parsing->fault, "%s", hint);
    span_locate((struct span){parsing->source, context->input ? offset_now(context) : 0, 0}, &parsing->fault);
}

static void note_error(void *context, const xmlError *error) {
    if (error->code == XML_ERR_NO_MEMORY)
        note_fault(context, FAULT_MEMORY, "out of memory", "");
    else if (error->level >= XML_ERR_ERROR && error->domain != XML_FROM_NAMESPACE)
        note_fault(context, FAULT_INPUT, error->message ? error->message : "",
                   "in text, write < as &lt; and & as &amp;");
}

// NOLINTNEXTLINE(readability-non-const-parameter): the type is libxml2's
static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content) {
    (void)name, (void)type, (void)public_id, (void)system_id, (void)content;
    note_fault(context, FAULT_UNSUPPORTED, "XML entity declarations are not supported", "write the text in place");
    xmlStopParser(context);
}

static uint32_t skip_past(const char *file, uint32_t at, const char *closing) {
    const char *found = strstr(file + at, closing);
    return found ? (uint32_t)(found - file) + (uint32_t)strlen(closing) : at + (uint32_t)strlen(file + at);
}

// Moves to the next byte of the file that stands for text.
static uint32_t skip_markup(const char *file, uint32_t at, bool *literal) {
    for (;;) {
        if (string_starts_with(file + at, *literal ? "]]>" : "<![CDATA[")) {
            at += *literal ? 3 : 9;
            *literal = !*literal;
        } else if (!*literal && string_starts_with(file + at, "<!--")) {
            at = skip_past(file, at, "-->");
        } else {
            return at;
        }
    }
}

// Walks the file beside the decoded text.
static const uint32_t *align(struct pool *pool, const char *file, uint32_t at, const struct source *text) {
    uint32_t *offsets = NEW_ARRAY(pool, uint32_t, text->length + 1);
    bool literal = false;
    for (uint32_t i = 0; i < text->length;) {
        at = skip_markup(file, at, &literal);
        const bool reference = !literal && file[at] == '&';
        do
            offsets[i++] = at;
        while (reference && i < text->length && utf8_is_continuation(text->text[i]));
        at = reference ? skip_past(file, at, ";") : at + (file[at] != '\0');
    }
    offsets[text->length] = at;
    return offsets;
}

static const char *content_of(struct pool *pool, const xmlNode *first) {
    struct text text = {.pool = pool};
    for (const xmlNode *node = first; node; node = node->next)
        if ((node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) && node->content)
            text_add_bytes(&text, (const char *)node->content, strlen((const char *)node->content));
    return text_string(&text);
}

static const struct element *convert(struct parsing *parsing, const xmlNode *node, uint32_t depth) {
    struct pool *pool = parsing->pool;
    const char *file = parsing->source->text;
    const uint32_t end = skip_past(file, node->_private ? (uint32_t)((const char *)node->_private - file) : 0, ">");
    uint32_t start = end - 1;
    while (start > 0 && file[start] != '<')
        start--;
    struct element *element = NEW(pool, struct element);
    *element = (struct element){string_format(pool, "%s", node->name), .span = {parsing->source, start, end - start}};
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
        PUSH(pool, &element->attributes,
             (struct attribute){string_format(pool, "%s", attribute->name), content_of(pool, attribute->children)});
    for (const xmlNode *child = node->children; child && depth < DEEPEST_ELEMENT; child = child->next)
        if (child->type == XML_ELEMENT_NODE)
            PUSH(pool, &element->children, convert(parsing, child, depth + 1));
    struct source *text = NEW(pool, struct source);
    *text = (struct source){parsing->source->name, element->children.count ? "" : content_of(pool, node->children),
                            .file = parsing->source};
    text->length = (uint32_t)strlen(text->text);
    text->file_offsets = align(pool, file, end, text);
    element->text = (struct span){text, 0, text->length};
    return element;
}

static void convert_document(void *argument) {
    struct parsing *parsing = argument;
    parsing->root = convert(parsing, xmlDocGetRootElement(parsing->document), 0);
}

const struct element *element_parse(struct pool *pool, const struct source *source) {
    struct parsing parsing = {pool, source, (uint32_t)strspn(source->text, " \t\n"), .failed = false};
    xmlParserCtxt *context =
        xmlCreateMemoryParserCtxt(source->text + parsing.start, (int)(source->length - parsing.start));
    if (!context)
        pool_fail(pool, FAULT_MEMORY, "out of memory");
    // The text is UTF-8 by now, whatever it declares. Without entities, large texts are no danger.
    xmlCtxtUseOptions(context, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE | XML_PARSE_NOERROR |
                                   XML_PARSE_NOWARNING);
    context->_private = &parsing;
    context->sax->startElementNs = start_element;
    context->sax->entityDecl = refuse_entity;
    context->sax->externalSubset = NULL;
    context->sax->serror = (xmlStructuredErrorFunc)note_error;
    xmlParseDocument(context);
    parsing.document = context->myDoc;
    if (!context->wellFormed || !parsing.document || !xmlDocGetRootElement(parsing.document))
        note_fault(context, FAULT_INPUT, "the document is incomplete", "save it again from UPPAAL");
    xmlFreeParserCtxt(context);
    const bool converted = !parsing.failed && pool_try(pool, convert_document, &parsing, &parsing.fault);
    xmlFreeDoc(parsing.document);
    if (!converted)
        pool_raise(pool, &parsing.fault);
    return parsing.root;
}

const struct element *element_child(const struct element *element, const char *name) {
    FOR_EACH (child, &element->children)
        if (string_equal((*child)->name, name))
            return *child;
    return NULL;
}

const char *element_attribute(const struct element *element, const char *name) {
    FOR_EACH (attribute, &element->attributes)
        if (string_equal(attribute->name, name))
            return attribute->value;
    return NULL;
}

struct spot element_spot(const struct element *element) {
    const char *const texts[] = {element_attribute(element, "x"), element_attribute(element, "y")};
    int64_t x = 0;
    int64_t y = 0;
    const bool given = texts[0] && texts[1] && string_to_integer(texts[0], INT32_MIN, INT32_MAX, &x) &&
                       string_to_integer(texts[1], INT32_MIN, INT32_MAX, &y);
    return (struct spot){(int32_t)x, (int32_t)y, given};
}
