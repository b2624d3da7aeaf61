#include "virtual/store.h"

enum { NUMBER_BITS = 16 };

static void *key_of(enum store store, unsigned number)
{
    return GUINT_TO_POINTER(store << NUMBER_BITS | number); /* NOLINT(performance-no-int-to-ptr) */
}

static void free_picture(void *picture)
{
    bitmap_clear(picture);
    g_free(picture);
}

GHashTable *store_new(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, free_picture);
}

struct bitmap *store_add(struct printer *printer, enum store store, unsigned number,
                         struct cell size)
{
    struct bitmap *picture = g_new0(struct bitmap, 1);

    picture->width = size.width;
    picture->rows = size.height;
    g_hash_table_insert(printer->stored, key_of(store, number), picture);
    return picture;
}

const struct bitmap *store_find(const struct printer *printer, enum store store, unsigned number)
{
    return g_hash_table_lookup(printer->stored, key_of(store, number));
}

void store_remove(struct printer *printer, enum store store, unsigned number)
{
    g_hash_table_remove(printer->stored, key_of(store, number));
}

static gboolean is_in_store(void *key, void *picture, void *store)
{
    (void)picture;
    return GPOINTER_TO_UINT(key) >> NUMBER_BITS == *(enum store *)store;
}

void store_empty(struct printer *printer, enum store store)
{
    g_hash_table_foreach_remove(printer->stored, is_in_store, &store);
}
