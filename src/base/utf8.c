#include "base/utf8.h"

#include <wchar.h>

#include <string.h>

uint32_t utf8_decode(const char *text, uint32_t *character) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)text[0];
    *character = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    const uint32_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t value = lead & (0x7FU >> length);
    for (uint32_t i = 1; i < length; i++) {
        if (!utf8_is_continuation(text[i]))
            return 0;
        value = value << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    *character = value;
    const bool surrogate = value >= 0xD800 && value < 0xE000;
    return value < smallest[length] || value > 0x10FFFF || surrogate ? 0 : length;
}

uint32_t utf8_encode(uint32_t character, char bytes[4]) {
    const uint32_t length = 1U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (uint32_t i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(length == 1 ? character : 0xFF00U >> length | character);
    return length;
}

uint32_t utf8_count(const char *text, size_t length) {
    uint32_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += !utf8_is_continuation(text[i]);
    return count;
}

void utf8_make_printable(char *text) {
    while (*text) {
        uint32_t character = 0;
        const uint32_t decoded = utf8_decode(text, &character);
        const uint32_t length = decoded ? decoded : 1;
        if (character == '\t' || character == '\n' || character == '\r')
            *text = ' ';
        else if (!decoded || character < 0x20 || (character >= 0x7F && character < 0xA0))
            memset(text, '?', length);
        text += length;
    }
}

uint32_t utf8_next_shown(const char **text, uint32_t *character) {
    const uint32_t length = utf8_decode(*text, character);
    *text += length ? length : 1;
    if (*character == '\t' || *character == '\n')
        *character = ' ';
    if (!length || *character < ' ' || (*character >= 0x7F && *character < 0xA0))
        *character = '?';
    const int width = *character < 0x7F ? 1 : wcwidth((wchar_t)*character);
    return width < 0 ? 1 : (uint32_t)width;
}

uint32_t text_width(const char *text) {
    uint32_t width = 0;
    for (uint32_t character = 0; *text;)
        width += utf8_next_shown(&text, &character);
    return width;
}
