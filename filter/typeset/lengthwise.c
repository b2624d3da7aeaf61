#include "filter/typeset/lengthwise.h"

#include <glib.h>

#include "escpos/command.h"
#include "escpos/slip.h"

enum { PAGE_INSET = 5 };

/* A letter where it lies on the form, in the slip's dots. */
struct placed_letter {
    struct letter letter;
    const struct escpos_code_page *page;
    struct escpos_slip_area cell;
    bool continues; /* the words before it on its line */
};

struct form {
    const struct text_area *area;
    struct printout *printout;
    struct escpos_buffer out;
    struct escpos_text text;
    unsigned head_row; /* where the form stands */

    GArray *letters;
    struct dot_row *rows; /* from the first row of the print zone */
    unsigned row_count;
    int right;                           /* of the next block */
    const struct escpos_code_page *page; /* the last that was needed */
};

static bool is_blank(const struct letter *letter)
{
    return letter->byte == ' ' && !letter->style.underline;
}

/* Each field is placed by itself, so that it is in the right place whatever the font's pitch. */
static void add_text(struct form *form, const struct block *block)
{
    const struct text_area *area = form->area;
    const struct letter *letters = block->letters;
    struct escpos_cell cell = text_area_cell(area, &letters->style);
    unsigned height = cell.height * letters->style.height + cell.line_gap;
    unsigned left = MAX(form->right - (int)height, 0);
    /* Page mode starts at an area's edge; rotated and drawn letters stand lower in their line. */
    unsigned inset = escpos_has(area->format.model, ESCPOS_HAS_SLIP_PAGE_MODE)
                         ? MIN(block->header.rows + cell.line_gap - height, PAGE_INSET)
                         : 0;
    bool upwards = letters->style.upside_down;
    bool in_field = false;

    if (block->header.page)
        form->page = block->header.page;
    for (unsigned i = 0, start = 0, length; i < block->header.count; i++, start += length) {
        bool continues = in_field;

        length = (unsigned)cell.width * letters[i].style.width;
        in_field = !is_blank(&letters[i]) ||
                   (in_field && i + 1 < block->header.count && !is_blank(&letters[i + 1]));

        unsigned top = area->lead_rows + (upwards ? area->width - start - length : start);
        struct placed_letter placed = {
            letters[i], form->page, {left, top, form->right, top + length, upwards}, continues};

        placed.letter.style.upside_down = false;
        placed.cell.left += upwards ? inset : 0;
        placed.cell.right -= upwards ? 0 : inset;
        if (in_field)
            g_array_append_val(form->letters, placed);
    }
}

/* The pins cannot fire at two neighbouring places. */
static void add_dots(struct form *form, const struct block *block)
{
    const struct text_area *area = form->area;

    for (int y = 0, x = form->right - 1; y < (int)block->header.count && x >= 0; y++, x--)
        for (unsigned along = 0; along < area->width; along++) {
            uint8_t *ink = form->rows[area->lead_rows + along].ink;

            if (dot_at(block->dots[y].ink, along) && !dot_at(ink, x + 1))
                dot_set(ink, x);
        }
}

/* Prints any line that waits. */
static void move_form_to(struct form *form, unsigned row)
{
    if (row < form->head_row)
        escpos_text_feed_back(&form->text, form->head_row - row);
    else
        escpos_text_feed(&form->text, row - form->head_row);
    form->head_row = row;
}

static void put_letter(struct form *form, const struct placed_letter *placed)
{
    escpos_text_style(&form->text, &placed->letter.style);
    escpos_text_put(&form->text, &placed->letter.byte, 1);
}

/* An area has room for a wider font than was assumed, but the page feeds the form no further than
 * that needs. */
