/* What each element of an ePOS-Print document adds to the printout. */
#ifndef SERVER_EPOS_ELEMENTS_H
#define SERVER_EPOS_ELEMENTS_H

#include "server/epos/element.h"

/* For an element that has ended; <page> is not one of them. */
void elements_print(struct epos_printout *printout, struct epos_element *element);

void elements_begin_page(struct epos_printout *printout);

void elements_end_page(struct epos_printout *printout);

/* Prints text that no line feed has followed. */
void elements_finish(struct epos_printout *printout);

#endif
