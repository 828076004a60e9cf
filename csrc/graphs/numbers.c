#include "graphs/api.h"
#include "graphs/text.h"

void numbers_read(const char *text, int64_t size, double *values, int32_t *lengths,
                  number_scan *scan) {
    *scan = (number_scan){.fault = -1};
    for (int64_t start = 0; start < size; scan->lines++) {
        const char *end = line_end(text + start, text + size), *at = skip_blanks(text + start, end);
        int32_t length = at < end && (*at == '%' || *at == '#') ? -1 : 0;
        for (; length >= 0 && at < end && length < INT32_MAX; at = skip_blanks(at, end)) {
            const char *word = at;
            while (at < end && !is_blank(*at))
                at++;
            double value = parse_number(word, at, '.', 0);
            if (!isfinite(value)) {
                scan->fault = word - text;
                return;
            }
            if (values)
                values[scan->count] = value;
            scan->count++;
            length++;
        }
        if (values)
            lengths[scan->lines] = length;
        start = end - text + 1;
    }
}
