/* The pictures that a job has put in an Epson's memories, to print later. */
#ifndef FILTER_RAW_STORE_H
#define FILTER_RAW_STORE_H

#include <glib.h>

#include "filter/raw/bitmap.h"

enum {
    STORE_MAX_MIB = 8,
    STORE_MAX_PICTURES = 256,
};

enum memory {
    MEMORY_BUFFER, /* GS ( L: one plane for each colour, printed together */
    MEMORY_IMAGE,  /* GS * */
    MEMORY_RAM,    /* GS ( L, by key */
    MEMORY_FLASH,  /* GS ( L, by key */
    MEMORY_LOGOS,  /* FS q, by number */
};

struct stored {
    enum memory memory;
    unsigned key;
    struct bitmap bitmap; /* whose planes the store owns */
};

/* Starts zeroed. */
struct store {
    struct stored pictures[STORE_MAX_PICTURES];
    unsigned count;
};

/* Keeps a copy of a bitmap of rows or columns, in place of any with that key.
 * False if there is no room. */
bool store_put(struct store *store, enum memory memory, unsigned key, const struct bitmap *bitmap);

/* NULL if there is none. Valid until the store changes. */
const struct bitmap *store_get(const struct store *store, enum memory memory, unsigned key);

void store_delete(struct store *store, enum memory memory, unsigned key);

void store_empty(struct store *store, enum memory memory);

void store_free(struct store *store);

#endif
