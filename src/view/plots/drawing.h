// A plot on a page, which it fills: lines in Braille dots and bars in eighths of a block, or both in ASCII.
#ifndef ZONESTEP_VIEW_PLOTS_DRAWING_H
#define ZONESTEP_VIEW_PLOTS_DRAWING_H

#include "view/page.h"
#include "view/plots/plot.h"

// So many bars have a column each.
uint32_t page_bar_room(const struct page *page);

void page_draw_plot(struct page *page, const struct plot *plot);

#endif
