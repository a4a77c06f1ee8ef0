#include "judge.h"

#include <stdlib.h>
#include <string.h>

const char *complaint_text(enum complaint complaint) {
    static const char *const texts[] = {
        [COMPLAINT_NONE] = "none",
        [COMPLAINT_ANSWER] = "a wrong answer",
        [COMPLAINT_UNDETERMINED] = "an answer that depends on an atom that fails",
        [COMPLAINT_FALSE_ERROR] = "an error that no run reaches",
        [COMPLAINT_NO_TRACE] = "a missing trace",
        [COMPLAINT_BAD_TRACE] = "a trace that does not validate",
        [COMPLAINT_SELF_CHECK] = "a failed self-check",
        [COMPLAINT_REFUSED] = "a refused query",
        [COMPLAINT_UNDECIDED] = "no answer within the limits",
        [COMPLAINT_LOADING] = "a refused model",
        [COMPLAINT_FALSE_CERTIFICATE] = "a certificate of a wrong verdict",
        [COMPLAINT_NO_CERTIFICATE] = "a missing certificate",
    };
    return texts[complaint];
}

// With its warning, the tightest whole bound may stand for those just above the one before.
static bool answer_agrees(const struct oracle_model *model, const struct question *question, const char *expected,
                          const struct reply *reply) {
    char answer[ANSWER_SIZE];
    blur_bound(model, question, reply->text, answer);
    if (reply->only_whole && expected[0] == '>' && answer[0] == '<')
        snprintf(answer, sizeof answer, ">%ld", strtol(answer + 1, NULL, 10) - 1);
    return strcmp(expected, answer) == 0;
}

enum complaint judge(const struct oracle_model *model, const struct question *question,
                     const struct expectation *expectation, const struct reply *reply) {
    static const enum complaint by_kind[] = {[REPLY_BAD_TRACE] = COMPLAINT_BAD_TRACE,
                                             [REPLY_SELF_CHECK] = COMPLAINT_SELF_CHECK,
                                             [REPLY_REFUSED] = COMPLAINT_REFUSED,
                                             [REPLY_UNDECIDED] = COMPLAINT_UNDECIDED};
    if ((reply->certified[true] && strcmp(expectation->answer, "satisfied") != 0) ||
        (reply->certified[false] && strcmp(expectation->answer, "violated") != 0))
        return COMPLAINT_FALSE_CERTIFICATE;
    if (reply->kind == REPLY_UNDECIDED && expectation->may_give_up)
        return COMPLAINT_NONE;
    if (reply->kind > REPLY_ERROR)
        return by_kind[reply->kind];
    if (reply->kind == REPLY_ANSWER && !answer_agrees(model, question, expectation->answer, reply))
        return expectation->answer[0] ? COMPLAINT_ANSWER : COMPLAINT_UNDETERMINED;
    if ((reply->kind == REPLY_ERROR || reply->premise_failed) && !expectation->may_fail)
        return COMPLAINT_FALSE_ERROR;
    if (reply->tried_certificates && expectation->has_certificate && !expectation->may_fail &&
        !reply->certified[false] && !reply->certified[true])
        return COMPLAINT_NO_CERTIFICATE;
    const bool needs_trace = reply->kind == REPLY_ERROR || expectation->has_run;
    return reply->lost_trace || (needs_trace && !reply->has_trace) ? COMPLAINT_NO_TRACE : COMPLAINT_NONE;
}

void write_model(char *text, const struct oracle_model *model) {
    FILE *file = fmemopen(text, TEXT_SIZE, "w");
    print_model(file, model);
    fclose(file);
}

void write_question(char *text, const struct oracle_model *model, const struct question *question) {
    FILE *file = fmemopen(text, TEXT_SIZE, "w");
    print_question(file, model, question);
    fclose(file);
}
