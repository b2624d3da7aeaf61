#include "escpos/cheque.h"

#include <string.h>

#include "escpos/bytes.h"
#include "escpos/command.h"

enum { READ_AND_SEND = 1, READ_AND_HOLD = 2, FLIP_AND_REPORT = 'G' };

bool escpos_read_cheque(struct escpos_buffer *out, const struct escpos_model *model, bool keep)
{
    bool plain_read_ejects = escpos_has(model, ESCPOS_HAS_MICR_EJECT);
    bool stays_in = keep || !plain_read_ejects;

    if (stays_in)
        escpos_begin_form(out, ESCPOS_SLIP);
    ESCPOS_PUT(out, ESC, 'w', keep && plain_read_ejects ? READ_AND_HOLD : READ_AND_SEND);
    return stays_in;
}

enum escpos_cheque_result escpos_decode_cheque(const uint8_t *reply, size_t size,
                                               char line[ESCPOS_MAX_REPLY])
{
    static const char sent[] = "0123456789 ?&'()";
    static const char shown[] = "0123456789 ?A-UT";

    memset(line, 0, ESCPOS_MAX_REPLY);
    if (size < 2 || size > ESCPOS_MAX_REPLY || reply[size - 1] != '\r' ||
        reply[0] >= ESCPOS_CHEQUE_GARBLED)
        return ESCPOS_CHEQUE_GARBLED;
    if (reply[0] > ESCPOS_CHEQUE_MISREAD)
        return reply[0];
    for (size_t i = 1; i < size - 1; i++) {
        const char *known = reply[i] ? strchr(sent, reply[i]) : NULL;

        line[i - 1] = known ? shown[known - sent] : '?';
    }
    return strchr(line, '?') ? ESCPOS_CHEQUE_MISREAD : reply[0];
}

void escpos_flip_cheque(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, ESC, 'w', FLIP_AND_REPORT);
}

const char *escpos_flip_problem(uint8_t code)
{
    static const struct {
        uint8_t first, last;
        const char *sentence;
    } codes[] = {
        {0x00, 0x00, NULL},
        {0x01, 0x01, "The cheque is no longer in the printer."},
        {0x02, 0x02,
         "Something is in the flip mechanism already. Open the printer and take it out."},
        {0x03, 0x03,
         "The feed rollers are open or slipping. Close the covers, or clean the rollers."},
        {0x04, 0x04, "The cheque slipped or jammed while it was drawn back."},
        {0x05, 0x05, "The cheque is too long, or it jammed while it was measured."},
        {0x06, 0x06, "The cheque is too short for the flip mechanism."},
        {0x07, 0x07, "The cheque is too long for the flip mechanism."},
        {0x08, 0x0f,
         "A motor timed out at the flip mechanism. Open the printer and look for a jam."},
        {0x1f, 0x1f,
         "The cheque is stuck in the flip mechanism. Open the printer and take it out."},
        {0x2f, 0x2f, "The slip motor timed out. Open the printer and look for a jam."},
    };

    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (code >= codes[i].first && code <= codes[i].last)
            return codes[i].sentence;
    return "The printer gave a code that its guide does not list.";
}

void escpos_ask_slip_sensors(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, GS, 'r', 1);
}

bool escpos_slip_is_empty(uint8_t reply)
{
    enum { BOTH_SENSORS_EMPTY = 0x60 };

    return (reply & BOTH_SENSORS_EMPTY) == BOTH_SENSORS_EMPTY;
}
