/* One element of an ePOS-Print document, and the state that the elements share. */
#ifndef SERVER_EPOS_ELEMENT_H
#define SERVER_EPOS_ELEMENT_H

#include <glib.h>

#include "escpos/epos_commands.h"
#include "escpos/model.h"

enum { EPOS_ERROR_SIZE = 200, ABSENT = -1 };

struct epos_printout {
    const struct escpos_head *head;
    struct escpos_buffer out;
    bool after_command; /* the encoding and units are Epson's defaults, or unknown */
    bool in_line, in_page;
    bool prints; /* it does more than set modes */
    bool may_open_drawer;
    bool invisible; /* the text colour is "none" */
    unsigned text_width, text_height;
    unsigned codes_left_out;
};

struct epos_element {
    const char *name;
    char **attributes; /* name, value, name, ... NULL */
    GString *content;
    char *error; /* EPOS_ERROR_SIZE bytes; empty until something breaks the schema */
};

/* Notes the first fault. */
void element_fail(struct epos_element *element, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* NULL if there is no such attribute. */
const char *element_value(const struct epos_element *element, const char *name);

/* The next three return `absent` if the attribute is missing or, after a fault, bad. */
int element_number(struct epos_element *element, const char *name, int least, int most, int absent);

/* The index of the value among `choices`, which spaces separate. */
int element_choice(struct epos_element *element, const char *name, const char *choices, int absent);

int element_boolean(struct epos_element *element, const char *name, int absent);

/* A number from 0 to `most` that must be there. */
unsigned element_required(struct epos_element *element, const char *name, int most);

/* 0 for none, else 1 to 4; or `absent`. */
int element_color(struct epos_element *element, int absent);

/* 0 for font A, 1 for any of the smaller ones; or `absent`. */
int element_font(struct epos_element *element, int absent);

/* Follows the attribute align, which holds for later elements too. */
void printout_align(struct epos_printout *printout, struct epos_element *element);

/* For what prints only at the start of a line. Text before it is printed first, and not lost. */
void printout_begin_block(struct epos_printout *printout);

/* Gives the printout Epson's start-up modes. */
void printout_reset(struct epos_printout *printout);

#endif
