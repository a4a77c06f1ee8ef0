#include "view/plots/files.h"

#include "io/output.h"
#include "view/plots/svg.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

// A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first.
static const char *csv_text(struct pool *pool, const char *text) {
    const char *next = string_tidy(pool, text, strlen(text));
    struct text cell = {.pool = pool};
    text_add(&cell, "\"%s", *next && strchr("=+-@", *next) ? "'" : "");
    for (; *next; next++)
        text_add(&cell, *next == '"' ? "\"%c" : "%c", *next);
    text_add(&cell, "\"");
    return text_string(&cell);
}

static void add_rows(struct text *csv, const struct plot *plot, const struct series *series) {
    const char *name = csv_text(csv->pool, plot->legend.items[series->entry]);
    const char *x_name = csv_text(csv->pool, plot->x_name);
    const char *run = series->run ? string_format(csv->pool, "%" PRIu64, series->run) : "";
    FOR_EACH (point, &series->points) {
        text_add(csv, "%s,%s,%s,%s,%.12g,", plot_kind_name(plot->kind), name, run, x_name, point->x);
        if (plot->kind == PLOT_HISTOGRAM)
            text_add(csv, "%.12g", point->x_end);
        text_add(csv, point->has_interval ? ",%.12g,%.12g,%.12g\n" : ",%.12g,,\n", point->y, point->low, point->high);
    }
}

// io/precious.c knows such a file by its first line.
static const char *plots_csv(struct pool *pool, const plot_vector *plots) {
    struct text csv = {.pool = pool};
    text_add(&csv, "plot,series,run,x_name,x,x_end,y,y_low,y_high\n");
    FOR_EACH (plot, plots)
        FOR_EACH (series, &plot->series)
            add_rows(&csv, plot, series);
    return text_string(&csv);
}

void plots_check_path(struct pool *pool, const char *path) {
    if (!has_extension(path, ".svg") && !has_extension(path, ".csv"))
        fail_at(pool, (struct span){0}, "end it with .svg or .csv", "'%s' is not a name for a plot", path);
}

void plots_write(struct pool *pool, const plot_vector *plots, const char *path) {
    plots_check_path(pool, path);
    const char *text = has_extension(path, ".svg") ? plots_svg(pool, plots) : plots_csv(pool, plots);
    output_write(pool, path, text, strlen(text));
}
