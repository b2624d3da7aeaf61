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
    FORM_ROWS_AT_ONCE = 64,
};

static void begin_text(struct writer *writer, enum escpos_station station)
{
    const struct settings *settings = writer->settings;
    struct escpos_text_format format = {settings->model, settings->head, station,
                                        settings_image_format(settings).two_color_paper};

    writer->lines.text = escpos_text_begin(&format, &writer->out);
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
    writer->broken = writer->broken || !output_send(&writer->out);
    writer->failed |= writer->broken;
    return !writer->failed;
}

static bool send_enough(struct writer *writer)
{
    return (writer->out.size < SEND_SIZE || writer_send(writer)) && !job_cancelled();
}

static bool is_on_form(const struct writer *writer)
{
    return writer->lines.text.format.station != ESCPOS_RECEIPT;
}

static void begin(struct writer *writer)
{
    if (!writer->begun) {
        escpos_reset(&writer->out);
        escpos_use_dot_units(&writer->out, writer->settings->head);
        writer->begun = true;
    }
    if (writer->station != writer->lines.text.format.station) {
        text_writer_end(&writer->lines);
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

/* Brings the paper to where the next ink goes. */
static void catch_up(struct writer *writer)
{
    escpos_image_flush(writer->image);
    begin(writer);
    if (is_on_form(writer)) {
        feed_form(writer);
        return;
    }
    text_writer_feed(&writer->lines, writer->white);
    writer->below_ink += writer->white;
    writer->white = 0;
}

void writer_feed(struct writer *writer, long rows)
{
    if (rows > 0 ? writer_count(writer, rows) : writer->station != ESCPOS_RECEIPT)
        writer->white += rows;
}

void writer_text(struct writer *writer, const struct fitted_line *line, unsigned rows)
{
    unsigned advance = 0;

    if (!writer_count(writer, MAX(MAX(rows, line->height), 1)))
        return;
    catch_up(writer);
    text_writer_put(&writer->lines, line);
    /* A feed after a form's last line could push it out of the rollers. */
    if (is_on_form(writer)) {
        escpos_print_and_feed(&writer->out, 0);
    } else {
        advance = text_writer_end_line(&writer->lines, line->height, rows);
        writer->below_ink = advance - line->height;
    }
    writer->white += rows - MIN(rows, advance);
    send_enough(writer);
}

struct dot_row writer_dot_row(const struct writer *writer, const uint8_t *inks, unsigned x,
                              unsigned width)
{
    bool has_color = escpos_has(writer->settings->model, ESCPOS_HAS_TWO_COLORS);
    struct dot_row row = writer->rules;

    for (unsigned i = 0; i < width; i++) {
        if (!inks[i])
            continue;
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
    text_writer_end(&writer->lines);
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
    text_writer_end(&writer->lines);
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
        text_writer_end(&writer->lines);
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

    bool sent = writer_send(writer);

    escpos_image_free(writer->image);
    escpos_buffer_free(&writer->out);
    return sent;
}
