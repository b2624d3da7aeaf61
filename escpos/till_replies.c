#include "escpos/till_replies.h"

#include <string.h>

#include "escpos/status.h"

enum { REALTIME_MARK = 0x12, REPORT_MARK = 0x10 };
enum { MASK_DRAWER = 0x01, MASK_ONLINE = 0x02, MASK_ERROR = 0x04, MASK_PAPER = 0x08 };

static uint8_t bits_if(const struct till_printer *printer, unsigned conditions, uint8_t bits)
{
    return printer->conditions & conditions ? bits : 0;
}

/* Pin 3 is high while the drawer is closed. */
static uint8_t drawer_and_offline(const struct till_printer *printer)
{
    bool offline = printer->absent || (printer->conditions & ESCPOS_STOPPED & ~ESCPOS_AWAITS_FORM);

    return (printer->conditions & ESCPOS_DRAWER_OPEN ? 0 : 0x04) | (offline ? 0x08 : 0);
}

/* Tills look for an error, and not at the offline bit, so a printer that is gone shows as one. */
static uint8_t errors(const struct till_printer *printer)
{
    return bits_if(printer, ESCPOS_JAM | ESCPOS_SOME_ERROR, 0x04) |
           bits_if(printer, ESCPOS_KNIFE_ERROR, 0x08) | bits_if(printer, ESCPOS_FATAL_ERROR, 0x20) |
           bits_if(printer, ESCPOS_HEAD_ERROR, 0x40) | (printer->absent ? 0x04 : 0);
}

/* An empty roll uncovers the near-end sensor too. */
static uint8_t paper(const struct till_printer *printer, uint8_t low, uint8_t out)
{
    return bits_if(printer, ESCPOS_PAPER_LOW | ESCPOS_PAPER_OUT, low) |
           bits_if(printer, ESCPOS_PAPER_OUT, out);
}

static void answer_realtime(struct escpos_buffer *out, uint8_t topic,
                            const struct till_printer *printer)
{
    enum { NO_FORM = 0x64 }; /* the slip is not selected, and both its sensors are clear */
    const uint8_t bits[] = {
        [ESCPOS_TOPIC_DRAWER] = drawer_and_offline(printer),
        [ESCPOS_TOPIC_STOPPAGE] = bits_if(printer, ESCPOS_COVER_OPEN, 0x04) |
                                  bits_if(printer, ESCPOS_PAPER_OUT, 0x20) |
                                  (errors(printer) ? 0x40 : 0),
        [ESCPOS_TOPIC_ERROR] = errors(printer),
        /* python-escpos takes the low bits for "low" whatever else is set. */
        [ESCPOS_TOPIC_PAPER] = printer->conditions & ESCPOS_PAPER_OUT
                                   ? 0x60
                                   : bits_if(printer, ESCPOS_PAPER_LOW, 0x0c),
        [ESCPOS_TOPIC_SLIP] = printer->conditions & ESCPOS_AWAITS_FORM ? 0x68 : NO_FORM,
    };

    if (topic >= ESCPOS_TOPIC_DRAWER && topic < sizeof bits)
        ESCPOS_PUT(out, REALTIME_MARK | bits[topic]);
}

static void put_name(struct escpos_buffer *out, const char *name)
{
    ESCPOS_PUT(out, '_');
    escpos_append(out, name, strlen(name) + 1);
}

static void answer_identity(struct escpos_buffer *out, uint8_t what,
                            const struct till_identity *identity)
{
    enum { HAS_KNIFE = 0x02, FIRST_NAME = 65 };
    const uint8_t numbers[] = {identity->printer_id, HAS_KNIFE, 0};
    const char *const names[] = {identity->firmware, identity->maker, identity->product,
                                 identity->serial_number, ""};
    unsigned number = what % '0' - 1U, name = what - (unsigned)FIRST_NAME;

    if (name < sizeof names / sizeof *names)
        put_name(out, names[name]);
    else if (what < FIRST_NAME && number < sizeof numbers)
        ESCPOS_PUT(out, numbers[number]);
}

static void put_report(struct escpos_buffer *out, const struct till_printer *printer)
{
    ESCPOS_PUT(
        out, REPORT_MARK | drawer_and_offline(printer) | bits_if(printer, ESCPOS_COVER_OPEN, 0x20),
        errors(printer), paper(printer, 0x03, 0x0c), 0);
}

static void answer_status(struct escpos_buffer *out, uint8_t what,
                          const struct till_printer *printer)
{
    if (what == TILL_STATUS_PAPER)
        ESCPOS_PUT(out, paper(printer, 0x03, 0x0c));
    else if (what == TILL_STATUS_DRAWER)
        ESCPOS_PUT(out, !(printer->conditions & ESCPOS_DRAWER_OPEN));
}

void till_answer(struct escpos_buffer *out, const struct till_query *query,
                 const struct till_printer *printer, const struct till_identity *identity)
{
    const uint8_t *id = query->process_id;

    if (query->kind == TILL_ASKS_REALTIME)
        answer_realtime(out, query->operand, printer);
    else if (query->kind == TILL_ASKS_CLEAR)
        ESCPOS_PUT(out, 0x37, 0x25, 0);
    else if (query->kind == TILL_ASKS_IDENTITY)
        answer_identity(out, query->operand, identity);
    else if (query->kind == TILL_ASKS_REPORTS && query->operand)
        put_report(out, printer);
    else if (query->kind == TILL_ASKS_STATUS)
        answer_status(out, query->operand, printer);
    else if (query->kind == TILL_ASKS_PROCESS_ID)
        ESCPOS_PUT(out, 0x37, 0x22, id[0], id[1], id[2], id[3], 0);
}

void till_report_change(struct escpos_buffer *out, uint8_t mask, const struct till_printer *before,
                        const struct till_printer *now)
{
    unsigned changed = before->conditions ^ now->conditions;
    bool online_changed = (drawer_and_offline(before) ^ drawer_and_offline(now)) & 0x08;
    uint8_t kinds = (changed & ESCPOS_DRAWER_OPEN ? MASK_DRAWER : 0) |
                    (online_changed || (changed & ESCPOS_COVER_OPEN) ? MASK_ONLINE : 0) |
                    (errors(before) != errors(now) ? MASK_ERROR : 0) |
                    (changed & (ESCPOS_PAPER_LOW | ESCPOS_PAPER_OUT) ? MASK_PAPER : 0);

    if (kinds & mask)
        put_report(out, now);
}

enum till_need till_query_need(const struct till_query *query)
{
    switch (query->kind) {
    case TILL_ASKS_REALTIME:
        return query->operand == ESCPOS_TOPIC_DRAWER ? TILL_NEEDS_DRAWER_TOO : TILL_NEEDS_STATE;
    case TILL_ASKS_STATUS:
        return query->operand == TILL_STATUS_DRAWER ? TILL_NEEDS_DRAWER_TOO : TILL_NEEDS_STATE;
    case TILL_ASKS_REPORTS:
        return query->operand ? TILL_NEEDS_DRAWER_TOO : TILL_NEEDS_NOTHING;
    default:
        return TILL_NEEDS_NOTHING;
    }
}

bool till_query_is_realtime(const struct till_query *query)
{
    return query->kind == TILL_ASKS_REALTIME || query->kind == TILL_ASKS_CLEAR;
}

bool till_query_awaits_printing(const struct till_query *query)
{
    return query->kind == TILL_ASKS_STATUS || query->kind == TILL_ASKS_PROCESS_ID;
}
