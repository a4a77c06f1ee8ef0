// Asks the product, under the settings that must not change its answers. Neither side sees the other's types.
#ifndef ZONESTEP_TESTS_ORACLE_PRODUCT_H
#define ZONESTEP_TESTS_ORACLE_PRODUCT_H

#include <stdbool.h>
#include <stdio.h>

// The diagram engine is the last.
enum { ENGINES = 4, MAX_VARIANTS = 128, REPLY_SIZE = 2048 };

// A variant is a choice of speed-ups, threads and kind of trace. Variant 0 is the default.
struct setting {
    int engine, variant;
};

int variant_count(void);
void print_setting(FILE *file, struct setting setting);

// The product's form of a model, and what the queries under each setting have left for the later ones.
struct product;

// Returns NULL, with the reason in `message`, if the model does not load.
struct product *product_load(const char *text, char message[REPLY_SIZE]);
void product_free(struct product *product);

enum reply_kind { REPLY_ANSWER, REPLY_ERROR, REPLY_BAD_TRACE, REPLY_SELF_CHECK, REPLY_REFUSED, REPLY_UNDECIDED };

struct reply {
    enum reply_kind kind;
    char text[REPLY_SIZE]; // the answer, or why there is none
    bool has_trace, used_symmetry, used_diagram;
    bool lost_trace, premise_failed; // it warns that a trace, or the check for vacuity, could not be finished
    bool only_whole;                 // it warns that a tightest bound may have a fraction
    bool certified[2];               // as violated, and as satisfied; both are tried
    bool tried_certificates;         // only under the default setting
};

// Replays the trace, if there is one.
struct reply product_ask(struct product *product, const char *query, struct setting setting);

#endif
