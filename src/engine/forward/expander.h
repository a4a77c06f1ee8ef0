// Takes the moves of one node of a forward search: finds the zones that they lead to, in the step cache or else by
// computing them in ordinary or in local time, and hands those to the intake.
#ifndef ZONESTEP_ENGINE_FORWARD_EXPANDER_H
#define ZONESTEP_ENGINE_FORWARD_EXPANDER_H

#include "engine/forward/intake.h"
#include "engine/task.h"
#include "step/local_time.h"
#include "store/step_cache.h"

// What it needs to know of its search; see struct search.
struct search_setup {
    const struct task *task;
    const struct ceilings *ceilings;
    const struct formula *goal, *within;
    bool *fired;
    bool keeps_hulls;
    const struct timelines *timelines;
    const struct partition *partition; // NULL unless it is spread
    const struct waiting_list *waiting;
};

// A node whose moves have been listed.
struct source_node {
    uint32_t node;
    uint32_t stored_zone, local_zone; // the second may be 0
    uint32_t first_move, end_move;    // in the batch
    bool cached;                      // the step cache takes its zone
    struct zone *zone;
    struct frame frame;
};

// What is known of a move before it is taken.
struct outlook {
    struct step_key key;
    uint32_t hash; // of that
    struct frame_parts parts;
    const struct record *record; // of the target; may be NULL
};

struct expander {
    struct intake intake;
    const struct formula *within;
    bool *fired;
    bool caches_steps;
    struct successors successors;
    struct step_cache steps;
    struct local_time local; // unused if it has no timelines

    // The caller lists moves here, and then has them looked up.
    struct move_batch moves;
    VECTOR(struct lookup) lookups;
    VECTOR(struct outlook) outlooks;
    VECTOR(state_word) own_targets; // in a spread search, those of this rank
    index_vector own_moves;

    // Of the node being expanded.
    const struct source_node *source;
    bool has_local_source;
    index_vector step_numbers; // of those that it could take, if the goal is deferred
    bool has_all_numbers;
};

// Allocates from the writer's pool. The structure must not move afterwards.
void expander_init(struct expander *expander, const struct search_setup *setup, struct passed_list *passed,
                   struct writer *writer);

// Starts loading what the listed moves of these nodes will need.
void expander_look_ahead(struct expander *expander, const struct source_node *sources, uint32_t count);

void expander_take_moves(struct expander *expander, const struct source_node *source);

#endif
