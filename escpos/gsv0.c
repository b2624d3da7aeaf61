#include "escpos/gsv0.h"

#include <string.h>

#include "escpos/realtime.h"

enum { HEADER_BYTES = 8, MARGIN_BYTES = 4, NORMAL_SIZE = 0, DOUBLE_HEIGHT = 2 };

static unsigned row_step(struct gsv0_block block)
{
    return block.doubled ? 2 : 1;
}

void gsv0_put_plain(struct row_writer *writer, const struct dot_row *rows, struct gsv0_block block)
{
    uint8_t data[GSV0_MAX_ROWS * DOT_ROW_BYTES];
    unsigned width = block.span.end - block.span.start;
    unsigned height = block.rows / row_step(block);

    for (unsigned y = 0; y < height; y++)
        memcpy(data + y * width, rows[y * row_step(block)].ink + block.span.start, width);
    escpos_guard(writer->format.model->dialect, data, width * height);
    row_writer_prepare_at(writer, row_inks(rows), 8 * block.span.start);
    ESCPOS_PUT(writer->out, GS, 'v', '0', block.doubled ? DOUBLE_HEIGHT : NORMAL_SIZE,
               ESCPOS_WORD(width), ESCPOS_WORD(height));
    escpos_append(writer->out, data, width * height);
}

/* A sequence that straddles two rows is harmless once a new command starts between them. */
void gsv0_put_exact(struct row_writer *writer, const struct dot_row *rows, struct gsv0_block block)
{
    enum escpos_dialect dialect = writer->format.model->dialect;
    unsigned top = 0;

    for (unsigned y = row_step(block); y <= block.rows; y += row_step(block)) {
        if (y == block.rows || escpos_is_realtime(dialect, rows[y - 1].ink[block.span.end - 1],
                                                  rows[y].ink[block.span.start])) {
            gsv0_put_plain(writer, rows + top,
                           (struct gsv0_block){block.span, y - top, block.doubled});
            top = y;
        }
    }
}

unsigned gsv0_cost(struct gsv0_block block)
{
    return (block.span.start > 0 ? 2 * MARGIN_BYTES : 0) + HEADER_BYTES +
           (block.span.end - block.span.start) * (block.rows / row_step(block));
}
