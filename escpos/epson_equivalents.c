#include "escpos/epson_equivalents.h"

#include <sys/param.h>

#include "escpos/realtime.h"

enum { MAX_OPERAND = 255, PULSE_UNIT_MS = 2, THICK = 2 };

void escpos_set_left_margin(struct escpos_buffer *out, unsigned dots)
{
    ESCPOS_PUT(out, GS, 'L', ESCPOS_WORD(dots));
}

void escpos_align(struct escpos_buffer *out, enum escpos_alignment alignment)
{
    ESCPOS_PUT(out, ESC, 'a', alignment);
}

void escpos_set_character_spacing(struct escpos_buffer *out, unsigned dots)
{
    ESCPOS_PUT(out, ESC, ' ', dots);
}

/* The CognitiveTPG guides give this in half dots, whatever the motion units are. */
void escpos_set_line_spacing(struct escpos_buffer *out, const struct escpos_model *model,
                             unsigned rows)
{
    ESCPOS_PUT(out, ESC, '3', model->dialect == ESCPOS_DIALECT_TPG ? 2 * rows : rows);
}

void escpos_thicken_underline(struct escpos_buffer *out)
{
    ESCPOS_PUT(out, ESC, '-', THICK);
}

void escpos_reverse_feed(struct escpos_buffer *out, unsigned rows)
{
    for (; rows > 0; rows -= MIN(rows, MAX_OPERAND))
        ESCPOS_PUT(out, GS, NAK, MIN(rows, MAX_OPERAND));
}

void escpos_pulse(struct escpos_buffer *out, unsigned drawer, unsigned on_ms, unsigned off_ms)
{
    uint8_t on = MIN(on_ms / PULSE_UNIT_MS, MAX_OPERAND);
    uint8_t off = MIN(off_ms / PULSE_UNIT_MS, MAX_OPERAND);

    /* The two times must not spell a real-time command. */
    while (escpos_is_realtime(ESCPOS_DIALECT_TPG, on, off) ||
           escpos_is_realtime(ESCPOS_DIALECT_EPSON, on, off))
        off++;
    ESCPOS_PUT(out, ESC, 'p', drawer - 1, on, off);
}

void escpos_print_scaled_logo(struct escpos_buffer *out, unsigned slot, bool wide, bool tall)
{
    ESCPOS_PUT(out, GS, '#', slot);
    ESCPOS_PUT(out, GS, '/', wide | tall << 1);
}
