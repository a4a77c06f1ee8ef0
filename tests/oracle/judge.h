// Compares the product's replies with what the oracle expects.
#ifndef ZONESTEP_TESTS_ORACLE_JUDGE_H
#define ZONESTEP_TESTS_ORACLE_JUDGE_H

#include "oracle.h"
#include "product.h"

enum { TEXT_SIZE = 65536 };

enum complaint {
    COMPLAINT_NONE,
    COMPLAINT_ANSWER,
    COMPLAINT_UNDETERMINED,
    COMPLAINT_FALSE_ERROR,
    COMPLAINT_NO_TRACE,
    COMPLAINT_BAD_TRACE,
    COMPLAINT_SELF_CHECK,
    COMPLAINT_REFUSED,
    COMPLAINT_UNDECIDED,
    COMPLAINT_LOADING,
    COMPLAINT_FALSE_CERTIFICATE,
    COMPLAINT_NO_CERTIFICATE,
};

const char *complaint_text(enum complaint complaint);

enum complaint judge(const struct oracle_model *model, const struct question *question,
                     const struct expectation *expectation, const struct reply *reply);

// These write into a buffer of TEXT_SIZE bytes.
void write_model(char *text, const struct oracle_model *model);
void write_question(char *text, const struct oracle_model *model, const struct question *question);

// shrink.c: takes parts out of the model and the question for as long as the complaint stays, and updates the
// expectation and the reply. False, with nothing changed, if the question alone does not bring the complaint back.
bool shrink(struct oracle_model *model, struct question *question, struct setting setting,
            struct expectation *expectation, struct reply *reply);

#endif
