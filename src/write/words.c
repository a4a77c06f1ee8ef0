#include "write/words.h"

#include "read/elaborate/elaborate.h"
#include "read/syntax/parser.h"

static bool is_among(const char *word, const char *words) {
    return token_is_among(&(struct token){.text = word}, words);
}

bool is_identifier_character(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9') || character == '_';
}

bool is_identifier(const char *word) {
    const char *end = word;
    while (is_identifier_character(*end) || (end > word && (*end == '$' || *end == '#')))
        end++;
    return end > word && !*end && (word[0] < '0' || word[0] > '9');
}

bool uppaal_reserves(const char *word) {
    return is_built_in(word) ||
           is_among(word, "IO abs after_update and assert assign before_update bool branchpoint broadcast chan clock "
                          "commit const default do double dynamic else exists exit false for forall gantt guard hybrid "
                          "if import imply init int location meta not or priority probability process progress query "
                          "return scalar select spawn state string struct sum sync system trans true typedef urgent "
                          "void while xor INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX UINT16_MAX INT32_MIN "
                          "INT32_MAX int8_t uint8_t int16_t uint16_t int32_t");
}

bool tchecker_reserves(const char *word) {
    return is_among(word, "clock do edge else end event if int local location nop process sync system then while");
}

bool queries_reserve(const char *word) {
    return is_among(word, "AF AG EF EG FALSE Pmax Pr TRUE X and bounds control deadlock exists false forall foreach "
                          "imply inf not numOf or sat simulate simulation strategy sum sup true under");
}
