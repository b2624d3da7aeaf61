#include "escpos/journal.h"

#include "escpos/bytes.h"

enum function { ON = 0xc1, OFF, ERASE, PRINT, STATUS, SIZE, FLUSH };
enum { SIZE_REPLY_BYTES = 6 };

static void put(struct escpos_buffer *out, enum function function)
{
    ESCPOS_PUT(out, US, LF, function);
}

void escpos_switch_journal(struct escpos_buffer *out, bool on)
{
    put(out, on ? ON : OFF);
}

void escpos_flush_journal(struct escpos_buffer *out)
{
    put(out, FLUSH);
}

void escpos_print_journal(struct escpos_buffer *out)
{
    put(out, PRINT);
}

void escpos_erase_journal(struct escpos_buffer *out)
{
    put(out, ERASE);
}

void escpos_ask_journal_status(struct escpos_buffer *out)
{
    put(out, STATUS);
}

void escpos_ask_journal_size(struct escpos_buffer *out)
{
    put(out, SIZE);
}

static unsigned long three_bytes(const uint8_t *bytes)
{
    return (unsigned long)bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

bool escpos_decode_journal_size(const uint8_t *reply, size_t size,
                                struct escpos_journal_size *journal)
{
    if (size != SIZE_REPLY_BYTES)
        return false;
    *journal = (struct escpos_journal_size){three_bytes(reply), three_bytes(reply + 3)};
    return true;
}
