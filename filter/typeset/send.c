#include "filter/typeset/send.h"

#include "escpos/command.h"
#include "escpos/image.h"
#include "escpos/slip.h"

struct sender {
    const struct text_area *area;
    struct printout *printout;
    struct escpos_buffer out;
    struct escpos_text text;
    struct escpos_image *image;

    /* On a form, a feed after the last line could push it out of the rollers. So a line stays
     * unprinted, and its advance is held back, until it is known whether more follows. */
    bool line_waits;
    bool by_line_feed;
    unsigned rows_due;
    unsigned gap_due;
};

static void put_blanks(struct sender *sender, struct escpos_style line_style, unsigned count)
{
    struct escpos_style blank = ESCPOS_PLAIN;

    blank.pitch = line_style.pitch;
    blank.rotation = line_style.rotation;
    blank.upside_down = line_style.upside_down;
    blank.height = text_area_is_form(sender->area) ? line_style.height : 1;
    for (unsigned i = 0; i < count; i++) {
        escpos_text_style(&sender->text, &blank);
        escpos_text_put(&sender->text, " ", 1);
    }
}

static void put_letter(struct sender *sender, const struct letter *letter)
{
    escpos_text_style(&sender->text, &letter->style);
    escpos_text_put(&sender->text, &letter->byte, 1);
}

/* Counter-clockwise overrides upside down in the printer. The same dots come from clockwise
 * letters, last first, against the right edge. */
static void put_mirrored(struct sender *sender, struct block *block, unsigned columns)
{
    for (unsigned i = 0; i < block->header.count; i++) {
        block->letters[i].style.rotation = ESCPOS_CLOCKWISE;
        block->letters[i].style.upside_down = false;
        columns -= escpos_cells_across(&block->letters[i].style);
    }
    put_blanks(sender, block->letters[0].style, columns);
    for (unsigned i = block->header.count; i-- > 0;)
        put_letter(sender, &block->letters[i]);
}

static void send_text(struct sender *sender, struct block *block)
{
    struct escpos_style style = block->letters[0].style;
    struct grid grid = text_area_grid(sender->area, &style);

    if (block->header.page)
        escpos_text_page(&sender->text, block->header.page);
    if (style.upside_down && style.rotation == ESCPOS_COUNTERCLOCKWISE) {
        put_mirrored(sender, block, grid.columns);
    } else {
        put_blanks(sender, style,
                   style.upside_down ? grid.cell.columns - grid.first - grid.columns : grid.first);
        for (unsigned i = 0; i < block->header.count; i++)
            put_letter(sender, &block->letters[i]);
    }
    sender->line_waits = true;
    sender->by_line_feed = block->header.line_feed;
    sender->rows_due = block->header.rows;
}

/* Blank lines go as line feeds where those are exact, so that the journal shows them. */
static void send_gap(struct sender *sender, unsigned rows)
{
    struct escpos_style style = sender->text.style;

    style.height = 1;

    struct escpos_cell cell = escpos_text_cell(&sender->area->format, &style);
    unsigned line = cell.height + cell.line_gap;

    if (rows == 0)
        return;
    if (!style.rotation && !sender->area->line_rows && rows % line == 0) {
        escpos_text_style(&sender->text, &style);
        for (; rows > 0; rows -= line)
            escpos_text_line_feed(&sender->text);
    } else if (text_area_is_form(sender->area)) {
        escpos_text_feed(&sender->text, rows);
    } else {
        escpos_feed(&sender->out, sender->area->format.model, rows);
    }
}

static void send_dots(struct sender *sender, struct block *block)
{
    const struct text_area *area = sender->area;
    unsigned count = block->header.count;

    if (text_area_is_form(area)) {
        for (unsigned y = 0; y < count; y++)
            block->dots[y] = dots_shifted(&block->dots[y], area->width, area->left);
        sender->gap_due = block->header.rows -
                          escpos_slip_bands(&sender->out, area->format.model, block->dots, count);
        return;
    }
    for (unsigned y = 0; y < count; y++)
        escpos_image_add_row(sender->image, &block->dots[y]);
    escpos_image_add_white(sender->image, block->header.rows - count);
}

static void advance(struct sender *sender)
{
    if (sender->line_waits && sender->by_line_feed)
        escpos_text_line_feed(&sender->text);
    else if (sender->line_waits)
        escpos_text_feed(&sender->text, sender->rows_due);
    send_gap(sender, sender->gap_due);
    sender->line_waits = false;
    sender->gap_due = 0;
}

static void end_form(struct sender *sender)
{
    sender->by_line_feed = false;
    sender->rows_due = sender->gap_due = 0;
    advance(sender);
}

/* Even an empty write would begin a receipt. */
static bool write_out(struct sender *sender, unsigned rows)
{
    return (sender->out.size == 0 && rows == 0 && !sender->out.failed) ||
           printout_write(sender->printout, &sender->out, rows);
}

static bool send_block(void *context, struct block *block)
{
    struct sender *sender = context;
    enum block_kind kind = block->header.kind;

    if (kind == BLOCK_PAGE_END || kind == BLOCK_CUT)
        end_form(sender);
    else if (kind != BLOCK_GAP)
        advance(sender);
    if (kind != BLOCK_DOTS)
        escpos_image_flush(sender->image);
    if (kind != BLOCK_TEXT && kind != BLOCK_GAP)
        escpos_text_end(&sender->text);
    if (kind == BLOCK_TEXT)
        send_text(sender, block);
    else if (kind == BLOCK_DOTS)
        send_dots(sender, block);
    else if (kind == BLOCK_CODE)
        escpos_print_code(&sender->out, &block->code.format, block->code.data, block->header.count);
    else if (kind == BLOCK_GAP)
        sender->gap_due += block->header.rows;
    if (!text_area_is_form(sender->area))
        advance(sender);
    return write_out(sender, block->header.rows) &&
           (kind != BLOCK_PAGE_END || printout_end_page(sender->printout)) &&
           (kind != BLOCK_CUT || printout_cut(sender->printout));
}

bool send_blocks(struct blocks *blocks, const struct text_area *area, struct printout *printout)
{
    struct escpos_image_format image_format = settings_image_format(area->settings);
    struct sender sender = {.area = area, .printout = printout};

    image_format.two_color_paper = area->format.two_color_paper;
    sender.text = escpos_text_begin(&area->format, &sender.out);
    sender.image = escpos_image_new(&image_format, &sender.out);
    if (!sender.image)
        return FAIL("Out of memory");

    bool done = blocks_play(blocks, send_block, &sender);

    end_form(&sender);
    escpos_image_flush(sender.image);
    escpos_text_end(&sender.text);
    done = done && write_out(&sender, 0);
    escpos_image_free(sender.image);
    escpos_buffer_free(&sender.out);
    return done;
}
