#include "base/rational.h"

#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>

__extension__ typedef __int128 wide_integer;

static wide_integer common_divisor(wide_integer a, wide_integer b) {
    while (b != 0) {
        const wide_integer rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

static bool reduce(wide_integer numerator, wide_integer denominator, struct rational *value) {
    const wide_integer divisor = denominator == 1 ? 1 : common_divisor(numerator, denominator);
    numerator /= divisor;
    denominator /= divisor;
    *value = (struct rational){(int64_t)numerator, (int64_t)denominator};
    return numerator > -INT64_MAX / 2 && numerator < INT64_MAX / 2 && denominator < INT64_MAX / 2;
}

struct rational rational_add(struct pool *pool, struct rational a, struct rational b) {
    const wide_integer whole = (wide_integer)a.numerator + b.numerator;
    if ((a.denominator | b.denominator) == 1 && whole > -INT64_MAX / 2 && whole < INT64_MAX / 2)
        return rational_whole((int64_t)whole);
    struct rational sum;
    if (!reduce((wide_integer)a.numerator * b.denominator + (wide_integer)b.numerator * a.denominator,
                (wide_integer)a.denominator * b.denominator, &sum))
        pool_fail(pool, FAULT_OVERFLOW, "an exact time needs more than 62 bits");
    return sum;
}

struct rational rational_subtract(struct pool *pool, struct rational a, struct rational b) {
    return rational_add(pool, a, (struct rational){-b.numerator, b.denominator});
}

int64_t rational_floor(struct rational value) {
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a denominator is positive
    return value.numerator / value.denominator - (value.numerator % value.denominator < 0);
}

int32_t rational_compare(struct rational a, struct rational b) {
    const wide_integer left = (wide_integer)a.numerator * b.denominator;
    const wide_integer right = (wide_integer)b.numerator * a.denominator;
    return (left > right) - (left < right);
}

const char *rational_text(struct pool *pool, struct rational value) {
    enum { PLAINEST_FRACTION = 1000, MOST_PLACES = 15 };
    if (value.denominator == 1)
        return string_format(pool, "%" PRId64, value.numerator);
    int64_t scale = 1;
    int places = 0;
    for (; scale % value.denominator && places < MOST_PLACES; places++)
        scale *= 10;
    const int64_t whole = value.numerator / value.denominator;
    if (value.denominator <= PLAINEST_FRACTION || scale % value.denominator || value.numerator < 0 ||
        whole >= INT64_MAX / scale)
        return string_format(pool, "%" PRId64 "/%" PRId64, value.numerator, value.denominator);
    return string_format(pool, "%" PRId64 ".%0*" PRId64, whole, places,
                         value.numerator % value.denominator * (scale / value.denominator));
}

struct rational rational_of(struct pool *pool, int64_t numerator, int64_t denominator) {
    struct rational value;
    if (!reduce(numerator, denominator, &value))
        pool_fail(pool, FAULT_OVERFLOW, "an exact time needs more than 64 bits");
    return value;
}

// Appends digits to `value`, multiplying `scale` by ten for each. False if there are none or too many.
static bool read_digits(const char **text, wide_integer *value, wide_integer *scale) {
    const char *start = *text;
    for (; isdigit((uint8_t)(*text)[0]) && *value < INT64_MAX && *scale < INT64_MAX; ++*text) {
        *value = *value * 10 + (**text - '0');
        *scale *= 10;
    }
    return *text != start;
}

bool rational_parse(const char *text, struct rational *value) {
    wide_integer numerator = 0;
    wide_integer denominator = 1;
    wide_integer unused[2] = {1, 1};
    bool valid = read_digits(&text, &numerator, &unused[0]);
    if (*text == '.') {
        text++;
        valid &= read_digits(&text, &numerator, &denominator);
    } else if (*text == '/') {
        text++;
        denominator = 0;
        valid &= read_digits(&text, &denominator, &unused[1]);
    }
    return valid && *text == '\0' && denominator > 0 && reduce(numerator, denominator, value);
}

struct window window_all(void) {
    return (struct window){.low = rational_whole(0), .high = rational_whole(0), .endless = true};
}

void window_start_at(struct window *window, struct rational low, bool open) {
    const int32_t order = rational_compare(low, window->low);
    if (order > 0 || (order == 0 && open)) {
        window->low = low;
        window->low_open = open;
    }
}

void window_end_at(struct window *window, struct rational high, bool open) {
    const int32_t order = window->endless ? -1 : rational_compare(high, window->high);
    if (order < 0 || (order == 0 && open)) {
        window->high = high;
        window->high_open = open;
        window->endless = false;
    }
}

bool window_is_empty(const struct window *window) {
    const int32_t order = window->endless ? -1 : rational_compare(window->low, window->high);
    return order > 0 || (order == 0 && (window->low_open || window->high_open));
}

bool window_contains(const struct window *window, struct rational value) {
    struct window point = *window;
    window_start_at(&point, value, false);
    window_end_at(&point, value, false);
    return !window_is_empty(&point);
}

static struct rational reciprocal(struct rational positive) {
    return (struct rational){positive.denominator, positive.numerator};
}

// Takes the first integer in the window; if there is none, the rest of the continued fraction is found in the
// reciprocal of the fractional parts.
static struct rational simplest(struct pool *pool, const struct window *window) {
    const struct rational whole = rational_whole(rational_floor(window->low));
    if (window_contains(window, whole))
        return whole;
    if (window_contains(window, rational_whole(whole.numerator + 1)))
        return rational_whole(whole.numerator + 1);
    const struct rational low = rational_subtract(pool, window->low, whole);
    const struct window inverse = {
        .low = reciprocal(rational_subtract(pool, window->high, whole)),
        .low_open = window->high_open,
        .high = low.numerator ? reciprocal(low) : low,
        .high_open = window->low_open,
        .endless = low.numerator == 0,
    };
    return rational_add(pool, whole, reciprocal(simplest(pool, &inverse)));
}

struct rational window_pick(struct pool *pool, const struct window *window) {
    return window->low_open ? simplest(pool, window) : window->low;
}
