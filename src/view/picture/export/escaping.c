#include "view/picture/export/escaping.h"

#include <string.h>

// U+FFFE and U+FFFF are valid UTF-8 but no characters of XML.
static bool is_noncharacter(const char *text) {
    return string_starts_with(text, "\xEF\xBF\xBE") || string_starts_with(text, "\xEF\xBF\xBF");
}

static const char *escape(struct pool *pool, const char *text, const char *special, const char *const *replacements) {
    struct text result = {.pool = pool};
    for (const char *next = string_tidy(pool, text, strlen(text)); *next; next++) {
        const char *found = strchr(special, *next);
        if (found) {
            text_add(&result, "%s", replacements[found - special]);
        } else if (is_noncharacter(next)) {
            text_add(&result, "?");
            next += 2;
        } else {
            text_add_bytes(&result, next, 1);
        }
    }
    return text_string(&result);
}

const char *escape_for_xml(struct pool *pool, const char *text) {
    return escape(pool, text, "<>&\"'", (const char *[]){"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"});
}

// Graphviz reads entities even in a quoted string.
const char *escape_for_dot(struct pool *pool, const char *text) {
    return escape(pool, text, "&\"\\", (const char *[]){"&amp;", "\\\"", "\\\\"});
}
