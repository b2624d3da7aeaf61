/* The paper in each station: where it stands, its inks, and handing it over. */
#ifndef VIRTUAL_TRACK_H
#define VIRTUAL_TRACK_H

#include "virtual/state.h"

unsigned head_row(struct printer *printer);
/* True if `rows` more fit within the length limit; objects once otherwise. */
bool paper_has_room(struct printer *printer, unsigned rows);
void paper_advance(struct printer *printer, unsigned half_rows);
/* Inks one dot, `half_row` below the top of the head. */
void paper_mark(struct printer *printer, unsigned x, unsigned half_row, enum ink ink);
/* A form that has had a page printed on it is ejected; any other is let go. */
void paper_select(struct printer *printer, enum escpos_station station);
/* Ends the receipt `rows` from its start; later rows begin the next one. */
void paper_cut(struct printer *printer, unsigned rows);
void paper_tear_off(struct printer *printer);
void give_back_form(struct printer *printer, bool ejected);
/* Hands over the side that is done. The form stays in. */
void flip_form(struct printer *printer);
/* The ink that 1B 72 gives on this station and paper. */
enum ink current_ink(const struct printer *printer);
/* `ink`, or black where there is no second colour. */
enum ink available_ink(const struct printer *printer, enum ink ink);

#endif
