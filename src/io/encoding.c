#include "io/encoding.h"

#include "base/text.h"
#include "base/utf8.h"

#include <iconv.h>
#include <string.h>

struct byte_order_mark {
    const char *bytes;
    size_t length;
    const char *encoding;
};

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
static const struct byte_order_mark marks[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
};

static bool is_utf8(const char *bytes, size_t length) {
    uint32_t character = 0;
    for (size_t at = 0, step = 0; at < length; at += step) {
        step = utf8_decode(bytes + at, &character);
        if (!step)
            return false;
    }
    return true;
}

// Returns NULL for UTF-8. Every language read starts with an ASCII character, which betrays unmarked UTF-16.
static const char *detect(const char *bytes, size_t length) {
    for (uint32_t i = 0; i < COUNT_OF(marks); i++)
        if (length >= marks[i].length && memcmp(bytes, marks[i].bytes, marks[i].length) == 0)
            return marks[i].encoding;
    if (length >= 2 && length % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0))
        return bytes[0] ? "UTF-16LE" : "UTF-16BE";
    return is_utf8(bytes, length) ? NULL : "CP1252";
}

static char *convert(struct pool *pool, const char *encoding, char *bytes, size_t *length) {
    size_t left = *length;
    size_t room = 3 * left;
    char *converted = pool_take(pool, room + 1);
    char *end = converted;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    iconv(converter, &bytes, &left, &end, &room);
    iconv_close(converter);
    if (left > 0)
        return NULL;
    *length = (size_t)(end - converted);
    *end = '\0';
    return converted;
}

// Line ends become "\n", and no-break spaces, as pasted from a page, become blanks.
static size_t unify_white_space(char *text, size_t length) {
    size_t kept = 0;
    for (size_t at = 0; at < length; at++) {
        if (text[at] == '\xC2' && text[at + 1] == '\xA0')
            text[++at] = ' ';
        if (text[at] != '\r')
            text[kept++] = text[at];
        else if (text[at + 1] != '\n')
            text[kept++] = '\n';
    }
    text[kept] = '\0';
    return kept;
}

const struct source *encoding_decode(struct pool *pool, const char *name, char *bytes, size_t length) {
    const char *encoding = detect(bytes, length);
    char *text = encoding ? convert(pool, encoding, bytes, &length) : bytes;
    if (!text && string_equal(encoding, "CP1252")) // five of its bytes are unassigned
        text = convert(pool, "ISO-8859-1", bytes, &length);
    if (!text)
        pool_fail(pool, FAULT_INPUT, "'%s' looks like %s but is damaged or cut short; save it as UTF-8", name,
                  encoding);
    while (string_starts_with(text, "\xEF\xBB\xBF")) {
        text += 3;
        length -= 3;
    }
    length = unify_white_space(text, length);
    if (length > 0 && text[length - 1] == '\x1A') // the end-of-file mark of DOS
        text[--length] = '\0';
    struct source *source = NEW(pool, struct source);
    *source = (struct source){string_copy(pool, name, strlen(name)), text, (uint32_t)length, NULL, NULL};
    if (strlen(text) != length)
        fail_at(pool, (struct span){source, (uint32_t)strlen(text), 0}, "only text files can be read",
                "the file contains a NUL byte");
    return source;
}
