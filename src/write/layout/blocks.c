// The blocks of text in a figure.
#include "write/layout/figure.h"

struct point block_size(const struct text_block *block) {
    return (struct point){(int32_t)min64(widest_line(&block->lines), INT16_MAX / COLUMN_PIXELS) * COLUMN_PIXELS,
                          (int32_t)min64(block->lines.count, INT16_MAX / ROW_PIXELS) * ROW_PIXELS};
}

struct point labels_size(const struct figure_arc *arc) {
    struct point size = {0, 0};
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++) {
        const struct point part = block_size(&arc->labels[kind]);
        size = (struct point){max32(size.x, part.x), size.y + part.y};
    }
    return size;
}

void stack_labels(struct figure_arc *arc, struct point corner) {
    for (uint32_t kind = 0; kind < LABEL_KIND_COUNT; kind++) {
        arc->labels[kind].corner = corner;
        corner.y += block_size(&arc->labels[kind]).y;
    }
}
