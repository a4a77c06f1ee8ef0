// The words that a copy cannot use as names.
#ifndef ZONESTEP_WRITE_WORDS_H
#define ZONESTEP_WRITE_WORDS_H

#include <stdbool.h>

bool is_identifier(const char *word);
bool is_identifier_character(char character);

// A keyword or a built-in name, in a model.
bool uppaal_reserves(const char *word);
bool tchecker_reserves(const char *word);

bool queries_reserve(const char *word);

#endif
