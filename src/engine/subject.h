// What a sup, inf or bounds query measures, and where.
#ifndef ZONESTEP_ENGINE_SUBJECT_H
#define ZONESTEP_ENGINE_SUBJECT_H

#include "model/formula.h"

struct subject {
    const struct formula *condition;
    const struct measure *measure;

    // With 0, what the measure's code gives is collected. If the measure picks its clock by a variable index, only the
    // states count in which it picks this one.
    uint32_t clock;
};

static inline bool subject_has_variable_index(const struct subject *subject) {
    return subject->measure->clock == NONE;
}

#endif
