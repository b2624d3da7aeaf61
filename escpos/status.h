/* Asking a printer how it is, and understanding what it sends back. */
#ifndef ESCPOS_STATUS_H
#define ESCPOS_STATUS_H

#include "escpos/buffer.h"
#include "escpos/model.h"

enum escpos_condition {
    ESCPOS_PAPER_LOW = 1 << 0,
    ESCPOS_PAPER_OUT = 1 << 1,
    ESCPOS_COVER_OPEN = 1 << 2,
    ESCPOS_JAM = 1 << 3,
    ESCPOS_KNIFE_ERROR = 1 << 4,
    ESCPOS_HEAD_ERROR = 1 << 5,  /* temperature or voltage; it passes by itself */
    ESCPOS_FATAL_ERROR = 1 << 6, /* only power-off clears it */
    ESCPOS_SOME_ERROR = 1 << 7,  /* comes with the more exact ones, too */
    ESCPOS_HALTED = 1 << 8,      /* by one of its paper sensors */
    ESCPOS_AWAITS_FORM = 1 << 9,
    ESCPOS_RECEIPT_SELECTED = 1 << 10,
    ESCPOS_DRAWER_OPEN = 1 << 11,

    /* The conditions under which the printer does not work through its buffer. */
    ESCPOS_STOPPED = ESCPOS_PAPER_OUT | ESCPOS_COVER_OPEN | ESCPOS_JAM | ESCPOS_KNIFE_ERROR |
                     ESCPOS_HEAD_ERROR | ESCPOS_FATAL_ERROR | ESCPOS_SOME_ERROR | ESCPOS_HALTED |
                     ESCPOS_AWAITS_FORM,
};

/* What a real-time query asks about. The one-byte replies look alike, so only their order tells
 * which is which. */
enum escpos_topic {
    ESCPOS_TOPIC_DRAWER = 1,
    ESCPOS_TOPIC_STOPPAGE,
    ESCPOS_TOPIC_ERROR,
    ESCPOS_TOPIC_PAPER,
    ESCPOS_TOPIC_SLIP, /* only for a model with ESCPOS_HAS_SLIP */
};

/* Answered on arrival, even while the printer is stopped. */
void escpos_ask_status(struct escpos_buffer *out, const struct escpos_model *model,
                       enum escpos_topic topic);

/* The conditions that a reply to escpos_ask_status() shows. */
unsigned escpos_decode_status(enum escpos_topic topic, uint8_t reply);

/* True if a reply about ESCPOS_TOPIC_DRAWER shows the printer stopped, for whatever cause. A TPG
 * printer shows a full buffer so too. */
bool escpos_shows_offline(uint8_t reply);

/* Answered with one byte when everything before it has been carried out. */
void escpos_ask_confirmation(struct escpos_buffer *out);

/* The same, but answered with a text that repeats `tag`. Newer printers of Epson's dialect only:
 * the others take its operands for text. */
void escpos_ask_response(struct escpos_buffer *out, unsigned tag);

/* Answered in order, with a text. Its operand is a letter to a printer that lacks it. */
void escpos_ask_maker(struct escpos_buffer *out);

/* False where some printers sold under the model's name ignore escpos_ask_confirmation(). */
bool escpos_always_confirms(const struct escpos_model *model);

/* Answered in order, with one byte: a model's `printer_id`. */
void escpos_ask_printer_id(struct escpos_buffer *out);

/* Has the printer report each change unasked, or stop. A reset may stop it too. In Epson's dialect
 * a first report comes at once. A printer that lacks the command prints nothing of it. */
void escpos_enable_reports(struct escpos_buffer *out, bool enable);

/* Real time: carries on after a jam or knife error has been cleared. */
void escpos_resume(struct escpos_buffer *out, const struct escpos_model *model);

/* Real time: if the printer is waiting for a form, it gives up and empties its buffer. */
void escpos_abandon_form(struct escpos_buffer *out, const struct escpos_model *model);

/* Bytes that are blank inside an image and mean nothing between commands. */
void escpos_fill(struct escpos_buffer *out, size_t count);

/* Real time: drops what has not printed yet. Only where escpos_ask_response() is answered. */
void escpos_clear_buffers(struct escpos_buffer *out);

enum escpos_reply {
    ESCPOS_REPLY_PART,     /* of a report that is not complete yet */
    ESCPOS_REPLY_REPORT,   /* the last byte of a report */
    ESCPOS_REPLY_REALTIME, /* to escpos_ask_status() */
    ESCPOS_REPLY_IN_ORDER, /* to a query that waited its turn */
    ESCPOS_REPLY_FLOW,     /* XON or XOFF */
    ESCPOS_REPLY_TEXT,     /* part of a text */
    ESCPOS_REPLY_TEXT_END,
    ESCPOS_REPLY_OTHER,
};

enum { ESCPOS_REPORT_SIZE = 4, ESCPOS_MAX_REPLY_TEXT = 82, ESCPOS_MICR_END = '\r' };

/* Starts zeroed. */
struct escpos_reply_reader {
    uint8_t report[ESCPOS_REPORT_SIZE];
    size_t count;
    bool reads_texts; /* the replies to escpos_ask_maker() and escpos_ask_response() */
    uint8_t text[ESCPOS_MAX_REPLY_TEXT];
    size_t text_size;
};

/* Says what the next byte from the printer is. Replies longer than a byte, such as a cheque's
 * code line, can look like anything: keep them from it. */
enum escpos_reply escpos_read_reply(struct escpos_reply_reader *reader, uint8_t byte);

/* True if the text just read answers escpos_ask_response() with that tag. */
bool escpos_is_response(const struct escpos_reply_reader *reader, unsigned tag);

/* True if it answers escpos_ask_maker(). */
bool escpos_is_name(const struct escpos_reply_reader *reader);

/* The conditions shown by the report just read. It says nothing of forms or the drawer. */
unsigned escpos_decode_report(const struct escpos_reply_reader *reader);

#endif
