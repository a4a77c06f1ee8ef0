#include "sim/counted.h"

#include <inttypes.h>
#include <string.h>

const char *counted_for(struct pool *pool, bool is_person, uint64_t count, const char *noun) {
    const int last = (int)strlen(noun) - 1;
    if (is_person && count == 1)
        return string_format(pool, "1 %s", noun);
    if (noun[last] == 'y')
        return string_format(pool, "%" PRIu64 " %.*sies", count, last, noun);
    return string_format(pool, "%" PRIu64 " %s%s", count, noun, noun[last] == 's' ? "es" : "s");
}

const char *counted(struct pool *pool, uint64_t count, const char *noun) {
    return counted_for(pool, true, count, noun);
}
