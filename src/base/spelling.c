#include "base/spelling.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 63, CASE_COST = 1, EDIT_COST = 4 };

static int32_t substitution_cost(char a, char b) {
    if (a == b)
        return 0;
    return tolower((uint8_t)a) == tolower((uint8_t)b) ? CASE_COST : EDIT_COST;
}

// Edit distance in which swapping two neighbours is one edit and a change of case is less than one.
static int32_t distance(const char *a, int32_t a_length, const char *b, int32_t b_length) {
    int32_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int32_t i = 0; i <= a_length; i++) {
        for (int32_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (i + j) * EDIT_COST;
                continue;
            }
            cost[i][j] = min32(min32(cost[i - 1][j], cost[i][j - 1]) + EDIT_COST,
                               cost[i - 1][j - 1] + substitution_cost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = min32(cost[i][j], cost[i - 2][j - 2] + EDIT_COST);
        }
    }
    return cost[a_length][b_length];
}

void spelling_offer(struct spelling *spelling, const char *candidate) {
    const size_t length = strlen(spelling->word);
    const size_t candidate_length = strlen(candidate);
    if (length > LONGEST_WORD || candidate_length > LONGEST_WORD)
        return;
    const uint32_t found = (uint32_t)distance(spelling->word, (int32_t)length, candidate, (int32_t)candidate_length);
    const size_t tolerated = (length + 1) / 3 * EDIT_COST + EDIT_COST - 1;
    if (found <= tolerated && (!spelling->best || found < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = found;
    }
}

const char *spelling_hint(struct pool *pool, const struct spelling *spelling, const char *otherwise) {
    return spelling->best ? string_format(pool, "did you mean '%s'?", spelling->best) : otherwise;
}
