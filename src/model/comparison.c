#include "model/comparison.h"

const char *const relation_names[RELATION_COUNT] = {"simulation", "bisimulation", "weak-simulation",
                                                    "weak-bisimulation"};

struct relation relation_numbered(uint32_t number, name_vector hidden) {
    return (struct relation){.is_mutual = number % 2, .is_weak = number / 2, hidden};
}
