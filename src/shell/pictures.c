// The commands that choose what the pictures show, and write them to files.
#include "io/output.h"
#include "shell/commands.h"
#include "sim/explaining.h"
#include "view/picture/export.h"

#include <string.h>

void run_process(struct call *call) {
    index_vector chosen = {0};
    while (call_has_more(call))
        PUSH(call->session->pool, &chosen, call_find_process(call, call_take_rest(call)));
    call->session->viewport.processes = chosen;
    report_view(call->shell, VIEW_AUTOMATON);
}

void run_zoom(struct call *call) {
    struct viewport *viewport = &call->session->viewport;
    const uint32_t choice = call_take_choice(call, (const char *[]){"out", "fit", "in"}, 3);
    call_end(call);
    viewport->zoom = choice == 1 ? 0 : viewport->zoom + (int32_t)choice - 1;
    report_view(call->shell, VIEW_AUTOMATON);
}

void run_pan(struct call *call) {
    struct viewport *viewport = &call->session->viewport;
    const uint32_t choice = call_take_choice(call, (const char *[]){"left", "right", "up", "down"}, 4);
    call_end(call);
    *(choice < 2 ? &viewport->pan_x : &viewport->pan_y) += choice % 2 ? 1 : -1;
    report_view(call->shell, VIEW_AUTOMATON);
}

void run_export(struct call *call) {
    static const char *const formats[] = {"text", "svg", "dot"};
    static const char *(*const writers[])(struct pool *, const struct session *) = {session_listing, export_svg,
                                                                                    export_dot};
    const uint32_t format = call_take_choice(call, formats, COUNT_OF(formats));
    const char *path = call_take_output_path(call);
    const char *text = writers[format](call->pool, call->session);
    output_write(call->pool, path, text, strlen(text));
    log_say(&call->session->log, STYLE_PLAIN, "wrote %s", path);
}
