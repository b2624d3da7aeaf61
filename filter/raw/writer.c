#include "filter/raw/writer.h"

#include "cupsjob/job.h"
#include "cupsjob/message.h"
#include "escpos/command.h"
#include "escpos/epson_equivalents.h"
#include "escpos/slip.h"
#include "filter/output.h"
#include "filter/pieces.h"
#include "filter/printout.h"

enum {
    SEND_SIZE = 4096,
    CUT_MARGIN_ROWS = 16,
    MAX_GAP_SPACES = 4, /* more are longer than a position command */
    FORM_ROWS_AT_ONCE = 64,
};

static void begin_text(struct writer *writer, enum escpos_station station)
{
    const struct settings *settings = writer->settings;
    struct escpos_text_format format = {settings->model, settings->head, station,
                                        settings_image_format(settings).two_color_paper};

    writer->text = escpos_text_begin(&format, &writer->out);
}

void writer_open(struct writer *writer, const struct settings *settings)
{
    struct escpos_image_format format = settings_image_format(settings);

    *writer = (struct writer){.settings = settings};
    writer->image = escpos_image_new(&format, &writer->out);
    writer->failed = !writer->image && !FAIL("Out of memory");
    begin_text(writer, ESCPOS_RECEIPT);
}

bool writer_count(struct writer *writer, unsigned rows)
{
    writer->rows += rows;
    if (!writer->failed &&
        writer->rows > station_rows(writer->settings, PRINTOUT_MAX_METRES * 1000)) {
        message_error("The job, with its copies, is longer than the limit of %d m",
                      PRINTOUT_MAX_METRES);
        writer->failed = true;
    }
    return !writer->failed;
}

bool writer_send(struct writer *writer)
{
    writer->failed = writer->failed || !output_send(&writer->out);
    return !writer->failed;
}

static bool send_enough(struct writer *writer)
{
    return (writer->out.size < SEND_SIZE || writer_send(writer)) && !job_cancelled();
}

static void set_margin(struct writer *writer, unsigned dots)
{
    if (dots != writer->margin)
        escpos_set_left_margin(&writer->out, dots);
    writer->margin = dots;
}

static void set_character_spacing(struct writer *writer, unsigned dots)
{
    if (dots != writer->character_spacing)
        escpos_set_character_spacing(&writer->out, dots);
    writer->character_spacing = dots;
}

static void end_text(struct writer *writer)
{
    escpos_text_end(&writer->text);
    set_margin(writer, 0);
    set_character_spacing(writer, 0);
    writer->thick_underline = false;
}

static bool is_on_form(const struct writer *writer)
{
    return writer->text.format.station != ESCPOS_RECEIPT;
}

static void begin(struct writer *writer)
{
    if (!writer->begun) {
        escpos_reset(&writer->out);
        escpos_use_dot_units(&writer->out, writer->settings->head);
        writer->begun = true;
    }
    if (writer->station != writer->text.format.station) {
        end_text(writer);
        escpos_begin_form(&writer->out, writer->station);
        begin_text(writer, writer->station);
        writer->form_rows = 0;
    }
}

static void feed_form(struct writer *writer)
{
    long rows = MAX(writer->white / ROWS_PER_FORM_ROW, -(long)writer->form_rows);

    if (rows < 0)
        escpos_reverse_feed(&writer->out, -rows);
    else
        escpos_feed(&writer->out, writer->settings->model, rows);
    writer->form_rows += rows;
    writer->white %= ROWS_PER_FORM_ROW;
}

/* Blank lines go as line feeds where those are exact, so that the journal shows them. */
static void feed_receipt(struct writer *writer)
{
    const struct escpos_model *model = writer->settings->model;
    unsigned rows = writer->white, spacing = writer->line_spacing;

    if (spacing >= model->font.two_color_height && writer->text.style.height == 1 &&
        rows % spacing == 0)
        for (unsigned i = 0; i < rows / spacing; i++)
            escpos_text_line_feed(&writer->text);
    else
        escpos_feed(&writer->out, model, rows);
    writer->below_ink += rows;
    writer->white = 0;
}

/* Brings the paper to where the next ink goes. */
static void catch_up(struct writer *writer)
{
    escpos_image_flush(writer->image);
    begin(writer);
    if (is_on_form(writer))
        feed_form(writer);
    else
        feed_receipt(writer);
}

