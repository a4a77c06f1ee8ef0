// The parts of the views that follow a run's explanation.
#ifndef ZONESTEP_VIEW_TRACE_H
#define ZONESTEP_VIEW_TRACE_H

#include "view/views.h"

// Adds the row that stands for the steps that are folded from `first` on, and returns the last of them.
uint32_t draw_fold(struct page *page, const struct session *session, uint32_t first, uint32_t indent);

// In a good run, adds a row if the counterexample goes another way from this step on.
void draw_parting(struct page *page, const struct run *run, uint32_t step, uint32_t indent);

#endif
