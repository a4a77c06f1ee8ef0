// The commands that choose what the pictures show, and write them to files.
#include "io/output.h"
#include "shell/commands.h"
#include "sim/explaining.h"
#include "view/picture/atlas.h"
#include "view/picture/export/export.h"

#include <string.h>

// A name ends at a blank or a comma outside its brackets, as in "P(1, 2), Q".
static struct span take_name(struct call *call) {
    const char *text = call->rest.source->text + call->rest.offset;
    uint32_t length = 0;
    for (int32_t depth = 0; length < call->rest.length && (depth > 0 || !strchr(", \t", text[length])); length++)
        depth += (strchr("([", text[length]) != NULL) - (strchr(")]", text[length]) != NULL);
    const struct span name = {call->rest.source, call->rest.offset, length};
    const uint32_t taken = (uint32_t)min64(length + (int64_t)strspn(text + length, ", \t"), call->rest.length);
    call->rest.offset += taken;
    call->rest.length -= taken;
    return name;
}

// A process of the model that is called "all", or has a blank in its name, is still found.
static index_vector take_processes(struct call *call) {
    const struct network *network = call->session->network;
    const char *whole = span_text(call->pool, call->rest);
    const bool is_one = network_find_process(network, whole) != NONE;
    bool *is_chosen = NEW_ARRAY(call->pool, bool, network->processes.count);
    index_vector chosen = {0};
    if (!is_one && string_equal(whole, "all")) {
        for (uint32_t process = 0; process < network->processes.count; process++)
            PUSH(call->pool, &chosen, process);
        return chosen;
    }
    while (call_has_more(call)) {
        const uint32_t process = call_find_process(call, is_one ? call_take_rest(call) : take_name(call));
        if (!is_chosen[process])
            PUSH(call->pool, &chosen, process);
        is_chosen[process] = true;
    }
    return chosen;
}

void run_process(struct call *call) {
    struct viewport *viewport = &call->session->viewport;
    index_vector chosen = take_processes(call);
    if (chosen.count)
        UNSHARE(call->session->pool, &chosen);
    RELEASE(call->session->pool, &viewport->processes);
    viewport->processes = chosen;
    viewport->pan_x = viewport->pan_y = 0;
    report_view(call->shell, VIEW_AUTOMATON);
}

void run_zoom(struct call *call) {
    struct viewport *viewport = &call->session->viewport;
    const int32_t step = (int32_t)call_take_choice(call, (const char *[]){"out", "fit", "in"}, 3) - 1;
    call_end(call);
    viewport->zoom = step ? clamp32(viewport->zoom + step, LEAST_ZOOM, MOST_ZOOM) : 0;
    viewport->pan_x = viewport->pan_y = 0;
    report_view(call->shell, VIEW_AUTOMATON);
}

// Pans beyond the edge of the picture do not add up, so the first one back has an effect.
void run_pan(struct call *call) {
    struct viewport *viewport = &call->session->viewport;
    const uint32_t choice = call_take_choice(call, (const char *[]){"left", "right", "up", "down"}, 4);
    call_end(call);
    const struct pan_limits *limits = atlas_pan_limits(atlas_of(call->session));
    viewport->pan_x = clamp32(viewport->pan_x, limits->low.x, limits->high.x);
    viewport->pan_y = clamp32(viewport->pan_y, limits->low.y, limits->high.y);
    *(choice < 2 ? &viewport->pan_x : &viewport->pan_y) += choice % 2 ? 1 : -1;
    report_view(call->shell, VIEW_AUTOMATON);
}

static bool is_for_graphviz(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && (strcasecmp(extension, ".dot") == 0 || strcasecmp(extension, ".gv") == 0);
}

enum format { TEXT, SVG, PICTURE, DOT, ZONES, HISTOGRAM, CUMULATIVE, TRAJECTORIES };

static void export_drawing(struct call *call, enum format format, const char *path) {
    static const char *(*const writers[])(struct pool *, const struct session *) = {[TEXT] = session_listing,
                                                                                    [SVG] = export_svg,
                                                                                    [PICTURE] = export_picture,
                                                                                    [DOT] = export_dot,
                                                                                    [ZONES] = export_zones_svg};
    if (format == TEXT || format == ZONES)
        call_require_zones(call, format == TEXT ? "export text" : "export zones");
    const char *text =
        (format == ZONES && is_for_graphviz(path) ? export_zones_dot : writers[format])(call->pool, call->session);
    output_write(call->pool, path, text, strlen(text));
}

void run_export(struct call *call) {
    static const char *const names[] = {[TEXT] = "text",
                                        [SVG] = "svg",
                                        [PICTURE] = "picture",
                                        [DOT] = "dot",
                                        [ZONES] = "zones",
                                        [HISTOGRAM] = "histogram",
                                        [CUMULATIVE] = "cumulative",
                                        [TRAJECTORIES] = "trajectories"};
    static const enum plot_kind plots[] = {
        [HISTOGRAM] = PLOT_HISTOGRAM, [CUMULATIVE] = PLOT_CUMULATIVE, [TRAJECTORIES] = PLOT_TRAJECTORIES};
    const enum format format = call_take_choice(call, names, COUNT_OF(names));
    const char *path = call_take_output_path(call);
    if (format >= HISTOGRAM)
        export_plot(call, plots[format], path);
    else
        export_drawing(call, format, path);
    log_say(&call->session->log, STYLE_PLAIN, "wrote %s", path);
}
