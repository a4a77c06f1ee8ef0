#include "model/sanity_checks.h"

const struct sanity_words sanity_words[SANITY_CHECK_COUNT] = {
    [SANITY_TIMELOCK] = {"timelock", "no timelock", "a timelock was found", "the search for timelocks did not finish"},
    [SANITY_DEADLOCK] = {"deadlock", "no deadlock", "a deadlock was found", "the search for deadlocks did not finish"},
    [SANITY_ZENO] = {"zeno", "no Zeno loop", "a Zeno loop was found", "the search for Zeno loops did not finish"},
    [SANITY_LOCATIONS] = {"locations", "every location is reached", "an unreachable location was found",
                          "the search for unreachable locations did not finish"},
    [SANITY_EDGES] = {"edges", "every edge fires", "an unused edge was found",
                      "the search for unused edges did not finish"},
};
