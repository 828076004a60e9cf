/* Numbers the distinct names of an edge list in order of appearance. */
#ifndef GRAPHS_NAMES_H
#define GRAPHS_NAMES_H

#include "graphs/text.h"
#include "ilskit.h"

/* A key is the name itself if that is an integer or fits in seven bytes, so that most look-ups
 * touch one cache line. Otherwise it is a hash, and the text must be compared. */
#define KEY_INTEGER ((uint64_t)1 << 62)
#define KEY_HASHED ((uint64_t)1 << 63)
/* JSON keeps an integer of so many digits exactly. A longer one counts as a text. */
enum { MOST_DIGITS = 15 };

typedef struct name {
    const char *text;
    int64_t length;
    uint64_t key;
    bool escaped; /* each of its quotes is written twice */
} name;

typedef struct name_slot {
    uint64_t key; /* 0 if free */
    int32_t vertex;
    int64_t start; /* in the table's text */
} name_slot;

typedef struct name_table {
    name_slot *slots;
    uint64_t mask, seed, used;
    /* Integers below `small` need no hashing: they index this, which holds their vertex plus 1. */
    int32_t *by_number;
    uint64_t small;
    int64_t count;
    char *text;
    int64_t size, room;
    bool integers;
} name_table;

static inline uint64_t name_key(name n, uint64_t seed) {
    uint64_t key = 0;
    int64_t i = 0;
    if (n.length <= MOST_DIGITS && (n.text[0] != '0' || n.length == 1))
        for (; i < n.length && is_digit(n.text[i]); i++)
            key = 10 * key + (uint64_t)(n.text[i] - '0');
    if (i == n.length)
        return key | KEY_INTEGER;
    int64_t bytes = 0;
    for (key = 0, i = 0; i < n.length; i += 1 + (n.escaped && n.text[i] == '"'), bytes++) {
        if (bytes && bytes % 7 == 0)
            key = ils_hash(key ^ seed);
        key ^= (uint64_t)(unsigned char)n.text[i] << 8 * (bytes % 7);
    }
    return bytes > 7 ? key | KEY_HASHED : key | (uint64_t)bytes << 56;
}

static inline name_slot *first_slot(const name_table *table, uint64_t key) {
    return &table->slots[ils_hash(key ^ table->seed) & table->mask];
}

static inline name_slot *next_slot(const name_table *table, name_slot *slot) {
    return &table->slots[(uint64_t)(slot - table->slots + 1) & table->mask];
}

static inline bool names_grow(name_table *table) {
    uint64_t old_size = table->slots ? table->mask + 1 : 0, size = old_size ? 2 * old_size : 1024;
    name_slot *old = table->slots, *slots = calloc(size, sizeof *slots);
    if (!slots)
        return false;
    table->slots = slots;
    table->mask = size - 1;
    for (uint64_t i = 0; i < old_size; i++)
        if (old[i].key) {
            name_slot *slot = first_slot(table, old[i].key);
            while (slot->key)
                slot = next_slot(table, slot);
            *slot = old[i];
        }
    free(old);
    return true;
}

/* Copies the name to the end of the text without keeping it yet. Returns its size there, or 0. */
static inline int64_t names_stage(name_table *table, name n) {
    if (table->size + n.length >= table->room) {
        int64_t room = 2 * (table->size + n.length) + 4096;
        char *text = realloc(table->text, (size_t)room);
        if (!text)
            return 0;
        table->text = text;
        table->room = room;
    }
    int64_t size = 0;
    for (int64_t i = 0; i < n.length; i += 1 + (n.escaped && n.text[i] == '"'))
        table->text[table->size + size++] = n.text[i];
    table->text[table->size + size++] = 0;
    return size;
}

static inline bool is_small(const name_table *table, uint64_t key) {
    return (key ^ KEY_INTEGER) < table->small;
}

static inline void names_prefetch(const name_table *table, uint64_t key) {
    if (is_small(table, key))
        __builtin_prefetch(&table->by_number[key ^ KEY_INTEGER]);
    else
        __builtin_prefetch(first_slot(table, key));
}

/* Makes the name a new vertex. Returns that, or -1 if memory runs out. */
static inline int32_t names_add(name_table *table, name n) {
    int64_t size = names_stage(table, n);
    table->integers &= (n.key & (KEY_INTEGER | KEY_HASHED)) == KEY_INTEGER;
    table->size += size;
    return size ? (int32_t)table->count++ : -1;
}

/* The name's vertex, or -1 if memory runs out. */
static inline int32_t names_intern(name_table *table, name n) {
    if (is_small(table, n.key)) {
        int32_t *entry = &table->by_number[n.key ^ KEY_INTEGER];
        return (*entry ? *entry : (*entry = names_add(table, n) + 1)) - 1;
    }
    bool hashed = n.key & KEY_HASHED;
    if ((table->used * 3 > table->mask * 2 && !names_grow(table)) ||
        (hashed && !names_stage(table, n)))
        return -1;
    name_slot *slot = first_slot(table, n.key);
    for (; slot->key; slot = next_slot(table, slot))
        if (slot->key == n.key &&
            (!hashed || !strcmp(table->text + slot->start, table->text + table->size)))
            return slot->vertex;
    table->used++;
    slot->key = n.key;
    slot->start = table->size;
    return slot->vertex = names_add(table, n);
}

#endif
