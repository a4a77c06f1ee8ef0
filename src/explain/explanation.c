#include "explain/explanation.h"

#include "base/text.h"
#include "explain/story.h"
#include "read/read.h"
#include "trace/listing.h"

struct explanation {
    struct pool *pool; // a child, which owns the explanation
    struct findings findings;
    struct story story;
};

static void destroy_query(void *query) {
    query_destroy(query);
}

static const struct query *query_of(struct pool *pool, const struct trace *trace) {
    if (!trace->query)
        return NULL;
    const struct source *source = source_from_string(pool, "query", trace->query);
    struct diagnostic ignored; // an error can be explained without its query
    struct query *query = read_query(trace->network, (struct span){source, 0, source->length}, &ignored);
    if (query)
        pool_on_destroy(pool, destroy_query, query);
    return query;
}

static void write_out(void *argument) {
    struct explanation *explanation = argument;
    explanation->story = story_write(&explanation->findings);
}

struct creation {
    struct pool *pool;
    const struct trace *trace;
    struct explanation *explanation;
};

static void create(void *argument) {
    struct creation *creation = argument;
    const struct query *query = query_of(creation->pool, creation->trace);
    if (!query && creation->trace->ending != ENDING_ERROR)
        return;
    struct explanation *explanation = NEW(creation->pool, struct explanation);
    struct findings *findings = &explanation->findings;
    explanation->pool = creation->pool;
    playback_replay(&findings->playback, creation->pool, creation->trace);
    observer_init(&findings->observer, &findings->playback, query);
    if (!claim_find(&findings->observer, &findings->claim))
        return;
    findings->slice = slice_find(&findings->observer, &findings->claim);
    write_out(explanation);
    creation->explanation = explanation;
}

struct explanation *explanation_create(struct pool *pool, const struct trace *trace) {
    struct creation creation = {pool_child(pool), trace, NULL};
    struct diagnostic ignored; // the trace is as good without an explanation
    pool_try(creation.pool, create, &creation, &ignored);
    if (!creation.explanation)
        pool_destroy(creation.pool);
    return creation.explanation;
}

void explanation_destroy(struct explanation *explanation) {
    if (explanation)
        pool_destroy(explanation->pool);
}

void explanation_search(struct explanation *explanation, struct budget *budget, double seconds) {
    struct findings *findings = &explanation->findings;
    if (findings->turning.turn != TURN_NOT_SOUGHT && findings->turning.turn != TURN_UNKNOWN)
        return;
    struct budget own = {0};
    budget = budget ? budget : &own;
    const double deadline = budget->deadline;
    if (seconds > 0 && (deadline <= 0 || budget_now() + seconds < deadline))
        budget->deadline = budget_now() + seconds;
    findings->turning = turning_point_find(&findings->observer, &findings->claim, budget);
    budget->deadline = deadline;
    struct diagnostic ignored; // the sentences stay as they were
    pool_try(explanation->pool, write_out, explanation, &ignored);
}

const sentence_vector *explanation_sentences(const struct explanation *explanation) {
    return &explanation->story.sentences;
}

const struct trace *explanation_trace(const struct explanation *explanation) {
    return explanation->findings.playback.trace;
}

const struct trace *explanation_slice(const struct explanation *explanation) {
    return explanation->findings.slice.trace;
}

const struct trace *explanation_good_run(const struct explanation *explanation, uint32_t *parting) {
    *parting = explanation->findings.turning.step;
    return explanation->findings.turning.good;
}

uint32_t explanation_focus(const struct explanation *explanation) {
    const struct claim *claim = &explanation->findings.claim;
    return claim->target ? claim->reached : claim->end;
}

enum bearing explanation_bearing(const struct explanation *explanation, uint32_t step) {
    if (step == 0 || explanation->story.key[step])
        return BEARING_KEY;
    return explanation->findings.slice.kept[step] ? BEARING_SLICE : BEARING_NONE;
}

bool explanation_watches(const struct explanation *explanation, uint32_t slot) {
    return explanation->story.watched[cell_of_slot(explanation->findings.playback.network, slot)];
}

const char *explanation_text(struct pool *pool, const struct explanation *explanation) {
    struct text text = {.pool = pool};
    for (uint32_t i = 0; explanation && i < explanation->story.sentences.count; i++) {
        const struct sentence *sentence = &explanation->story.sentences.items[i];
        text_add(&text, "%s%s\n", sentence_is_detail(sentence) ? "  " : "", sentence->text);
    }
    return text_string(&text);
}

const char *explained_listing(struct pool *pool, const struct trace *trace, const struct explanation *explanation) {
    return string_format(pool, "%s%s%s", trace_listing(pool, trace), explanation ? "\n" : "",
                         explanation_text(pool, explanation));
}

void explanation_print(struct pool *pool, const struct trace *trace, struct budget *budget, FILE *stream) {
    struct explanation *explanation = explanation_create(pool, trace);
    if (!explanation)
        return;
    fflush(stream);
    explanation_search(explanation, budget, EXPLANATION_SECONDS);
    fprintf(stream, "\n%s\n", explanation_text(explanation->pool, explanation));
    explanation_destroy(explanation);
}
