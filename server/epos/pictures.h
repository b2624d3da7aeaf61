/* The elements that print pictures and lines. */
#ifndef SERVER_EPOS_PICTURES_H
#define SERVER_EPOS_PICTURES_H

#include "server/epos/element.h"

void pictures_print_image(struct epos_printout *printout, struct epos_element *element);

void pictures_print_logo(struct epos_printout *printout, struct epos_element *element);

void pictures_print_horizontal_line(struct epos_printout *printout, struct epos_element *element);

/* <vline-begin> or <vline-end>. */
void pictures_print_vertical_line(struct epos_printout *printout, struct epos_element *element);

/* <line> or <rectangle>. */
void pictures_print_page_line(struct epos_printout *printout, struct epos_element *element);

#endif
