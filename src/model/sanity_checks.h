// The common modelling mistakes that Zonestep can search for, and the words for each.
#ifndef ZONESTEP_MODEL_SANITY_CHECKS_H
#define ZONESTEP_MODEL_SANITY_CHECKS_H

enum sanity_check { SANITY_TIMELOCK, SANITY_DEADLOCK, SANITY_ZENO, SANITY_LOCATIONS, SANITY_EDGES, SANITY_CHECK_COUNT };

struct sanity_words {
    const char *name;
    const char *claim, *found, *unfinished; // what came of the check, to be read without the verdict
};

extern const struct sanity_words sanity_words[SANITY_CHECK_COUNT];

#endif
