/* The self-test's pictures. A printer that lacks an image command takes its data for commands, so
 * the shapes are chosen to make no control byte on the named models, as rows or as columns. */
#include <glib.h>
#include <stdio.h>

#include "escpos/command.h"
#include "escpos/slip.h"
#include "escpos/status.h"
#include "filter/command/selftest_page.h"

enum {
    STAIRS_ROWS = 48,
    STEP_ROWS = 8,
    STEP_DOTS = 32,
    POST_DOTS = 8,
    RULER_ROWS = 24,
    LINE_DOTS = 2,
    GAP_MM = 10,
    BAR_INCHES = 2,
    BAR_ROWS = 16,
};

static const struct image_sample {
    const char *name;
    enum escpos_image_command command;
    unsigned needs;
} image_samples[] = {
    {"Column", ESCPOS_IMAGE_COLUMN, 0},
    {"RasterRow", ESCPOS_IMAGE_RASTER_ROW, ESCPOS_HAS_RASTER_ROW},
    {"Compact", ESCPOS_IMAGE_COMPACT, 0},
    {"GSv0", ESCPOS_IMAGE_GSV0, ESCPOS_HAS_GSV0},
};

static void fill(uint8_t *plane, unsigned from, unsigned to)
{
    for (unsigned x = from; x < to; x++)
        dot_set(plane, x);
}

/* The padding completes a row that the printer expects to be longer, so the next line survives. */
static void put_picture(struct selftest_page *test, enum escpos_image_command command,
                        const struct dot_row *rows, unsigned count)
{
    struct escpos_image_format format = settings_image_format(test->settings);

    format.command = command;

    struct escpos_image *image = escpos_image_new(&format, &test->out);

    if (!image) {
        test->out.failed = true;
        return;
    }
    for (unsigned y = 0; y < count; y++)
        escpos_image_add_row(image, &rows[y]);
    escpos_image_flush(image);
    escpos_image_free(image);
    escpos_fill(&test->out, 2 * DOT_ROW_BYTES);
}

/* Each step ends in the middle of a byte, so the wrong bit order breaks a piece off it. */
static void draw_stairs(struct dot_row rows[STAIRS_ROWS], unsigned width, bool colored)
{
    for (unsigned y = 0; y < STAIRS_ROWS; y++) {
        unsigned length = (STAIRS_ROWS / STEP_ROWS - y / STEP_ROWS) * STEP_DOTS + 4;

        rows[y] = (struct dot_row){0};
        fill(rows[y].ink, 0, length);
        fill(rows[y].color, 0, colored ? length : 0);
        fill(rows[y].ink, width - POST_DOTS, width);
    }
}

/* Column bands stop short of the widest head, so the post stands where the first head ends. */
static void show_commands(struct selftest_page *test)
{
    const struct settings *settings = test->settings;
    unsigned width = MIN(settings->head->dots, settings->model->heads[0].dots);
    struct dot_row rows[STAIRS_ROWS];

    selftest_line(test, "Solid stairs, and a post:");
    draw_stairs(rows, width, false);
    for (size_t i = 0; i < G_N_ELEMENTS(image_samples); i++) {
        const struct image_sample *sample = &image_samples[i];
        bool in_use = settings->image_command == (int)sample->command;

        if (!in_use && !escpos_has(settings->model, sample->needs))
            continue;
        selftest_line(test, "%s%s", sample->name, in_use ? " (in use)" : "");
        put_picture(test, sample->command, rows, STAIRS_ROWS);
    }
    if (!escpos_has(settings->model, ESCPOS_HAS_TWO_COLORS))
        return;
    selftest_line(test, "Stairs in colour, post in black");
    draw_stairs(rows, width, true);
    put_picture(test, ESCPOS_IMAGE_RASTER_ROW, rows, STAIRS_ROWS);
}

static unsigned dots_in(const struct escpos_head *head, unsigned millimetres)
{
    unsigned dots_per_cm = (head->dpi * 100 + 127) / 254;

    return millimetres * dots_per_cm / 10;
}

static void show_ruler(struct selftest_page *test)
{
    const struct escpos_head *head = test->settings->head;
    struct dot_row rows[RULER_ROWS] = {0};
    char number[sizeof "4294967295"];

    for (unsigned mm = 0, x; (x = dots_in(head, mm)) + LINE_DOTS <= head->dots; mm++)
        for (unsigned y = 0; y < RULER_ROWS * (1U + (mm % 5 == 0) + (mm % 10 == 0)) / 3; y++)
            fill(rows[y].ink, x, x + LINE_DOTS);
    put_picture(test, test->settings->image_command, rows, RULER_ROWS);
    for (unsigned cm = 0; dots_in(head, 10 * cm + 2) <= head->dots; cm++) {
        snprintf(number, sizeof number, "%u", cm);
        escpos_move_to(&test->out, dots_in(head, 10 * cm));
        selftest_span(test, ESCPOS_PLAIN, number);
    }
    selftest_line(test, "%s", "");
}

static void show_gap(struct selftest_page *test)
{
    const struct escpos_head *head = test->settings->head;
    unsigned count = dots_in(head, GAP_MM) + 2 * LINE_DOTS;
    g_autofree struct dot_row *rows = g_new0(struct dot_row, count);

    for (unsigned y = 0; y < LINE_DOTS; y++) {
        fill(rows[y].ink, 0, 4 * STEP_DOTS);
        rows[count - 1 - y] = rows[y];
    }
    selftest_line(test, "%d mm between two lines:", GAP_MM);
    put_picture(test, test->settings->image_command, rows, count);
}

void selftest_picture_samples(struct selftest_page *test)
{
    selftest_heading(test, "Pictures");
    show_commands(test);
    selftest_heading(test, "Ruler, in cm");
    show_ruler(test);
    show_gap(test);
}

/* With the two lines of text, it fits the four lines of a validation station. */
void selftest_form_sample(struct selftest_page *test)
{
    enum { WIDTH = BAR_INCHES * ESCPOS_SLIP_X_DPI };
    struct dot_row rows[BAR_ROWS] = {0};

    for (unsigned y = 0; y < BAR_ROWS; y++)
        for (unsigned x = 0; x <= WIDTH; x += 2)
            dot_set(rows[y].ink, x);
    escpos_slip_bands(&test->out, test->settings->model, rows, BAR_ROWS);
}
