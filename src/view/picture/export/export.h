// Pictures for other programs.
#ifndef ZONESTEP_VIEW_PICTURE_EXPORT_EXPORT_H
#define ZONESTEP_VIEW_PICTURE_EXPORT_EXPORT_H

#include "sim/session.h"

// sequence_chart.c: the run as a sequence chart in SVG, below its explanation.
const char *export_svg(struct pool *pool, const struct session *session);

// automata.c: in SVG the chosen processes, or else all, or one for each template if they are many; in DOT all.
const char *export_picture(struct pool *pool, const struct session *session);
const char *export_dot(struct pool *pool, const struct session *session);

// zones.c: the zone graph. These raise for a graph that is not small.
const char *export_zones_svg(struct pool *pool, const struct session *session);
const char *export_zones_dot(struct pool *pool, const struct session *session);

#endif
