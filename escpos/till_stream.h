/* What each command from a till means to something that stands in for the printer, and must divide
 * the stream into jobs and answer its queries. */
#ifndef ESCPOS_TILL_STREAM_H
#define ESCPOS_TILL_STREAM_H

#include "escpos/model.h"
#include "escpos/till_replies.h"

struct till_dialect {
    const struct escpos_model *model;
    const struct escpos_head *head;
    bool native; /* the till writes the model's own commands, not Epson's */
};

enum till_role {
    TILL_ACTION,    /* does something, and leaves the line as it is */
    TILL_IN_LINE,   /* adds to a line that a later command prints */
    TILL_ENDS_LINE, /* prints, and leaves the line empty */
    TILL_CUT,
    TILL_BEGINS_PAGE,
    TILL_BEGINS_FORM,
    TILL_FORM_FEED, /* prints a page, or ejects a form */
    TILL_ENDS_PAGE,
    TILL_ENDS_FORM,
    TILL_RESET,
    TILL_MODE,         /* holds until a reset, or until the next with the same `mode` */
    TILL_UNITS,        /* a mode that gives later ones their meaning */
    TILL_LASTING_MODE, /* outlasts a reset */
    TILL_SELECT,
    TILL_DESELECT, /* what follows is for a customer display */
    TILL_NO_EFFECT,
    TILL_QUERY,
};

struct till_command {
    enum till_role role;
    size_t length;
    uint64_t mode;
    struct till_query query;
};

enum till_parse_result { TILL_PARSED, TILL_NEED_MORE, TILL_TOO_LONG };

/* Reads the command that starts at `bytes`. It keeps no state. After TILL_NEED_MORE, `length` is
 * the least that the command can have. */
enum till_parse_result till_parse(const struct till_dialect *dialect, const uint8_t *bytes,
                                  size_t size, struct till_command *command);

#endif