static void send_page(struct form *form)
{
    const struct placed_letter *letters = (void *)form->letters->data;
    unsigned end = 0;

    for (unsigned i = 0; i < form->letters->len; i++)
        end = MAX(end, letters[i].cell.bottom);
    end = MIN(end + end / 4, form->row_count);
    if (form->head_row > 0)
        move_form_to(form, 0);
    escpos_slip_page_begin(&form->out);
    for (unsigned i = 0; i < form->letters->len; i++) {
        struct escpos_slip_area area = letters[i].cell;

        if (area.upwards)
            area.top = 0;
        else
            area.bottom = end;
        if (!letters[i].continues) {
            escpos_slip_page_area(&form->out, &form->area->format.model->slip, &area);
            escpos_text_page(&form->text, letters[i].page);
        }
        put_letter(form, &letters[i]);
    }
    escpos_slip_page_end(&form->out);
}

/* One pass of the head has one row, one rotation and one code page. */
static int compare_passes(const struct placed_letter *one, const struct placed_letter *other)
{
    if (one->cell.top != other->cell.top)
        return (int)one->cell.top - (int)other->cell.top;
    if (one->cell.upwards != other->cell.upwards)
        return one->cell.upwards - other->cell.upwards;
    return one->page->number - other->page->number;
}

static int compare_letters(const void *one, const void *other)
{
    const struct placed_letter *letters[] = {one, other};
    int order = compare_passes(one, other);

    return order ? order : (int)letters[0]->cell.left - (int)letters[1]->cell.left;
}

/* Each letter is given its place, since spaces are as wide as a setting of the printer says. */
static void send_rotated(struct form *form)
{
    struct placed_letter *letters = (void *)form->letters->data;
    const struct placed_letter *last = NULL;

    g_array_sort(form->letters, compare_letters);
    for (struct placed_letter *next = letters; next < letters + form->letters->len; next++) {
        if (is_blank(&next->letter))
            continue;
        next->letter.style.rotation =
            next->cell.upwards ? ESCPOS_COUNTERCLOCKWISE : ESCPOS_CLOCKWISE;
        if (!last || compare_passes(last, next) != 0) {
            move_form_to(form, next->cell.top);
            escpos_text_style(&form->text, &next->letter.style);
            escpos_text_page(&form->text, next->page);
        }
        escpos_move_to(&form->out, next->cell.left);
        put_letter(form, next);
        last = next;
    }
    move_form_to(form, form->head_row);
}

static void clear(struct form *form)
{
    g_array_set_size(form->letters, 0);
    memset(form->rows, 0, form->row_count * sizeof *form->rows);
    form->right = (int)form->area->format.model->slip.dots;
}

static bool send_form(struct form *form)
{
    const struct escpos_model *model = form->area->format.model;

    if (form->right == (int)model->slip.dots)
        return true;
    form->head_row = escpos_slip_bands(&form->out, model, form->rows, form->row_count);
    if (form->letters->len > 0 && escpos_has(model, ESCPOS_HAS_SLIP_PAGE_MODE))
        send_page(form);
    else if (form->letters->len > 0)
        send_rotated(form);
    escpos_text_end(&form->text);
    clear(form);
    /* Even an empty write would begin a form. */
    return (form->out.size == 0 && !form->out.failed) ||
           printout_write(form->printout, &form->out, form->row_count);
}

static bool take_block(void *context, struct block *block)
{
    struct form *form = context;
    enum block_kind kind = block->header.kind;

    if (kind == BLOCK_PAGE_END)
        return send_form(form) && printout_end_page(form->printout);
    if (kind == BLOCK_CUT)
        return send_form(form) && printout_cut(form->printout);
    if (kind == BLOCK_TEXT)
        add_text(form, block);
    if (kind == BLOCK_DOTS)
        add_dots(form, block);
    form->right -= (int)block->header.rows;
    return true;
}

bool lengthwise_send(struct blocks *blocks, const struct text_area *area, struct printout *printout)
{
    struct form form = {
        .area = area,
        .printout = printout,
        .letters = g_array_new(false, false, sizeof(struct placed_letter)),
        .page = area->format.model->code_pages,
        .row_count = area->lead_rows + area->width,
    };

    form.text = escpos_text_begin(&area->format, &form.out);
    form.rows = g_new(struct dot_row, form.row_count);
    clear(&form);

    bool done = blocks_play(blocks, take_block, &form) && send_form(&form);

    g_free(form.rows);
    g_array_free(form.letters, true);
    escpos_buffer_free(&form.out);
    return done;
}
