/* Zeroed memory for many small things that last as long as the context. Unlike scratch memory, it
 * outlives the hg_protect in which it was taken. */
#ifndef HG_SCRIPT_POOL_H
#define HG_SCRIPT_POOL_H

#include "base/context.h"

enum { HG_POOL_MEGABYTES = 1000 };

/* Start with the context and zeros. */
typedef struct {
    hg_context *context;
    char *next;
    size_t left;
    size_t total;
} hg_pool;

/* Past the limit it abandons the work. */
void *hg_take(hg_pool *pool, size_t count, size_t size);

/* The list, or a longer copy of it, with room for one more than its count. It must have been made
 * by this function alone, from NULL. */
void *hg_grown(hg_pool *pool, void *list, int count, size_t size);

/* The first length bytes, and a 0. */
char *hg_take_text(hg_pool *pool, const char *text, size_t length);

#define HG_TAKE(pool, type, count) ((type *)hg_take(pool, (size_t)(count), sizeof(type)))

/* Appends to such a list. */
#define HG_APPEND(pool, list, count, item)                                                         \
    do {                                                                                           \
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): items may be pointers */                    \
        (list) = hg_grown(pool, (void *)(list), count, sizeof((list)[0]));                         \
        (list)[count] = (item);                                                                    \
        (count)++;                                                                                 \
    } while (0)

typedef struct {
    const char *name; /* NULL in an empty place */
    void *value;
} hg_entry;

/* Pointers by name. Start with zeros. The names are not copied. */
typedef struct {
    hg_entry *entries;
    int count;
    int room;
} hg_map;

/* NULL if there is none. */
void *hg_map_get(const hg_map *map, const char *name);
void hg_map_set(hg_pool *pool, hg_map *map, const char *name, void *value);

/* Continues a hash over some bytes, by Fowler, Noll and Vo's rule. */
unsigned long long hg_hash(unsigned long long hash, const void *bytes, size_t count);

#endif
