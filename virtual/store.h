/* Pictures that the printer keeps under a number: logos, and the characters that jobs define. */
#ifndef VIRTUAL_STORE_H
#define VIRTUAL_STORE_H

#include "virtual/state.h"

/* Those from FIRST_RAM_STORE on are lost at a reset. */
enum store {
    FLASH_LOGOS,
    FLASH_GRAPHICS, /* Epson's, under two key bytes */
    RAM_LOGOS,
    RAM_GRAPHICS,
    STANDARD_GLYPHS,
    COMPRESSED_GLYPHS,
    SLIP_GLYPHS,
    KANJI_GLYPHS,
    STORE_COUNT,
    FIRST_RAM_STORE = RAM_LOGOS,
};

GHashTable *store_new(void);
/* Returns a blank picture of that size, which replaces any of that number. */
struct bitmap *store_add(struct printer *printer, enum store store, unsigned number,
                         struct cell size);
/* NULL if there is none. */
const struct bitmap *store_find(const struct printer *printer, enum store store, unsigned number);
void store_remove(struct printer *printer, enum store store, unsigned number);
void store_empty(struct printer *printer, enum store store);

#endif
