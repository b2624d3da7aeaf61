/* Characters whose dots a job defines. */
#ifndef VIRTUAL_USER_GLYPHS_H
#define VIRTUAL_USER_GLYPHS_H

#include "virtual/state.h"

/* The job's own dots for a byte, if it has defined some and turned them on; else NULL. */
const struct bitmap *user_glyph(struct printer *printer, uint8_t byte);
command_handler run_define_glyphs, run_drop_glyph, run_copy_glyphs;

#endif