void writer_feed(struct writer *writer, long rows)
{
    if (rows > 0 ? writer_count(writer, rows) : writer->station != ESCPOS_RECEIPT)
        writer->white += rows;
}

static void put_letter(struct writer *writer, const struct fitted_letter *letter)
{
    bool thick = letter->style.underline && letter->thick_underline;

    if (writer->thick_underline && !thick) {
        struct escpos_style bare = writer->text.style;

        bare.underline = false;
        escpos_text_style(&writer->text, &bare);
    }
    escpos_text_style(&writer->text, &letter->style);
    if (thick && !writer->thick_underline)
        escpos_thicken_underline(&writer->out);
    writer->thick_underline = thick;
    set_character_spacing(writer, letter->spacing);
    escpos_text_put(&writer->text, &letter->byte, 1);
}

/* Leads from `x` to the letter. */
static void put_gap(struct writer *writer, const struct fitted_letter *letter, unsigned x)
{
    struct fitted_letter space = *letter;
    unsigned gap = letter->x - x;

    space.byte = ' ';
    if (is_on_form(writer)) {
        space.style.underline = false;
        space.style.width = space.advance = 1;
    } else if (gap % space.advance || gap > MAX_GAP_SPACES * space.advance ||
               space.style.underline || space.style.reverse) {
        escpos_text_style(&writer->text, &letter->style);
        escpos_move_to(&writer->out, letter->x - writer->margin);
        return;
    }
    for (; gap > 0; gap -= space.advance)
        put_letter(writer, &space);
}

/* Returns the rows that it has advanced by. */
static unsigned end_receipt_line(struct writer *writer, unsigned height, unsigned rows)
{
    unsigned advance = MAX(MIN(rows, ESCPOS_MAX_LINE_SPACING), height);

    if (!writer->line_spacing || MAX(writer->line_spacing, height) != advance) {
        writer->line_spacing = CLAMP(rows, 1, ESCPOS_MAX_LINE_SPACING);
        escpos_set_line_spacing(&writer->out, writer->settings->model, writer->line_spacing);
    }
    escpos_text_line_feed(&writer->text);
    writer->below_ink = advance - height;
    return advance;
}

void writer_text(struct writer *writer, const struct fitted_line *line, unsigned rows)
{
    unsigned x = line->margin, advance = 0;

    if (!writer_count(writer, MAX(MAX(rows, line->height), 1)))
        return;
    catch_up(writer);
    set_margin(writer, line->margin);
    if (line->page)
        escpos_text_page(&writer->text, line->page);
    for (const struct fitted_letter *letter = line->letters; letter < line->letters + line->count;
         letter++) {
        put_gap(writer, letter, x);
        put_letter(writer, letter);
        x = letter->x + letter->advance;
    }
    /* A feed after a form's last line could push it out of the rollers. */
    if (is_on_form(writer))
        escpos_print_and_feed(&writer->out, 0);
    else
        advance = end_receipt_line(writer, line->height, rows);
    writer->white += rows - MIN(rows, advance);
    send_enough(writer);
}

struct dot_row writer_dot_row(const struct writer *writer, const uint8_t *inks, unsigned x,
                              unsigned width)
{
    bool has_color = escpos_has(writer->settings->model, ESCPOS_HAS_TWO_COLORS);
    struct dot_row row = {0};

    for (unsigned i = 0; i < width; i++) {
        if (inks[i])
            dot_set(row.ink, x + i);
        if (inks[i] == ESCPOS_COLOR && has_color)
            dot_set(row.color, x + i);
    }
    return row;
}

static void print_on_receipt(struct writer *writer, const struct bitmap *bitmap, unsigned x,
                             unsigned width, unsigned height, bool shrinks)
{
    uint8_t inks[DOT_ROW_DOTS];

    /* The encoder takes the white too, so that it sees a picture that came in strips whole. */
    escpos_image_add_white(writer->image, writer->white);
    writer->below_ink += writer->white;
    writer->white = 0;
    for (unsigned y = 0; y < height && send_enough(writer); y++) {
        if (shrinks)
            bitmap_shrunk_row(bitmap, width, height, y, inks);
        else
            bitmap_row(bitmap, y, inks, width);

        struct dot_row row = writer_dot_row(writer, inks, x, width);

        escpos_image_add_row(writer->image, &row);
        writer->below_ink = dot_plane_is_empty(row.ink) ? writer->below_ink + 1 : 0;
    }
}

