/* Doty-Humphrey's small fast chaotic generator, with the numbers that NumPy derives from it. */
#include "models/api.h"

uint64_t model_next_uint64(uint64_t *state) {
    uint64_t a = state[0], b = state[1], c = state[2], result = a + b + state[3]++;
    state[0] = b ^ b >> 11;
    state[1] = 9 * c;
    state[2] = (c << 24 | c >> 40) + result;
    return result;
}

/* The upper half of a draw waits in the last word, above a bit that marks it. */
uint32_t model_next_uint32(uint64_t *state) {
    uint64_t waiting = state[4], bits = waiting ? waiting >> 32 : model_next_uint64(state);
    state[4] = waiting ? 0 : bits | 1;
    return (uint32_t)bits;
}

double model_next_double(uint64_t *state) {
    return (double)(model_next_uint64(state) >> 11) * 0x1p-53;
}
