#include "view/plots/svg.h"

#include "view/picture/export/escaping.h"
#include "view/plots/axes.h"

#include <math.h>
#include <string.h>

// In pixels, within one plot.
enum {
    WIDTH = 800,
    MARGIN = 24,
    LEFT = 92,
    RIGHT = WIDTH - 32,
    TOP = 76,
    BOTTOM = 376,
    LEGEND_TOP = BOTTOM + 68,
    LEGEND_ROW = 20,
};

enum { X_GAPS = 10, Y_GAPS = 6, LONGEST_TITLE = 76, LONGEST_LABEL = 96, LONGEST_Y_NAME = 40 };

static const char style[] =
    "<style>\n"
    "text{font-family:'DejaVu Sans',Helvetica,Arial,sans-serif;font-size:12px;fill:#1f2933}\n"
    ".title{font-size:16px;font-weight:bold} .caption,.x,.y{fill:#56616f} .x,.name{text-anchor:middle}\n"
    ".y{text-anchor:end} .name{font-size:13px} .grid{stroke:#e4e7ec} .axis{stroke:#56616f;fill:none}\n"
    ".line{fill:none;stroke-width:1.8;stroke-linejoin:round} .interval{fill:none;stroke-width:1.2}\n"
    ".bar{stroke:#fff;stroke-width:.8;fill-opacity:.85}\n"
    "</style>\n";

// Okabe and Ito's colours, which most people can tell apart; dashes and markers differ too.
static const struct look {
    const char *colour, *dashes, *marker;
} looks[] = {
    {"#0072b2", "none", "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0"},
    {"#d55e00", "7 3", "m-3-3h6v6h-6z"},
    {"#009e73", "2 3", "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z"},
    {"#cc79a7", "9 3 2 3", "m0-4l4 7h-8z"},
    {"#e69f00", "13 4", "m0 4l4-7h-8z"},
    {"#1f2933", "4 4", "m4 0l-7 4v-8z"},
};

struct canvas {
    struct text *svg;
    const struct plot *plot;
    struct axis x, y;
};

static double x_of(const struct canvas *canvas, double value) {
    return LEFT + (RIGHT - LEFT) * axis_share(&canvas->x, value);
}

static double y_of(const struct canvas *canvas, double value) {
    return BOTTOM - (BOTTOM - TOP) * axis_share(&canvas->y, value);
}

static const char *fitted(struct pool *pool, const char *text, size_t longest) {
    if (strlen(text) <= longest)
        return escape_for_xml(pool, text);
    while (longest > 0 && ((uint8_t)text[longest] & 0xC0U) == 0x80U)
        longest--;
    return string_format(pool, "%s…", escape_for_xml(pool, string_copy(pool, text, longest)));
}

static void add_label(struct text *svg, const char *class, double x, double y, const char *text) {
    text_add(svg, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n", class, x, y,
             fitted(svg->pool, text, string_equal(class, "title") ? LONGEST_TITLE : LONGEST_LABEL));
}

static void add_axes(const struct canvas *canvas) {
    struct text *svg = canvas->svg;
    FOR_EACH (tick, &canvas->y.ticks) {
        text_add(svg, "<path class=\"grid\" d=\"M%d %.1fH%d\"/>\n", LEFT, y_of(canvas, tick->value), RIGHT);
        add_label(svg, "y", LEFT - 8, y_of(canvas, tick->value) + 4, tick->label);
    }
    FOR_EACH (tick, &canvas->x.ticks) {
        text_add(svg, "<path class=\"axis\" d=\"M%.1f %dv5\"/>\n", x_of(canvas, tick->value), BOTTOM);
        add_label(svg, "x", x_of(canvas, tick->value), BOTTOM + 20, tick->label);
    }
    text_add(svg, "<path class=\"axis\" d=\"M%d %dV%dH%d\"/>\n", LEFT, TOP, BOTTOM, RIGHT);
    add_label(svg, "name", (LEFT + RIGHT) / 2.0, BOTTOM + 42, canvas->plot->x_name);
    text_add(svg, "<text class=\"name\" transform=\"translate(%d %d) rotate(-90)\">%s%s</text>\n", MARGIN + 6,
             (TOP + BOTTOM) / 2, fitted(svg->pool, canvas->plot->y_name, LONGEST_Y_NAME),
             canvas->y.is_logarithmic ? " (logarithmic)" : "");
}

static const struct look *begin_look(struct text *svg, uint32_t entry) {
    const struct look *look = &looks[entry % COUNT_OF(looks)];
    text_add(svg, "<g fill=\"%s\" stroke=\"%s\">\n", look->colour, look->colour);
    return look;
}