/* The head cannot fire at two neighbouring half dots. */
static struct dot_row form_row(const uint8_t *inks, unsigned x, unsigned width)
{
    struct dot_row row = {0};

    for (unsigned i = 0; i < width; i++)
        if (inks[i])
            dot_set(row.ink, x + i++);
    return row;
}

static void print_on_form(struct writer *writer, const struct bitmap *bitmap, unsigned x,
                          unsigned width, unsigned height)
{
    const struct settings *settings = writer->settings;
    struct dot_row rows[FORM_ROWS_AT_ONCE];
    uint8_t inks[DOT_ROW_DOTS];

    height = (height + ROWS_PER_FORM_ROW - 1) / ROWS_PER_FORM_ROW;
    width = CLAMP(width * ESCPOS_SLIP_X_DPI / settings->head->dpi, 1, settings->model->slip.dots);
    x = MIN(x * ESCPOS_SLIP_X_DPI / settings->head->dpi, settings->model->slip.dots - width);
    for (unsigned y = 0, count; y < height && send_enough(writer); y += count) {
        for (count = 0; count < MIN(height - y, FORM_ROWS_AT_ONCE); count++) {
            bitmap_shrunk_row(bitmap, width, height, y + count, inks);
            rows[count] = form_row(inks, x, width);
        }
        feed_form(writer);

        unsigned fed = escpos_slip_bands(&writer->out, settings->model, rows, count);

        writer->form_rows += fed;
        writer->white += (count - fed) * ROWS_PER_FORM_ROW;
    }
}

void writer_bitmap(struct writer *writer, const struct bitmap *bitmap, unsigned x, unsigned width,
                   bool shrinks)
{
    unsigned height = bitmap_height(bitmap);

    if (width == 0 || height == 0)
        return;
    if (shrinks)
        height = MAX((uint64_t)height * width / bitmap_width(bitmap), 1);
    if (!writer_count(writer, height))
        return;
    begin(writer);
    end_text(writer);
    if (is_on_form(writer))
        print_on_form(writer, bitmap, x, width, height);
    else
        print_on_receipt(writer, bitmap, x, width, height, shrinks);
}

struct escpos_buffer *writer_print(struct writer *writer, unsigned rows)
{
    send_enough(writer);
    writer_count(writer, rows);
    catch_up(writer);
    end_text(writer);
    writer->below_ink = 0;
    return &writer->out;
}

struct escpos_buffer *writer_signal(struct writer *writer)
{
    send_enough(writer);
    escpos_image_flush(writer->image);
    return &writer->out;
}

void writer_cut(struct writer *writer, unsigned back_rows)
{
    enum escpos_station station = writer->station;

    writer_select(writer, ESCPOS_RECEIPT);
    if (back_rows)
        writer->white =
            MAX(MAX(writer->white - (long)back_rows, 0), CUT_MARGIN_ROWS - (long)writer->below_ink);
    if (!writer_count(writer, writer->settings->head->knife_rows))
        return;
    catch_up(writer);
    escpos_cut(&writer->out, 0);
    writer->below_ink = CUT_MARGIN_ROWS;
    writer_select(writer, station);
    writer_send(writer);
}

void writer_select(struct writer *writer, enum escpos_station station)
{
    if (station == writer->station)
        return;
    if (is_on_form(writer)) {
        end_text(writer);
        escpos_end_form(&writer->out);
        begin_text(writer, ESCPOS_RECEIPT);
    } else if (writer->station == ESCPOS_RECEIPT && (writer->begun || writer->white)) {
        catch_up(writer);
    }
    writer->station = station;
    writer->white = 0;
}

bool writer_close(struct writer *writer)
{
    if (writer->image) {
        writer_select(writer, ESCPOS_RECEIPT);
        if (writer->white && !writer->failed && !job_cancelled())
            catch_up(writer);
        escpos_image_flush(writer->image);
    }
    if (writer->begun)
        escpos_reset(&writer->out);

    bool sent = output_send(&writer->out);

    escpos_image_free(writer->image);
    escpos_buffer_free(&writer->out);
    return sent && !writer->failed;
}
