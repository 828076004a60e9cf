/* What the parsers share. None of it reads past `end` or depends on the locale. */
#ifndef GRAPHS_TEXT_H
#define GRAPHS_TEXT_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* For letters. It leaves digits, # and % as they are. */
static inline int lower_case(char c) {
    return c | ('a' - 'A');
}

static inline const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at))
        at++;
    return at;
}

static inline const char *line_end(const char *at, const char *end) {
    const char *found = memchr(at, '\n', (size_t)(end - at));
    return found ? found : end;
}

/* Whether exactly three digits start here, as after a mark between thousands. */
static inline bool is_group(const char *at, const char *end) {
    return end - at >= 3 && is_digit(at[0]) && is_digit(at[1]) && is_digit(at[2]) &&
           (end - at == 3 || !is_digit(at[3]));
}

/* The number that fills [at, end); otherwise NaN. `thousands` is the mark between groups of digits,
 * or 0. Unless it is that mark, `point` or '.' starts the fraction. */
static inline double parse_number(const char *at, const char *end, char point, char thousands) {
    bool unicode_minus = end - at > 3 && !memcmp(at, "\xe2\x88\x92", 3);
    double sign = unicode_minus || (at < end && *at == '-') ? -1 : 1, value = 0, scale = 0;
    bool digits = false, fraction = false;
    for (at += unicode_minus ? 3 : at < end && (*at == '-' || *at == '+'); at < end; at++) {
        if (is_digit(*at)) {
            value = 10 * value + (*at - '0');
            scale -= fraction;
            digits = true;
        } else if (thousands && *at == thousands) {
            if (value == 0 || fraction || !is_group(at + 1, end))
                break;
        } else if (!fraction && (*at == '.' || *at == point)) {
            fraction = true;
        } else {
            break;
        }
    }
    if (digits && end - at > 1 && lower_case(*at) == 'e') {
        double direction = *++at == '-' ? -1 : 1, exponent = 0;
        at += end - at > 1 && (*at == '-' || *at == '+');
        for (; at < end && is_digit(*at); at++)
            exponent = 10 * exponent + (*at - '0');
        scale += direction * exponent;
    }
    if (!digits || at != end)
        return NAN;
    if (scale == 0)
        return sign * value;
    return sign * (scale < 0 ? value / pow(10, -scale) : value * pow(10, scale));
}

#endif