static void add_bar(struct text *svg, double left, double top, double right, double bottom) {
    text_add(svg, "<path class=\"bar\" d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\"/>\n", left, top, right, bottom, left);
}

// An estimate of 0 has no place on a logarithmic axis, so only its interval is drawn.
static bool has_place(const struct canvas *canvas, const struct plot_point *point) {
    return !canvas->y.is_logarithmic || point->y > 0;
}

// The more runs there are, the fainter each is, so that their density shows.
static void add_line(const struct canvas *canvas, const struct series *series, const struct look *look) {
    const double runs = (double)canvas->plot->series.count / canvas->plot->legend.count;
    bool continues = false;
    text_add(canvas->svg, "<path class=\"line\" stroke-dasharray=\"%s\" stroke-opacity=\"%.2f\" d=\"", look->dashes,
             fmax(0.08, fmin(1, 1.6 / sqrt(runs))));
    FOR_EACH (point, &series->points) {
        if (has_place(canvas, point))
            text_add(canvas->svg, "%c%.1f %.1f", continues ? 'L' : 'M', x_of(canvas, point->x), y_of(canvas, point->y));
        continues = has_place(canvas, point);
    }
    text_add(canvas->svg, "\"/>\n");
}

static void add_estimate(const struct canvas *canvas, const struct plot_point *point, const struct look *look) {
    const double x = x_of(canvas, point->x);
    if (point->has_interval)
        text_add(canvas->svg, "<path class=\"interval\" d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/>\n", x - 3,
                 y_of(canvas, point->high), y_of(canvas, point->low));
    if (has_place(canvas, point))
        text_add(canvas->svg, "<path stroke=\"none\" d=\"M%.1f %.1f%s\"/>\n", x, y_of(canvas, point->y), look->marker);
}

static void add_series(const struct canvas *canvas, const struct series *series) {
    const enum plot_kind kind = canvas->plot->kind;
    const struct look *look = begin_look(canvas->svg, series->entry);
    if (kind != PLOT_HISTOGRAM)
        add_line(canvas, series, look);
    FOR_EACH (point, &series->points) {
        if (kind == PLOT_SWEEP)
            add_estimate(canvas, point, look);
        else if (kind == PLOT_HISTOGRAM && point->y > 0)
            add_bar(canvas->svg, x_of(canvas, point->x), fmin(BOTTOM - 2, y_of(canvas, point->y)),
                    x_of(canvas, point->x_end), BOTTOM);
    }
    text_add(canvas->svg, "</g>\n");
}

static void add_legend_entry(struct text *svg, const struct plot *plot, uint32_t entry) {
    const int32_t y = LEGEND_TOP + (int32_t)entry * LEGEND_ROW - 4;
    const struct look *look = begin_look(svg, entry);
    if (plot->kind == PLOT_HISTOGRAM)
        add_bar(svg, LEFT + 18, y - 6, LEFT + 32, y + 6);
    else
        text_add(svg, "<path class=\"line\" stroke-dasharray=\"%s\" d=\"M%d %dh32\"/>\n", look->dashes, LEFT, y);
    if (plot->kind == PLOT_SWEEP)
        text_add(svg, "<path stroke=\"none\" d=\"M%d %d%s\"/>\n", LEFT + 16, y, look->marker);
    text_add(svg, "</g>\n");
    add_label(svg, "legend", LEFT + 40, y + 4, plot->legend.items[entry]);
}

static void add_plot(struct text *svg, const struct plot *plot, uint32_t top) {
    const struct canvas canvas = {svg, plot, x_axis_of(svg->pool, plot, X_GAPS), y_axis_of(svg->pool, plot, Y_GAPS)};
    text_add(svg, "<g class=\"%s\" transform=\"translate(0 %u)\">\n", plot_kind_name(plot->kind), top);
    add_label(svg, "title", MARGIN, 32, plot->title);
    add_label(svg, "caption", MARGIN, 52, plot->caption);
    add_axes(&canvas);
    FOR_EACH (series, &plot->series)
        add_series(&canvas, series);
    for (uint32_t entry = 0; entry < plot->legend.count; entry++)
        add_legend_entry(svg, plot, entry);
    text_add(svg, "</g>\n");
}

const char *plots_svg(struct pool *pool, const plot_vector *plots) {
    struct text body = {.pool = pool};
    uint32_t height = 0;
    FOR_EACH (plot, plots) {
        add_plot(&body, plot, height);
        height += LEGEND_TOP + plot->legend.count * LEGEND_ROW;
    }
    return string_format(pool,
                         "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%u\" viewBox=\"0 0 %d %u\">\n"
                         "%s<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
                         WIDTH, height, WIDTH, height, style, text_string(&body));
}
