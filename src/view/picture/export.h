// Pictures for other programs.
#ifndef ZONESTEP_VIEW_PICTURE_EXPORT_H
#define ZONESTEP_VIEW_PICTURE_EXPORT_H

#include "sim/session.h"

// The run as a sequence chart in SVG.
const char *export_svg(struct pool *pool, const struct session *session);

// The network in Graphviz's DOT, with the current locations filled.
const char *export_dot(struct pool *pool, const struct session *session);

#endif
