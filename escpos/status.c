#include "escpos/status.h"

#include <string.h>

#include "escpos/bytes.h"

enum { ETX = 0x03, XON = 0x11, XOFF = 0x13 };
enum { REQUEST_RESUME = 1, REQUEST_ABANDON_FORM = 3 };
enum { NAME_HEADER = 0x5f, RESPONSE_HEADER = 0x37, RESPONSE_ID = 0x22 };

/* A tag as four letters. */
#define TAG_LETTER(tag, shift) (uint8_t)('A' + ((tag) >> (shift) & 0xf))
#define TAG(tag) TAG_LETTER(tag, 12), TAG_LETTER(tag, 8), TAG_LETTER(tag, 4), TAG_LETTER(tag, 0)

/* `place` is a topic, or the index of a byte in a report. */
struct status_bits {
    unsigned place;
    uint8_t mask;
    enum escpos_condition condition;
};

static const struct status_bits reply_bits[] = {
    {ESCPOS_TOPIC_STOPPAGE, 0x04, ESCPOS_COVER_OPEN},
    {ESCPOS_TOPIC_STOPPAGE, 0x20, ESCPOS_HALTED},
    {ESCPOS_TOPIC_STOPPAGE, 0x40, ESCPOS_SOME_ERROR},
    {ESCPOS_TOPIC_ERROR, 0x04, ESCPOS_JAM},
    {ESCPOS_TOPIC_ERROR, 0x08, ESCPOS_KNIFE_ERROR},
    {ESCPOS_TOPIC_ERROR, 0x20, ESCPOS_FATAL_ERROR},
    {ESCPOS_TOPIC_ERROR, 0x40, ESCPOS_HEAD_ERROR},
    {ESCPOS_TOPIC_PAPER, 0x0c, ESCPOS_PAPER_LOW},
    {ESCPOS_TOPIC_PAPER, 0x60, ESCPOS_PAPER_OUT},
    {ESCPOS_TOPIC_SLIP, 0x04, ESCPOS_RECEIPT_SELECTED},
    {ESCPOS_TOPIC_SLIP, 0x08, ESCPOS_AWAITS_FORM},
    {0},
};

static const struct status_bits report_bits[] = {
    {0, 0x20, ESCPOS_COVER_OPEN},  {1, 0x04, ESCPOS_JAM},
    {1, 0x08, ESCPOS_KNIFE_ERROR}, {1, 0x20, ESCPOS_FATAL_ERROR},
    {1, 0x40, ESCPOS_SOME_ERROR},  {2, 0x03, ESCPOS_PAPER_LOW},
    {2, 0x0c, ESCPOS_PAPER_OUT},   {0},
};

static unsigned decode(const struct status_bits *bits, unsigned place, uint8_t byte)
{
    unsigned conditions = 0;

    for (; bits->mask; bits++)
        if (bits->place == place && (byte & bits->mask))
            conditions |= bits->condition;
    return conditions;
}

/* A TPG printer takes a DLE whose second byte comes late for "clear", so it gets the GS forms. */
static bool has_gs_forms(const struct escpos_model *model)
{
    return model->dialect == ESCPOS_DIALECT_TPG;
}

static void request(struct escpos_buffer *out, const struct escpos_model *model, uint8_t what)
{
    if (has_gs_forms(model))
        ESCPOS_PUT(out, GS, ETX, what);
    else
        ESCPOS_PUT(out, DLE, ENQ, what);
}

void escpos_ask_status(struct escpos_buffer *out, const struct escpos_model *model,
                       enum escpos_topic topic)
{
    ESCPOS_PUT(out, has_gs_forms(model) ? GS : DLE, EOT, topic);
}

unsigned escpos_decode_status(enum escpos_topic topic, uint8_t reply)
{
    enum { DRAWERS_CLOSED = 0x04 };

    if (topic == ESCPOS_TOPIC_DRAWER)
        return reply & DRAWERS_CLOSED ? 0 : ESCPOS_DRAWER_OPEN;
    return decode(reply_bits, topic, reply);
}

