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

static inline const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at))
        at++;
    return at;
}

static inline const char *line_end(const char *at, const char *end) {
    const char *found = memchr(at, '\n', (size_t)(end - at));
    return found ? found : end;
}

/* The number that fills [at, end), with `point` or '.' as its decimal mark; otherwise NaN. */
static inline double parse_number(const char *at, const char *end, char point) {
    double sign = at < end && *at == '-' ? -1 : 1, value = 0, scale = 0;
    bool digits = false, fraction = false;
    for (at += at < end && (*at == '-' || *at == '+'); at < end; at++) {
        if (is_digit(*at)) {
            value = 10 * value + (*at - '0');
            scale -= fraction;
            digits = true;
        } else if (!fraction && (*at == '.' || *at == point)) {
            fraction = true;
        } else {
            break;
        }
    }
    if (digits && end - at > 1 && (*at | 32) == 'e') {
        double direction = *++at == '-' ? -1 : 1, exponent = 0;
        at += end - at > 1 && (*at == '-' || *at == '+');
        for (; at < end && is_digit(*at); at++)
            exponent = 10 * exponent + (*at - '0');
        scale += direction * exponent;
    }
    if (!digits || at != end)
        return NAN;
    return sign * (scale == 0  ? value
                   : scale < 0 ? value / pow(10, -scale)
                               : value * pow(10, scale));
}

#endif
