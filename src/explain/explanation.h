// Explains a trace in a few sentences: what was expected, the values that decide the query, the steps that led there,
// and where a counterexample could still have turned out well. Every statement is checked against the trace or decided
// by the verifier; what cannot be is left out.
#ifndef ZONESTEP_EXPLAIN_EXPLANATION_H
#define ZONESTEP_EXPLAIN_EXPLANATION_H

#include "explain/sentence.h"
#include "trace/trace.h"

#include <stdio.h>

// How long a report waits for the turning point.
enum { EXPLANATION_SECONDS = 10 };

// How much a step has to do with the verdict.
enum bearing {
    BEARING_NONE,  // the slice does without it
    BEARING_SLICE, // the slice keeps it
    BEARING_KEY,   // a sentence tells it, or names it as the origin of a value
};

struct explanation;

// Makes no search. Returns NULL if the trace does not show a verdict on the query that it names, or is too large. The
// trace must be valid, and outlive the explanation.
struct explanation *explanation_create(struct pool *pool, const struct trace *trace);
void explanation_destroy(struct explanation *explanation); // accepts NULL

// Adds the turning point and the nearest good run, unless an earlier call has settled them. Takes at most about
// `seconds`, or any time for 0. `budget` may be NULL; it limits the memory and time, and can interrupt the search.
void explanation_search(struct explanation *explanation, struct budget *budget, double seconds);

const sentence_vector *explanation_sentences(const struct explanation *explanation);
const struct trace *explanation_trace(const struct explanation *explanation);

// The steps of the slice alone, each at its old time: a valid trace that shows the same verdict. NULL if it needs all.
const struct trace *explanation_slice(const struct explanation *explanation);

// The nearest good run, or NULL. It is the same as the trace before the step that `parting` gets.
const struct trace *explanation_good_run(const struct explanation *explanation, uint32_t *parting);

// The step to look at first: the one after which the query is decided.
uint32_t explanation_focus(const struct explanation *explanation);

enum bearing explanation_bearing(const struct explanation *explanation, uint32_t step);

// Whether the query's truth rests on the value of a slot.
bool explanation_watches(const struct explanation *explanation, uint32_t slot);

// One sentence a line; "" for NULL.
const char *explanation_text(struct pool *pool, const struct explanation *explanation);

// A trace's listing, followed by its explanation, which may be NULL.
const char *explained_listing(struct pool *pool, const struct trace *trace, const struct explanation *explanation);

// Makes the explanation, searches for EXPLANATION_SECONDS at most, and prints it after an empty line, if there is one.
void explanation_print(struct pool *pool, const struct trace *trace, struct budget *budget, FILE *stream);

#endif
