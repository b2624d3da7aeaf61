#include "escpos/row_writer.h"

#include <limits.h>
#include <string.h>

#include "escpos/command.h"
#include "escpos/realtime.h"

enum {
    ONE_COLOR_ROW = 0x82,
    TWO_COLOR_ROW = 0x83,
    DOT_FEED_BYTES = 2,
    FEED_BYTES = 3,
    ROW_HEADER_BYTES = 2,
    REPEAT_HEADER_BYTES = 6,
    REPEAT_MAX_END = 72, /* the guide's range for the offset and the length */
};

enum row_inks row_inks(const struct dot_row *row)
{
    uint8_t black = 0;
    uint8_t color = 0;

    for (unsigned i = 0; i < DOT_ROW_BYTES; i++) {
        black |= row->ink[i] & ~row->color[i];
        color |= row->color[i];
    }
    return (black ? INKS_BLACK : 0) | (color ? INKS_COLOR : 0);
}

struct row_span row_span(const struct dot_row *row)
{
    struct row_span span = {0, DOT_ROW_BYTES};

    while (span.end > 0 && !row->ink[span.end - 1])
        span.end--;
    while (span.start < span.end && !row->ink[span.start])
        span.start++;
    return span;
}

void row_writer_prepare_at(struct row_writer *writer, enum row_inks inks, unsigned margin_dots)
{
    bool in_color = inks == INKS_COLOR;

    escpos_feed(writer->out, writer->format.model, writer->white_rows);
    writer->white_rows = 0;
    if (inks != INKS_BOTH && in_color != writer->in_color) {
        escpos_select_color(writer->out, in_color);
        writer->in_color = in_color;
    }
    if (margin_dots != writer->margin_dots) {
        ESCPOS_PUT(writer->out, GS, 'L', ESCPOS_WORD(margin_dots));
        writer->margin_dots = margin_dots;
    }
}

/* Lays a row out as its command's data, guarded. Returns the size. */
static size_t lay_out(const struct row_writer *writer, const struct dot_row *row, bool two_colors,
                      uint8_t data[2 * DOT_ROW_BYTES])
{
    enum escpos_dialect dialect = writer->format.model->dialect;
    unsigned size = row_writer_row_bytes(writer);

    memcpy(data, row->ink, DOT_ROW_BYTES);
    if (!two_colors) {
        escpos_guard(dialect, data, size);
        return size;
    }
    for (unsigned i = 0; i < size; i++)
        data[size + i] = row->ink[i] & ~row->color[i];
    escpos_guard_two_colors(dialect, data, size);
    return 2 * size;
}

void row_writer_guard_row(const struct row_writer *writer, struct dot_row *row)
{
    uint8_t data[2 * DOT_ROW_BYTES];
    unsigned size = row_writer_row_bytes(writer);
    bool two_colors = row_inks(row) & INKS_COLOR;

    lay_out(writer, row, two_colors, data);
    memcpy(row->ink, data, size);
    for (unsigned i = 0; two_colors && i < size; i++)
        row->color[i] = data[i] & ~data[size + i];
}

void row_writer_put_row(struct row_writer *writer, const struct dot_row *row, enum row_inks inks)
{
    if (inks == INKS_NONE) {
        writer->white_rows++;
        return;
    }

    uint8_t command[ROW_HEADER_BYTES + 2 * DOT_ROW_BYTES];
    size_t size = lay_out(writer, row, inks == INKS_BOTH, command + ROW_HEADER_BYTES);

    command[0] = GS;
    command[1] = inks == INKS_BOTH ? TWO_COLOR_ROW : ONE_COLOR_ROW;
    row_writer_prepare(writer, inks);
    escpos_append(writer->out, command, ROW_HEADER_BYTES + size);
}

unsigned row_writer_row_cost(const struct row_writer *writer, enum row_inks inks)
{
    if (inks == INKS_NONE)
        return escpos_has(writer->format.model, ESCPOS_HAS_DOT_FEED) ? DOT_FEED_BYTES : FEED_BYTES;
    if (inks == INKS_BOTH)
        return ROW_HEADER_BYTES + 2 * row_writer_row_bytes(writer);
    return ROW_HEADER_BYTES + row_writer_row_bytes(writer) +
           (inks == INKS_COLOR ? 2 * INK_CHANGE_BYTES : 0);
}

/* The operands of 1B 2E can spell a real-time sequence too. A span is widened until they cannot,
 * whatever the count: ENQ stands for the counts that would. */
static struct row_span safe_span(const struct row_writer *writer, const struct dot_row *row)
{
    enum escpos_dialect dialect = writer->format.model->dialect;
    struct row_span span = row_span(row);

    while (escpos_is_realtime(dialect, span.start, span.end - span.start) ||
           escpos_is_realtime(dialect, span.end - span.start, ENQ)) {
        if (span.start > 0)
            span.start--;
        else
            span.end++;
    }
    return span;
}

void row_writer_put_repeated(struct row_writer *writer, const struct dot_row *row, unsigned count)
{
    struct row_span span = safe_span(writer, row);

    row_writer_prepare(writer, INKS_BLACK);
    ESCPOS_PUT(writer->out, ESC, '.', span.start, span.end - span.start, ESCPOS_WORD(count));
    escpos_append(writer->out, row->ink + span.start, span.end - span.start);
}

unsigned row_writer_repeat_cost(const struct row_writer *writer, const struct dot_row *row)
{
    if (!escpos_has(writer->format.model, ESCPOS_HAS_REPEAT_ROW) || row_inks(row) != INKS_BLACK)
        return UINT_MAX;

    struct row_span span = safe_span(writer, row);

    return span.end <= REPEAT_MAX_END ? REPEAT_HEADER_BYTES + span.end - span.start : UINT_MAX;
}
