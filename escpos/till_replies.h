/* Answers to a till's queries, as an Epson gives them. */
#ifndef ESCPOS_TILL_REPLIES_H
#define ESCPOS_TILL_REPLIES_H

#include "escpos/buffer.h"

enum till_query_kind {
    TILL_ASKS_UNKNOWN,    /* gets no answer */
    TILL_ASKS_REALTIME,   /* DLE EOT: answered ahead of everything */
    TILL_ASKS_CLEAR,      /* DLE DC4 8: likewise */
    TILL_ASKS_IDENTITY,   /* GS I */
    TILL_ASKS_REPORTS,    /* GS a: the operand is a mask of the changes to report */
    TILL_ASKS_STATUS,     /* GS r: answered when all before it has printed */
    TILL_ASKS_PROCESS_ID, /* GS ( H: likewise */
};

enum { TILL_STATUS_PAPER = 1, TILL_STATUS_DRAWER = 2, TILL_PROCESS_ID_SIZE = 4 };

struct till_query {
    enum till_query_kind kind;
    uint8_t operand;
    uint8_t process_id[TILL_PROCESS_ID_SIZE];
};

struct till_printer {
    unsigned conditions; /* enum escpos_condition */
    bool absent;         /* it cannot be reached, or its queue is stopped */
};

struct till_identity {
    const char *maker, *product, *firmware, *serial_number;
    uint8_t printer_id;
};

enum till_need { TILL_NEEDS_NOTHING, TILL_NEEDS_STATE, TILL_NEEDS_DRAWER_TOO };

/* How much of `struct till_printer` the answer shows. */
enum till_need till_query_need(const struct till_query *query);

bool till_query_is_realtime(const struct till_query *query);

bool till_query_awaits_printing(const struct till_query *query);

/* Appends nothing where an Epson would stay silent. */
void till_answer(struct escpos_buffer *out, const struct till_query *query,
                 const struct till_printer *printer, const struct till_identity *identity);

/* Appends a report if the printer has changed in something that GS a's `mask` covers. */
void till_report_change(struct escpos_buffer *out, uint8_t mask, const struct till_printer *before,
                        const struct till_printer *now);

#endif
