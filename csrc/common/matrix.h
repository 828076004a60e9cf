/* The layout of an adjacency matrix of bits, which graph.py makes too. */
#ifndef COMMON_MATRIX_H
#define COMMON_MATRIX_H

#include <stddef.h>

/* The 64-bit words of a row. It is padded to whole blocks of 512 bits, the widest vector. */
static inline size_t matrix_row_words(size_t n) {
    return (n + 511) / 512 * 8;
}

#endif
