#include "read/languages.h"

#include "base/text.h"
#include "read/uppaal/uppaal.h"

#include <string.h>

// The last is the one that a text is taken for if nothing else fits.
static const struct language languages[] = {
    {"UPPAAL", DIALECT_UPPAAL, NULL, uppaal_read_text},
};

const struct language *language_detect(struct pool *pool, const struct source *source) {
    if (source->text[strspn(source->text, " \t\n")] == '\0')
        fail_at(pool, (struct span){source, 0, 0}, "a model has at least one process", "the file is empty");
    const struct language *language = languages;
    while (language->recognise && !language->recognise(source->text))
        language++;
    return language;
}

const struct language *language_named(const char *name) {
    const struct language *language = languages;
    while (!string_equal(language->name, name))
        language++;
    return language;
}
