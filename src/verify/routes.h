// The ways to an answer. Each leaves a trace and warnings in the task's result.
#ifndef ZONESTEP_VERIFY_ROUTES_H
#define ZONESTEP_VERIFY_ROUTES_H

#include "engine/task.h"

enum answer { ANSWER_FALSE, ANSWER_TRUE, ANSWER_OPEN };

// decide.c: whether a formula holds in every initial state, by the route that suits it and the options.
bool decide(const struct task *task, const struct formula *formula);

// Whether the options let a forward route leave a question to the backward engine when that is cheaper.
bool may_go_backward(const struct task *task);

// The forward routes look for an initial state in which an existential formula, `sought`, is true. `whole` is that
// formula or its negation, as the user wrote it. They return ANSWER_OPEN if it is not of their shape or they cannot
// tell.
struct question {
    const struct formula *whole, *sought;
    bool negated;
};

// reach.c: EF p, for a state formula p, with or without a time bound.
enum answer answer_reachability(const struct task *task, struct question question);
const struct formula *reachability_goal(const struct formula *sought); // p, or NULL

// response.c: the formulas of shape.h.
enum answer answer_response(const struct task *task, struct question question);

// backward.c: anything.
bool answer_backward(const struct task *task, const struct formula *formula);

// Where time stops at the end of a trace, as in "P.wait (x <= 5)".
const char *describe_timelock(struct pool *pool, const struct trace *trace);

// extremum.c and tightest.c: these return the text of the bound.
const char *answer_extremum(const struct task *task, const struct query *query);
const char *answer_tightest(const struct task *task, const struct formula *formula);

// tightest.c: replaces the trace of a reachability query by one that takes the least time.
void find_fastest_trace(const struct task *task, const struct formula *formula);

#endif
