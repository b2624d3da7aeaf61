/* The printer's equivalents of Epson's commands for margins, spacing, pulses and logos. Each call
 * appends whole commands, and assumes dot units. The caller checks that the model has the feature.
 */
#ifndef ESCPOS_EPSON_EQUIVALENTS_H
#define ESCPOS_EPSON_EQUIVALENTS_H

#include "escpos/barcode.h"
#include "escpos/buffer.h"
#include "escpos/model.h"

enum {
    ESCPOS_MAX_CHARACTER_SPACING = 32,
    ESCPOS_MAX_LINE_SPACING = 127,
};

/* These two only at the start of a line. */
void escpos_set_left_margin(struct escpos_buffer *out, unsigned dots);

void escpos_align(struct escpos_buffer *out, enum escpos_alignment alignment);

/* White to the right of each character, multiplied by the character's width. */
void escpos_set_character_spacing(struct escpos_buffer *out, unsigned dots);

/* What a line feed advances the receipt by, unless the line is taller. */
void escpos_set_line_spacing(struct escpos_buffer *out, const struct escpos_model *model,
                             unsigned rows);

/* Makes the underline that is on two dots thick. */
void escpos_thicken_underline(struct escpos_buffer *out);

/* Backs a form out by `rows` of 1/72 in. */
void escpos_reverse_feed(struct escpos_buffer *out, unsigned rows);

/* `drawer` is 1 or 2. Times over 510 ms are cut down to that. */
void escpos_pulse(struct escpos_buffer *out, unsigned drawer, unsigned on_ms, unsigned off_ms);

/* Prints a stored logo where the alignment puts it, perhaps doubled in width or height. */
void escpos_print_scaled_logo(struct escpos_buffer *out, unsigned slot, bool wide, bool tall);

#endif
