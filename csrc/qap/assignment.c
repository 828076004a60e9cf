#include "qap/assignment.h"

#include "qap/lanes.h"

/* Up to this size, all deltas take a few milliseconds. */
enum { QUICK_SIZE = 256 };

bool assignment_init(assignment *a, int32_t size, const double *flows, const double *distances) {
    size_t n = (size_t)size;
    *a = (assignment){.n = n, .flows = flows, .distances = distances, .symmetric = true};
    a->places = calloc(n, sizeof *a->places);
    a->placed = calloc(4 * n * n + 2 * n, sizeof *a->placed);
    if (!a->places || !a->placed)
        return false;
    a->placed_back = a->placed + n * n;
    a->flows_back = a->placed + 2 * n * n;
    a->deltas = a->placed + 3 * n * n;
    a->scratch = a->placed + 4 * n * n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            a->flows_back[i * n + j] = flows[j * n + i];
            a->symmetric &= flows[i * n + j] == flows[j * n + i] &&
                            distances[i * n + j] == distances[j * n + i];
        }
    return true;
}

void assignment_free(assignment *a) {
    free(a->places);
    free(a->placed);
}

static uint64_t hash_of(const assignment *a, size_t i) {
    return ils_hash(i * a->n + (size_t)a->places[i]);
}

/* The change in the terms from r and s to every other facility. */
static INLINED double row_change(const double *flows, const double *placed, size_t n, size_t r,
                                 size_t s) {
    const double *fr = flows + r * n, *fs = flows + s * n, *dr = placed + r * n,
                 *ds = placed + s * n;
    lanes sums = {0};
    size_t k = 0;
    for (; k + LANES <= n; k += LANES)
        sums += (LANES_AT(fr + k) - LANES_AT(fs + k)) * (LANES_AT(ds + k) - LANES_AT(dr + k));
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; k < n; k++)
        sum += (fr[k] - fs[k]) * (ds[k] - dr[k]);
    return sum - (fr[r] - fs[r]) * (ds[r] - dr[r]) - (fr[s] - fs[s]) * (ds[s] - dr[s]);
}

static INLINED void compute_delta(assignment *a, size_t i, size_t j) {
    size_t n = a->n, r = i < j ? i : j, s = i < j ? j : i;
    const double *f = a->flows, *d = a->placed;
    double out = row_change(f, d, n, r, s);
    double in = a->symmetric ? out : row_change(a->flows_back, a->placed_back, n, r, s);
    a->deltas[r * n + s] = out + in +
                           (f[r * n + r] - f[s * n + s]) * (d[s * n + s] - d[r * n + r]) +
                           (f[r * n + s] - f[s * n + r]) * (d[s * n + r] - d[r * n + s]);
}

static CLONED void refresh(assignment *a, ils_context *context) {
    size_t n = a->n;
    a->cost = 0;
    a->hash = 0;
    for (size_t i = 0; i < n; i++) {
        a->hash ^= hash_of(a, i);
        for (size_t j = 0; j < n; j++) {
            double distance = a->distances[(size_t)a->places[i] * n + (size_t)a->places[j]];
            a->placed[i * n + j] = a->placed_back[j * n + i] = distance;
            a->cost += a->flows[i * n + j] * distance;
        }
    }
    a->stale = false;
    for (size_t i = 0; i < n && !a->stale; i++) {
        for (size_t j = i + 1; j < n; j++)
            compute_delta(a, i, j);
        a->stale = n > QUICK_SIZE && context->stopped(context);
    }
}

static INLINED void exchange(double *x, double *y) {
    double kept = *x;
    *x = *y;
    *y = kept;
}

static INLINED void swap_rows_and_columns(double *matrix, size_t n, size_t r, size_t s) {
    for (size_t k = 0; k < n; k++)
        exchange(&matrix[r * n + k], &matrix[s * n + k]);
    for (size_t k = 0; k < n; k++)
        exchange(&matrix[k * n + r], &matrix[k * n + s]);
}

/* After r and s have swapped, a swap of two others changes by one product for each direction. */
static INLINED void shift_deltas(assignment *a, const double *flows, const double *placed, size_t r,
                                 size_t s, double factor) {
    size_t n = a->n;
    double *x = a->scratch, *y = a->scratch + n;
    for (size_t k = 0; k < n; k++) {
        x[k] = factor * (flows[r * n + k] - flows[s * n + k]);
        y[k] = placed[s * n + k] - placed[r * n + k];
    }
    for (size_t i = 0; i < n; i++) {
        double *row = a->deltas + i * n, xi = x[i], yi = y[i];
        size_t j = i + 1;
        for (; j + LANES <= n; j += LANES)
            *(lanes *)(row + j) += (xi - LANES_AT(x + j)) * (yi - LANES_AT(y + j));
        for (; j < n; j++)
            row[j] += (xi - x[j]) * (yi - y[j]);
    }
}

static CLONED void swap(assignment *a, size_t r, size_t s) {
    size_t n = a->n;
    int32_t place = a->places[r];
    a->cost += a->deltas[r * n + s];
    a->hash ^= hash_of(a, r) ^ hash_of(a, s);
    a->places[r] = a->places[s];
    a->places[s] = place;
    a->hash ^= hash_of(a, r) ^ hash_of(a, s);
    swap_rows_and_columns(a->placed, n, r, s);
    shift_deltas(a, a->flows, a->placed, r, s, a->symmetric ? 2 : 1);
    if (!a->symmetric) {
        swap_rows_and_columns(a->placed_back, n, r, s);
        shift_deltas(a, a->flows_back, a->placed_back, r, s, 1);
    }
    for (size_t k = 0; k < n; k++) {
        if (k != r)
            compute_delta(a, r, k);
        if (k != r && k != s)
            compute_delta(a, s, k);
    }
}

void assignment_refresh(assignment *a, ils_context *context) {
    refresh(a, context);
}

void assignment_swap(assignment *a, size_t r, size_t s) {
    swap(a, r, s);
}
