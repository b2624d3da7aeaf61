/* What a printer has shown that it can do. It is saved between jobs; all zero means unknown. */
#ifndef BACKEND_CAPABILITIES_H
#define BACKEND_CAPABILITIES_H

#include <stdbool.h>
#include <stdint.h>

/* The query that the printer answers once it has carried out all before it, the best last. */
enum confirmation {
    CONFIRM_UNKNOWN,
    CONFIRM_NOT,
    CONFIRM_BY_PRINTER_ID,   /* GS I */
    CONFIRM_BY_PAPER_STATUS, /* GS r */
    CONFIRM_BY_RESPONSE,     /* GS ( H */
};

struct capabilities {
    uint32_t topics_known;
    uint32_t topics;       /* a bit for each enum escpos_topic that it answers */
    uint32_t confirmation; /* enum confirmation; those below are known when this is */
    uint32_t reports;      /* it reports changes unasked */
    uint32_t gives_name;   /* which the cheapest printers, who lack GS P too, do not */
    uint32_t same_status;  /* it gives one reply whatever the topic, so that means nothing */
    uint32_t chatters;     /* it sends, unasked, what looks like a confirmation */
    uint32_t stays_open;   /* it does not close a TCP connection when we do */
};

static inline bool can_confirm(const struct capabilities *can)
{
    return can->confirmation > CONFIRM_NOT;
}

static inline bool can_answer(const struct capabilities *can)
{
    return can->topics || can_confirm(can);
}

#endif
