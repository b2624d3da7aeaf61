#include "filter/raw/store.h"

static size_t size_of(const struct bitmap *bitmap)
{
    return bitmap_plane_size(bitmap) * (!!bitmap->black + !!bitmap->red);
}

static void delete_at(struct store *store, unsigned index)
{
    g_free((void *)store->pictures[index].bitmap.black);
    g_free((void *)store->pictures[index].bitmap.red);
    store->pictures[index] = store->pictures[--store->count];
}

/* `count` if there is none. */
static unsigned index_of(const struct store *store, enum memory memory, unsigned key)
{
    unsigned index = 0;

    while (index < store->count &&
           (store->pictures[index].memory != memory || store->pictures[index].key != key))
        index++;
    return index;
}

bool store_put(struct store *store, enum memory memory, unsigned key, const struct bitmap *bitmap)
{
    struct stored stored = {memory, key, *bitmap};
    size_t size = size_of(bitmap);

    store_delete(store, memory, key);
    for (unsigned i = 0; i < store->count; i++)
        size += size_of(&store->pictures[i].bitmap);
    if (store->count == STORE_MAX_PICTURES || size > STORE_MAX_MIB << 20)
        return false;
    stored.bitmap.black = g_memdup2(bitmap->black, bitmap_plane_size(bitmap));
    stored.bitmap.red = g_memdup2(bitmap->red, bitmap_plane_size(bitmap));
    store->pictures[store->count++] = stored;
    return true;
}

const struct bitmap *store_get(const struct store *store, enum memory memory, unsigned key)
{
    unsigned index = index_of(store, memory, key);

    return index < store->count ? &store->pictures[index].bitmap : NULL;
}

void store_delete(struct store *store, enum memory memory, unsigned key)
{
    unsigned index = index_of(store, memory, key);

    if (index < store->count)
        delete_at(store, index);
}

void store_empty(struct store *store, enum memory memory)
{
    for (unsigned i = store->count; i-- > 0;)
        if (store->pictures[i].memory == memory)
            delete_at(store, i);
}

void store_free(struct store *store)
{
    while (store->count > 0)
        delete_at(store, 0);
}
