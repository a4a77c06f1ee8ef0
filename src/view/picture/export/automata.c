// The automata of a session as a poster.
#include "view/picture/atlas.h"
#include "view/picture/export/export.h"
#include "view/picture/export/poster.h"

enum { MOST_UNCHOSEN = 8 };

static struct panel *add_panel(struct pool *pool, struct poster *poster, const struct session *session,
                               struct figure *figures, uint32_t process) {
    struct atlas *atlas = atlas_of(session);
    const char *name = session->network->processes.items[process].name;
    const struct diagram *diagram = atlas_diagram(atlas, process);
    struct figure *figure = &figures[atlas_template(atlas, process)];
    if (!figure->diagram)
        *figure = (can_be_drawn(diagram) ? figure_of : figure_without_layout)(pool, diagram);
    const struct lighting lighting = lighting_of(pool, session, diagram, process);
    PUSH(pool, &poster->panels,
         (struct panel){name, *figure, NEW_ARRAY(pool, enum emphasis, diagram->nodes.count), .arcs = lighting.arcs});
    LAST(&poster->panels).emphases[lighting.current] = EMPHASIS_CURRENT;
    return &LAST(&poster->panels);
}

// Without any chosen, a panel stands for all processes of its template if `by_template`.
static struct poster poster_of(struct pool *pool, const struct session *session, index_vector chosen,
                               bool by_template) {
    const uint32_t count = session->network->processes.count;
    struct atlas *atlas = atlas_of(session);
    struct figure *figures = NEW_ARRAY(pool, struct figure, count); // by template
    uint32_t *instances = NEW_ARRAY(pool, uint32_t, count);
    struct poster poster = {0};
    FOR_EACH (process, &chosen)
        add_panel(pool, &poster, session, figures, *process);
    for (uint32_t process = 0; chosen.count == 0 && by_template && process < count; process++)
        instances[atlas_template(atlas, process)]++;
    for (uint32_t process = 0; chosen.count == 0 && process < count; process++) {
        const uint32_t template = atlas_template(atlas, process);
        if (by_template && figures[template].diagram)
            continue;
        struct panel *panel = add_panel(pool, &poster, session, figures, process);
        if (instances[template] > 1)
            panel->title = string_format(pool, "%s, one of %u", panel->title, instances[template]);
    }
    poster_arrange(&poster);
    return poster;
}

const char *export_picture(struct pool *pool, const struct session *session) {
    const struct poster poster =
        poster_of(pool, session, session->viewport.processes, session->network->processes.count > MOST_UNCHOSEN);
    FOR_EACH (panel, &poster.panels)
        if (!panel->figure.is_laid_out)
            fail_at(pool, (struct span){0}, "choose others with 'process', or use 'export dot'",
                    "'%s' is too large to draw: the limits are %d locations and %d edges", panel->title,
                    MOST_DRAWN_NODES, MOST_DRAWN_ARCS);
    return poster_svg(pool, &poster);
}

const char *export_dot(struct pool *pool, const struct session *session) {
    const struct poster poster = poster_of(pool, session, (index_vector){0}, false);
    return poster_dot(pool, &poster);
}
