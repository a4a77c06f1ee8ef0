#include "view/picture/export/poster.h"

#include "view/page.h"

#include <math.h>

enum { GUTTER = 16, TITLE_COLUMN_PIXELS = 10 };

// Returns a width for the poster that makes it about half as wide again as high.
static int32_t size_panels(struct poster *poster) {
    double area = 0;
    FOR_EACH (panel, &poster->panels) {
        const int32_t title = (int32_t)min64(text_width(panel->title), UINT8_MAX) * TITLE_COLUMN_PIXELS;
        panel->size = (struct point){max32(panel->figure.size.x, title) + 2 * PANEL_PADDING,
                                     panel->figure.size.y + 2 * PANEL_PADDING + TITLE_HEIGHT};
        area += (double)panel->size.x * panel->size.y;
    }
    return (int32_t)fmin(1.6 * sqrt(area), INT32_MAX / 4.0);
}

void poster_arrange(struct poster *poster) {
    const int32_t width = size_panels(poster);
    struct point corner = {GUTTER, GUTTER};
    poster->size = corner;
    FOR_EACH (panel, &poster->panels) {
        if (corner.x > GUTTER && corner.x + panel->size.x / 2 > width)
            corner = (struct point){GUTTER, min32(poster->size.y, INT32_MAX / 4)};
        panel->corner = corner;
        panel->shift = (struct point){corner.x + (panel->size.x - panel->figure.size.x) / 2 - panel->figure.origin.x,
                                      corner.y + PANEL_PADDING + TITLE_HEIGHT - panel->figure.origin.y};
        corner.x += panel->size.x + GUTTER;
        poster->size =
            (struct point){max32(poster->size.x, corner.x), max32(poster->size.y, corner.y + panel->size.y + GUTTER)};
    }
}
