#include "virtual/simulator/journal.h"

enum { WRITE_FAILED = 1 << 0, ON = 1 << 2 };

static void put_size(struct escpos_buffer *reply, size_t size)
{
    const uint8_t bytes[] = {size >> 16, size >> 8, size};

    escpos_append(reply, bytes, sizeof bytes);
}

void journal_answer(const struct printer_status *status, const struct escpos_command *command,
                    struct escpos_buffer *reply)
{
    uint8_t bits = (status->journal_on ? ON : 0) | (status->journal_full ? WRITE_FAILED : 0);

    if (command->id == ESCPOS_CMD_JOURNAL_STATUS) {
        escpos_append(reply, &bits, 1);
    } else if (command->id == ESCPOS_CMD_JOURNAL_SIZE) {
        put_size(reply, VIRTUAL_JOURNAL_SIZE);
        put_size(reply, status->journal_used);
    } else if (command->id == ESCPOS_CMD_ERASE_JOURNAL) {
        escpos_append(reply, "\r", 1);
    }
}
