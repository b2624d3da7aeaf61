#include "filter/raw/text_writer.h"

#include "escpos/command.h"
#include "escpos/epson_equivalents.h"

enum { MAX_GAP_SPACES = 4 }; /* more are longer than a position command */

static void set_margin(struct text_writer *writer, unsigned dots)
{
    if (dots != writer->margin)
        escpos_set_left_margin(writer->text.out, dots);
    writer->margin = dots;
}

static void set_character_spacing(struct text_writer *writer, unsigned dots)
{
    if (dots != writer->character_spacing)
        escpos_set_character_spacing(writer->text.out, dots);
    writer->character_spacing = dots;
}

static void put_letter(struct text_writer *writer, const struct fitted_letter *letter)
{
    bool thick = letter->style.underline && letter->thick_underline;

    if (writer->thick_underline && !thick) {
        struct escpos_style bare = writer->text.style;

        bare.underline = false;
        escpos_text_style(&writer->text, &bare);
    }
    escpos_text_style(&writer->text, &letter->style);
    if (thick && !writer->thick_underline)
        escpos_thicken_underline(writer->text.out);
    writer->thick_underline = thick;
    set_character_spacing(writer, letter->spacing);
    escpos_text_put(&writer->text, &letter->byte, 1);
}

/* Leads from `x` to the letter. */
static void put_gap(struct text_writer *writer, const struct fitted_letter *letter, unsigned x)
{
    struct fitted_letter space = *letter;
    unsigned gap = letter->x - x;

    space.byte = ' ';
    if (writer->text.format.station != ESCPOS_RECEIPT) {
        space.style.underline = false;
        space.style.width = space.advance = 1;
    } else if (gap % space.advance || gap > MAX_GAP_SPACES * space.advance ||
               space.style.underline || space.style.reverse) {
        escpos_text_style(&writer->text, &letter->style);
        escpos_move_to(writer->text.out, letter->x - writer->margin);
        return;
    }
    for (; gap > 0; gap -= space.advance)
        put_letter(writer, &space);
}

void text_writer_put(struct text_writer *writer, const struct fitted_line *line)
{
    unsigned x = line->margin;

    set_margin(writer, line->margin);
    if (line->page)
        escpos_text_page(&writer->text, line->page);
    for (unsigned i = 0; i < line->count; i++) {
        put_gap(writer, &line->letters[i], x);
        put_letter(writer, &line->letters[i]);
        x = line->letters[i].x + line->letters[i].advance;
    }
}

unsigned text_writer_end_line(struct text_writer *writer, unsigned height, unsigned rows)
{
    unsigned advance = MAX(MIN(rows, ESCPOS_MAX_LINE_SPACING), height);

    if (!writer->line_spacing || MAX(writer->line_spacing, height) != advance) {
        writer->line_spacing = CLAMP(rows, 1, ESCPOS_MAX_LINE_SPACING);
        escpos_set_line_spacing(writer->text.out, writer->text.format.model, writer->line_spacing);
    }
    escpos_text_line_feed(&writer->text);
    return advance;
}

void text_writer_feed(struct text_writer *writer, unsigned rows)
{
    const struct escpos_model *model = writer->text.format.model;
    unsigned spacing = writer->line_spacing;

    if (spacing >= model->font.two_color_height && writer->text.style.height == 1 &&
        rows % spacing == 0)
        for (unsigned i = 0; i < rows / spacing; i++)
            escpos_text_line_feed(&writer->text);
    else
        escpos_feed(writer->text.out, model, rows);
}

void text_writer_end(struct text_writer *writer)
{
    escpos_text_end(&writer->text);
    set_margin(writer, 0);
    set_character_spacing(writer, 0);
    writer->thick_underline = false;
}
