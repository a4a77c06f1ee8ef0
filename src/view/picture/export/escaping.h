// A user's text as nothing but text, on one line.
#ifndef ZONESTEP_VIEW_PICTURE_EXPORT_ESCAPING_H
#define ZONESTEP_VIEW_PICTURE_EXPORT_ESCAPING_H

#include "base/text.h"

const char *escape_for_xml(struct pool *pool, const char *text);

// For use between double quotes.
const char *escape_for_dot(struct pool *pool, const char *text);

#endif
