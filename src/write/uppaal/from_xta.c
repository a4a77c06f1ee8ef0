// Cuts an XTA model into the texts of a draft. It has been parsed, so its tokens are known to be in order.
#include "write/uppaal/sources.h"

#include <string.h>

// A location or an edge, which may get comments.
struct part {
    const struct token *first, *last;
    struct draft_label *comment;
};

struct cutter {
    struct pool *pool;
    struct revision *revision;
    const struct source *source;
    const token_vector *tokens;
    bool *in_label; // by token: the comments before it are in a label's text
    VECTOR(struct part) parts;
};

static uint32_t end_of(const struct token *token) {
    return token->span.offset + token->span.length;
}

static const struct token *token_at(const struct cutter *cutter, struct span span) {
    uint32_t low = 0;
    for (uint32_t high = cutter->tokens->count - 1; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (cutter->tokens->items[middle].span.offset < span.offset)
            low = middle + 1;
        else
            high = middle;
    }
    return &cutter->tokens->items[low];
}

// The first of the words from `token` on, outside any brackets that open there.
static const struct token *find(const struct token *token, const char *words) {
    for (uint32_t depth = 0; token->kind != TOKEN_END && (depth || !token_is_among(token, words)); token++)
        depth = depth + token_is_among(token, "( {") - token_is_among(token, ") }");
    return token;
}

static const char *cut(const struct cutter *cutter, uint32_t start, uint32_t end, enum passage passage) {
    return revised_text(cutter->revision, (struct span){cutter->source, start, end - start}, passage);
}

// Takes off each line the indentation of the last.
static const char *unindented(struct pool *pool, const char *text) {
    const char *last = text ? strrchr(text, '\n') : NULL;
    if (!last)
        return text;
    const size_t indent = strspn(last + 1, " \t");
    struct text result = {.pool = pool};
    for (; *text; text++) {
        text_add_bytes(&result, text, 1);
        text += *text == '\n' ? min64((int64_t)indent, (int64_t)strspn(text + 1, " \t")) : 0;
    }
    return text_string(&result);
}

// From `first` up to `end`.
static const char *cut_label(const struct cutter *cutter, const struct token *first, const struct token *end,
                             enum passage passage) {
    for (const struct token *token = first + 1; token < end; token++)
        cutter->in_label[token - cutter->tokens->items] = true;
    return first < end ? unindented(cutter->pool, cut(cutter, first->span.offset, end_of(end - 1), passage)) : NULL;
}

static void cut_location(struct cutter *cutter, const struct token *name, struct draft_location *location) {
    const struct token *last = name;
    if (token_is_among(name + 1, "{")) {
        const struct token *middle = find(name + 2, "; }");
        last = find(middle, "}");
        location->invariant.text = cut_label(cutter, name + 2, middle, PASSAGE_CONDITION);
        location->rate.text = cut_label(cutter, middle + 1, last, PASSAGE_LABEL);
    }
    PUSH(cutter->pool, &cutter->parts, (struct part){name, last, &location->comment});
}

static void cut_edge(struct cutter *cutter, const struct token *first, struct draft_edge *edge) {
    const struct token *token = find(first, "{") + 1;
    for (; !token_is_among(token, "}"); token = find(token, ";") + 1)
        for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++)
            if (token_is_among(token, label_names_of(kind).xta))
                edge->labels[kind].text = cut_label(cutter, token + 1, find(token, ";"),
                                                    kind == LABEL_KIND_GUARD ? PASSAGE_CONDITION : PASSAGE_LABEL);
    PUSH(cutter->pool, &cutter->parts, (struct part){first, token, &edge->comment});
}

// The next comment between `at` and the token, or an empty span at the token.
static struct span next_comment(const struct cutter *cutter, uint32_t at, const struct token *before) {
    const char *text = cutter->source->text;
    at += (uint32_t)strcspn(text + at, "/");
    if (at >= before->span.offset)
        return (struct span){cutter->source, before->span.offset, 0};
    const char *end = text[at + 1] == '*' ? strstr(text + at + 2, "*/") + 2 : strchrnul(text + at, '\n');
    return (struct span){cutter->source, at, (uint32_t)(end - text) - at};
}

static uint32_t count_newlines(const struct cutter *cutter, uint32_t start, uint32_t end) {
    uint32_t count = 0;
    for (uint32_t at = start; at < end; at++)
        count += cutter->source->text[at] == '\n';
    return count;
}

