#include "script/pool.h"

#include <string.h>

enum { ALIGNMENT = 8, SMALLEST_BLOCK = 1 << 14, LARGEST_BLOCK = 1 << 22, SHORTEST_LIST = 4 };

void *hg_take(hg_pool *pool, size_t count, size_t size) {
    if ((double)count * (double)size + (double)pool->total > 1e6 * HG_POOL_MEGABYTES) {
        hg_abandon(pool->context, HG_LIMIT, "it takes more than %d MB to follow",
                   HG_POOL_MEGABYTES);
    }
    const size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    pool->total += bytes;
    if (bytes > pool->left || pool->next == NULL) {
        if (bytes > SMALLEST_BLOCK) {
            return hg_keep(pool->context, bytes, 1);
        }
        pool->left = SMALLEST_BLOCK + (pool->total < LARGEST_BLOCK ? pool->total : LARGEST_BLOCK);
        pool->next = hg_keep(pool->context, pool->left, 1);
    }
    pool->next += bytes;
    pool->left -= bytes;
    return pool->next - bytes;
}

void *hg_grown(hg_pool *pool, void *list, int count, size_t size) {
    if (list == NULL) {
        return hg_take(pool, SHORTEST_LIST, size);
    }
    if (count < SHORTEST_LIST || (count & (count - 1)) != 0) {
        return list;
    }
    return memcpy(hg_take(pool, 2 * (size_t)count, size), list, (size_t)count * size);
}

char *hg_take_text(hg_pool *pool, const char *text, size_t length) {
    return memcpy(hg_take(pool, length + 1, 1), text, length);
}

unsigned long long hg_hash(unsigned long long hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3ULL;
    }
    return hash;
}

static hg_entry *place_of(const hg_map *map, const char *name) {
    const size_t mask = (size_t)map->room - 1;
    size_t at = (size_t)(hg_hash(1, name, strlen(name)) % 1000003) & mask;
    while (map->entries[at].name != NULL && strcmp(map->entries[at].name, name) != 0) {
        at = (at + 1) & mask;
    }
    return &map->entries[at];
}

void *hg_map_get(const hg_map *map, const char *name) {
    return map->count > 0 ? place_of(map, name)->value : NULL;
}

void hg_map_set(hg_pool *pool, hg_map *map, const char *name, void *value) {
    if (2 * map->count >= map->room) {
        const hg_map old = *map;
        map->room = old.room > 0 ? 2 * old.room : 8;
        map->entries = HG_TAKE(pool, hg_entry, map->room);
        for (int i = 0; i < old.room; i++) {
            if (old.entries[i].name != NULL) {
                *place_of(map, old.entries[i].name) = old.entries[i];
            }
        }
    }
    hg_entry *const entry = place_of(map, name);
    map->count += entry->name == NULL;
    *entry = (hg_entry){name, value};
}
