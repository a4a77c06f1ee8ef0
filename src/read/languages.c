#include "read/languages.h"

#include "base/text.h"
#include "read/rabbit/rabbit.h"
#include "read/red/red.h"
#include "read/tchecker/tchecker.h"
#include "read/uppaal/uppaal.h"

#include <string.h>

// Each opening is a list of words and signs that may have blanks and comments between them. The last row is for a text
// that has none of the openings.
static const struct language languages[] = {
    {"UPPAAL", DIALECT_UPPAAL, "<", uppaal_read_xml},
    {"TChecker", DIALECT_TCHECKER, "system :", tchecker_read},
    {"RED", DIALECT_RED, "process count =", red_read},
    {"Rabbit", DIALECT_RABBIT, "MODULE", rabbit_read},
    {"Rabbit", DIALECT_RABBIT, "REACHABILITY CHECK", rabbit_read},
    {"UPPAAL", DIALECT_UPPAAL, "", uppaal_read_text},
};

// A line that starts with # is a comment to TChecker, and a definition to RED.
static const char *skip_blanks(const char *text) {
    for (;;) {
        text += strspn(text, " \t\n");
        const char *closing = string_starts_with(text, "/*") ? strstr(text + 2, "*/") : NULL;
        if (closing)
            text = closing + 2;
        else if (string_starts_with(text, "//") || text[0] == '#')
            text += strcspn(text, "\n");
        else
            return text;
    }
}

static bool opens_with(const char *text, const char *opening) {
    while (*opening) {
        const size_t length = strcspn(opening, " ");
        text = skip_blanks(text);
        if (strncmp(text, opening, length) != 0)
            return false;
        text += length;
        opening += length + (opening[length] == ' ');
    }
    return true;
}

const struct language *language_detect(struct pool *pool, const struct source *source) {
    if (skip_blanks(source->text)[0] == '\0')
        fail_at(pool, (struct span){source, 0, 0}, "a model has at least one process", "the file is empty");
    const struct language *language = languages;
    while (!opens_with(source->text, language->opening))
        language++;
    return language;
}

const struct language *language_named(const char *name) {
    const struct language *language = languages;
    while (!string_equal(language->name, name))
        language++;
    return language;
}