// A comment is about what comes before it on its line, and otherwise about what follows.
static void hand_out_comments(const struct cutter *cutter, const struct token *first, const struct token *last) {
    const struct part *next = cutter->parts.items;
    for (const struct token *token = first + 1; next && token <= last; token++) {
        while (next < &LAST(&cutter->parts) && next->last < token)
            next++;
        for (struct span comment = next_comment(cutter, end_of(token - 1), token);
             comment.length && !cutter->in_label[token - cutter->tokens->items];
             comment = next_comment(cutter, comment.offset + comment.length, token)) {
            const char *text = cutter->source->text + comment.offset;
            const bool trails = next > cutter->parts.items && next->first >= token &&
                                !count_newlines(cutter, end_of(token - 1), comment.offset);
            struct draft_label *owner = next[trails ? -1 : 0].comment;
            owner->text = join_texts(cutter->pool, owner->text, "\n",
                                     string_tidy(cutter->pool, text + 2, comment.length - (text[1] == '*' ? 4 : 2)));
        }
    }
}

// Where the comments start that stand directly above a token.
static uint32_t start_of_heading(const struct cutter *cutter, const struct token *token) {
    const bool is_first = token == cutter->tokens->items;
    uint32_t at = is_first ? 0 : end_of(token - 1);
    uint32_t start = is_first ? 0 : NONE;
    for (;;) {
        const struct span comment = next_comment(cutter, at, token);
        const uint32_t newlines = count_newlines(cutter, at, comment.offset);
        if (newlines > 1 || (start == NONE && (newlines || !comment.length)))
            start = comment.offset;
        if (!comment.length)
            return start;
        at = comment.offset + comment.length;
    }
}

// Returns the closing brace.
static const struct token *cut_template(struct cutter *cutter, const struct template *source,
                                        struct draft_template *template) {
    struct pool *pool = cutter->pool;
    const struct token *name = token_at(cutter, source->span);
    const struct token *heading = token_is_among(name + 1, "(") ? find(name + 2, ")") : name;
    const struct token *closing = find(heading + 2, "}");
    const struct token *state =
        source->drawing ? token_at(cutter, source->locations.items[0].location.span) - 1 : closing;
    if (heading > name)
        template->parameters = cut(cutter, end_of(name + 1), heading->span.offset, PASSAGE_PARAMETERS);
    template->declarations = join_texts(
        pool, cut(cutter, start_of_heading(cutter, name - 1), name[-1].span.offset, PASSAGE_DECLARATIONS), "\n",
        join_texts(pool, cut(cutter, end_of(heading), heading[1].span.offset, PASSAGE_DECLARATIONS), "\n",
                   unindented(pool, cut(cutter, end_of(heading + 1), state->span.offset, PASSAGE_DECLARATIONS))));
    if (state == closing)
        return closing;
    cutter->parts.count = 0;
    for (uint32_t i = 0; i < source->locations.count; i++)
        if (!source->locations.items[i].is_branch_point)
            cut_location(cutter, token_at(cutter, source->locations.items[i].location.span),
                         &template->locations.items[i]);
    for (uint32_t i = 0; i < source->edges.count; i++)
        cut_edge(cutter, token_at(cutter, source->edges.items[i].span), &template->edges.items[i]);
    hand_out_comments(cutter, state, closing);
    return closing;
}

// XML has all templates in one place, so what stands between two goes before them, or after if it is an instance.
struct draft draft_from_xta(struct pool *pool, struct revision *revision, const struct document *document) {
    const token_vector *tokens = &document->parser.tokens;
    struct cutter cutter = {pool, revision, tokens->items[0].span.source, tokens,
                            .in_label = NEW_ARRAY(pool, bool, tokens->count)};
    const struct item *last = document->items.items;
    struct draft draft = {0};
    uint32_t at = 0;
    FOR_EACH (item, &document->items)
        last = item->template && item->template->locations.count ? item : last;
    for (const struct item *item = document->items.items; item <= last; item++) {
        if (!item->template || item->template->announced)
            continue;
        const struct token *name = token_at(&cutter, item->template->span);
        const uint32_t start = start_of_heading(&cutter, item->template->instance_of ? name : name - 1);
        draft.declarations =
            join_texts(pool, draft.declarations, "\n\n", cut(&cutter, at, start, PASSAGE_DECLARATIONS));
        if (item->template->instance_of) {
            at = end_of(find(name, ";"));
            draft.system = join_texts(pool, draft.system, "\n", cut(&cutter, start, at, PASSAGE_DECLARATIONS));
        } else {
            PUSH(pool, &draft.templates, revised_outline(revision, item->template));
            at = end_of(cut_template(&cutter, item->template, &LAST(&draft.templates)));
        }
    }
    draft.system = join_texts(pool, draft.system, "\n", cut(&cutter, at, cutter.source->length, PASSAGE_DECLARATIONS));
    return draft;
}
