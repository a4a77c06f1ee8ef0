// Which processes a page shows, and how they share it.
#ifndef ZONESTEP_VIEW_PICTURE_TILING_H
#define ZONESTEP_VIEW_PICTURE_TILING_H

#include "view/page.h"
#include "view/picture/atlas.h"

// Tiles are of one size. If there are several, each has a title above it and a rule between it and the next.
struct tiling {
    index_vector processes; // row by row
    uint32_t columns, rows;
    struct point room; // of a tile

    // Chosen processes for which there is no room are on other sheets, which a vertical pan turns to.
    uint32_t left_out;
    int32_t sheets_before, sheets_after; // counted from the sheet without a pan
};

static inline bool page_is_printed(const struct page *page) {
    return page->height >= INT32_MAX;
}

struct tiling tile_page(const struct page *page, const struct session *session);

#endif