bool escpos_shows_offline(uint8_t reply)
{
    enum { OFFLINE = 0x08 };

    return reply & OFFLINE;
}

void escpos_ask_response(struct escpos_buffer *out, unsigned tag)
{
    ESCPOS_PUT(out, GS, '(', 'H', ESCPOS_WORD(6), '0', '0', TAG(tag));
}

void escpos_ask_maker(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, GS, 'I', 66);
}

void escpos_ask_confirmation(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, GS, 'r', 1);
}

bool escpos_always_confirms(const struct escpos_model *model)
{
    return model->dialect == ESCPOS_DIALECT_TPG;
}

void escpos_ask_printer_id(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, GS, 'I', 1);
}

void escpos_enable_reports(struct escpos_buffer *out, bool enable)
{
    ESCPOS_PUT(out, GS, 'a', enable ? 0x0f : 0);
}

void escpos_resume(struct escpos_buffer *out, const struct escpos_model *model)
{
    request(out, model, REQUEST_RESUME);
}

void escpos_abandon_form(struct escpos_buffer *out, const struct escpos_model *model)
{
    request(out, model, REQUEST_ABANDON_FORM);
}

void escpos_fill(struct escpos_buffer *out, size_t count)
{
    static const uint8_t zeros[256];

    for (; count > sizeof zeros; count -= sizeof zeros)
        escpos_append(out, zeros, sizeof zeros);
    escpos_append(out, zeros, count);
}

void escpos_clear_buffers(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, DLE, DC4, 8, 1, 3, 20, 1, 6, 2, 8);
}

/* Bits 0, 1, 4 and 7 tell the kinds apart. */
static enum escpos_reply kind_of(uint8_t byte)
{
    if (byte == XON || byte == XOFF)
        return ESCPOS_REPLY_FLOW;
    if ((byte & 0x90) == 0)
        return ESCPOS_REPLY_IN_ORDER;
    if ((byte & 0x93) == 0x12)
        return ESCPOS_REPLY_REALTIME;
    return (byte & 0x93) == 0x10 ? ESCPOS_REPLY_PART : ESCPOS_REPLY_OTHER;
}

/* A byte that no text holds ends it too, so that a stray header swallows little. */
static enum escpos_reply read_text(struct escpos_reply_reader *reader, uint8_t byte)
{
    reader->text[reader->text_size++] = byte;
    if (byte >= ' ' && reader->text_size < sizeof reader->text)
        return ESCPOS_REPLY_TEXT;
    reader->text_size = 0;
    return ESCPOS_REPLY_TEXT_END;
}

bool escpos_is_response(const struct escpos_reply_reader *reader, unsigned tag)
{
    const uint8_t response[] = {RESPONSE_HEADER, RESPONSE_ID, TAG(tag), 0};

    return memcmp(reader->text, response, sizeof response) == 0;
}

bool escpos_is_name(const struct escpos_reply_reader *reader)
{
    return reader->text[0] == NAME_HEADER;
}

enum escpos_reply escpos_read_reply(struct escpos_reply_reader *reader, uint8_t byte)
{
    enum escpos_reply kind = kind_of(byte);
    bool begins_text = reader->reads_texts && (byte == NAME_HEADER || byte == RESPONSE_HEADER);

    if (kind != ESCPOS_REPLY_FLOW && (begins_text || reader->text_size))
        return read_text(reader, byte);
    if (kind == ESCPOS_REPLY_PART)
        reader->count = 0;
    else if (kind != ESCPOS_REPLY_IN_ORDER || reader->count == 0)
        return kind;
    reader->report[reader->count++] = byte;
    reader->count %= ESCPOS_REPORT_SIZE;
    return reader->count ? ESCPOS_REPLY_PART : ESCPOS_REPLY_REPORT;
}

unsigned escpos_decode_report(const struct escpos_reply_reader *reader)
{
    unsigned conditions = 0;

    for (unsigned i = 0; i < ESCPOS_REPORT_SIZE; i++)
        conditions |= decode(report_bits, i, reader->report[i]);
    return conditions;
}
