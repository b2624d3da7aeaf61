/* The electronic journal: the printer's own copy of the text that it has printed.
 * The model must have ESCPOS_HAS_JOURNAL. */
#ifndef ESCPOS_JOURNAL_H
#define ESCPOS_JOURNAL_H

#include "escpos/buffer.h"

/* The bits of the reply to escpos_ask_journal_status(). */
enum escpos_journal_status {
    ESCPOS_JOURNAL_WRITE_FAILED = 1 << 0,
    ESCPOS_JOURNAL_NO_RAM = 1 << 1,
    ESCPOS_JOURNAL_ON = 1 << 2,
};

/* In bytes. */
struct escpos_journal_size {
    unsigned long total;
    unsigned long used;
};

void escpos_switch_journal(struct escpos_buffer *out, bool on);

/* Moves the latest lines from RAM to the flash memory, from which the journal is printed. */
void escpos_flush_journal(struct escpos_buffer *out);

void escpos_print_journal(struct escpos_buffer *out);

/* Answered with one byte when it is done. Send nothing meanwhile. */
void escpos_erase_journal(struct escpos_buffer *out);

/* Answered in order, with one byte. */
void escpos_ask_journal_status(struct escpos_buffer *out);

/* Answered in order, for escpos_decode_journal_size(). */
void escpos_ask_journal_size(struct escpos_buffer *out);

/* False if the reply is not whole. */
bool escpos_decode_journal_size(const uint8_t *reply, size_t size,
                                struct escpos_journal_size *journal);

#endif
