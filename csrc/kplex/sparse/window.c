#include "kplex/sparse/window.h"

#include <string.h>

bool window_init(window *self) {
    size_t n = (size_t)self->graph->n;
    self->slots = calloc(n, sizeof *self->slots);
    self->members = calloc(n, sizeof *self->members);
    self->region = calloc(MAX_WINDOW, sizeof *self->region);
    return self->slots && self->members && self->region;
}

static void close_window(window *self) {
    if (self->plex)
        self->kernel->destroy(self->plex);
    free((void *)self->matrix.rows);
    free(self->vertices);
    self->plex = NULL;
    self->matrix.rows = NULL;
    self->vertices = NULL;
    self->size = 0;
}

void window_free(window *self) {
    close_window(self);
    free(self->slots);
    free(self->members);
    free(self->region);
}

static int ascending(const void *a, const void *b) {
    return *(const int32_t *)a - *(const int32_t *)b;
}

/* Replaces the kernel by an empty one on the region and the solution together. */
static bool rebuild(window *self, const int32_t *solution, int32_t size, uint64_t *work) {
    int32_t *vertices = malloc(((size_t)self->region_size + (size_t)size + 1) * sizeof *vertices);
    if (!vertices)
        return false;
    int32_t count = 0;
    for (int32_t i = -size; i < self->region_size; i++) {
        int32_t v = i < 0 ? solution[size + i] : self->region[i];
        if (!self->slots[v]++)
            vertices[count++] = v;
    }
    for (int32_t i = 0; i < count; i++)
        self->slots[vertices[i]] = 0;
    qsort(vertices, (size_t)count, sizeof *vertices, ascending);
    bit_matrix matrix = sparse_matrix(self->graph, vertices, count, self->slots, work);
    int32_t k = self->k < count ? self->k : count;
    plex *fresh = matrix.rows ? self->kernel->create(matrix, k, self->context) : NULL;
    if (!fresh) {
        free((void *)matrix.rows);
        free(vertices);
        return false;
    }
    close_window(self);
    self->vertices = vertices;
    self->size = count;
    self->matrix = matrix;
    self->plex = fresh;
    return true;
}

static bool try_assign(window *self, const int32_t *solution, int32_t size) {
    if (!self->plex)
        return false;
    for (int32_t i = 0; i < size; i++) {
        const int32_t *at =
            bsearch(&solution[i], self->vertices, (size_t)self->size, sizeof *solution, ascending);
        if (!at)
            return false;
        self->members[i] = (int32_t)(at - self->vertices);
    }
    self->kernel->assign(self->plex, self->members, size);
    return true;
}

static void widen(window *self, const int32_t *solution, int32_t size, uint64_t *work) {
    if (size <= MAX_WINDOW && rebuild(self, solution, size, work) &&
        try_assign(self, solution, size))
        return;
    close_window(self);
    memcpy(self->members, solution, (size_t)size * sizeof *solution);
    self->held = size;
}

void window_open(window *self, const int32_t *region, int32_t region_size, const int32_t *solution,
                 int32_t size, uint64_t *work) {
    memcpy(self->region, region, (size_t)region_size * sizeof *region);
    self->region_size = region_size;
    if (size)
        widen(self, solution, size, work);
    else if (rebuild(self, NULL, 0, work))
        self->kernel->peel(self->plex);
}

void window_assign(window *self, const int32_t *solution, int32_t size, uint64_t *work) {
    if (!try_assign(self, solution, size))
        widen(self, solution, size, work);
}

int32_t window_members(window *self) {
    if (!self->plex)
        return self->held;
    int32_t size = self->kernel->members(self->plex, self->members);
    for (int32_t i = 0; i < size; i++)
        self->members[i] = self->vertices[self->members[i]];
    return size;
}
