// UTF-8, the encoding of all text inside the program.
#ifndef ZONESTEP_BASE_UTF8_H
#define ZONESTEP_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool utf8_is_continuation(char byte) {
    return ((uint8_t)byte & 0xC0) == 0x80;
}

// Decodes the first character of a NUL-terminated text and returns its length in bytes, or 0 if it is malformed.
uint32_t utf8_decode(const char *text, uint32_t *character);

// Returns the number of bytes written.
uint32_t utf8_encode(uint32_t character, char bytes[4]);

// The number of characters in the first `length` bytes.
uint32_t utf8_count(const char *text, size_t length);

// Overwrites white space with blanks, and other control characters and malformed bytes with '?'. Keeps the length.
void utf8_make_printable(char *text);

// Passes one character, gives what may be shown for it, and returns the columns that it takes.
uint32_t utf8_next_shown(const char **text, uint32_t *character);

uint32_t text_width(const char *text); // in columns

#endif
