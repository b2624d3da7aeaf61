/* A picture as a logo in the printer's flash. */
#include <glib.h>
#include <math.h>

#include "cupsjob/back_channel.h"
#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "escpos/flash.h"
#include "escpos/status.h"
#include "filter/command/action.h"
#include "filter/pieces.h"
#include "image/picture.h"
#include "image/scale.h"

enum { PATIENCE_SECONDS = 300 }; /* the largest logo takes 67 s at 9600 baud */

struct drawing {
    const struct settings *settings;
    struct picture *picture;
    struct picture_error error;
    unsigned wanted_width; /* 0 for one dot a pixel */
    struct scale_size size;
    struct dot_row rows[ESCPOS_MAX_LOGO_ROWS];
    unsigned count;
};

static struct scale_size fitted_size(const struct drawing *drawing, struct picture_format format)
{
    double width = drawing->wanted_width ? drawing->wanted_width : format.width;
    double scale = fmin(fmin(width, drawing->settings->head->dots) / format.width,
                        (double)ESCPOS_MAX_LOGO_ROWS / format.height);

    return (struct scale_size){MAX(1, lround(format.width * scale)),
                               MAX(1, lround(format.height * scale))};
}

/* White above the first dot would waste paper on every receipt. */
static void keep_rows(struct drawing *drawing, struct halftoner *halftoner)
{
    for (const struct dot_row *row; (row = halftoner_pull(halftoner));)
        if (drawing->count > 0 || !dot_plane_is_empty(row->ink))
            drawing->rows[drawing->count++] = *row;
}

static bool draw_rows(struct drawing *drawing, struct scaler *scaler, struct halftoner *halftoner)
{
    for (unsigned y = picture_format(drawing->picture).height; y > 0; y--) {
        const uint8_t *row = picture_next_row(drawing->picture);

        if (job_cancelled())
            return false;
        if (!row)
            return FAIL("Cannot store the logo: %s", drawing->error.text);
        scaler_push(scaler, row);
        while ((row = scaler_pull(scaler))) {
            halftoner_push(halftoner, row);
            keep_rows(drawing, halftoner);
        }
    }
    halftoner_finish(halftoner);
    keep_rows(drawing, halftoner);
    while (drawing->count > 0 && dot_plane_is_empty(drawing->rows[drawing->count - 1].ink))
        drawing->count--;
    return drawing->count > 0 || FAIL("Cannot store the logo: the picture is blank");
}

static bool draw_picture(struct drawing *drawing)
{
    struct picture_format format = picture_format(drawing->picture);

    drawing->size = fitted_size(drawing, format);

    struct halftone_format dots =
        settings_halftone_format(drawing->settings, drawing->size.width, format.channels);
    struct halftoner *halftoner = halftoner_new(&dots);
    struct scaler *scaler = scaler_new_keeping_marks(
        (struct scale_size){format.width, format.height}, drawing->size, format.channels);
    bool done = scaler && halftoner ? draw_rows(drawing, scaler, halftoner) : FAIL("Out of memory");

    if (scaler)
        scaler_free(scaler);
    if (halftoner)
        halftoner_free(halftoner);
    return done;
}

static bool draw(struct drawing *drawing, char *base64)
{
    gsize size = 0;

    if (strlen(base64) > 1)
        g_base64_decode_inplace(base64, &size);
    drawing->picture = picture_open_memory(
        base64, size, (struct picture_request){.final_width = drawing->settings->head->dots},
        &drawing->error);

    bool done = drawing->picture ? draw_picture(drawing)
                                 : FAIL("Cannot store the logo: %s", drawing->error.text);

    picture_close(drawing->picture);
    return done;
}

static bool prepare(struct action *action)
{
    struct settings settings = action->job->settings;
    struct drawing drawing = {.settings = &settings};
    const char *width = action->arguments[1];
    unsigned slot, millimetres = 0;

    if (!action_number(action->arguments[0], "logo's number", 0, ESCPOS_MAX_LOGO_SLOT, &slot) ||
        (strcmp(width, "auto") != 0 &&
         !action_number(width, "logo's width in mm", 1, COMMAND_MAX_LOGO_MM, &millimetres)))
        return false;
    settings.station = ESCPOS_RECEIPT;
    drawing.wanted_width = station_rows(&settings, millimetres);
    if (!draw(&drawing, action->arguments[2]))
        return false;
    escpos_store_logo(&action->commands, settings.model, slot,
                      &(struct escpos_logo){drawing.rows, drawing.size.width, drawing.count});
    escpos_ask_logo_fitted(&action->commands);
    return true;
}

static bool hear(struct action *action)
{
    struct reply reply = back_channel_read(1, PATIENCE_SECONDS);
    struct escpos_reply_reader reader = {0};

    for (size_t i = 0; i < reply.size; i++)
        if (escpos_read_reply(&reader, reply.bytes[i]) == ESCPOS_REPLY_IN_ORDER)
            return escpos_logo_fitted(reply.bytes[i]) ||
                   FAIL("The printer has no room for the logo. Make it smaller, or run "
                        "'escposctl logo --erase' and store all logos again.");
    if (!job_cancelled())
        message_warning("The printer has not said whether it had room for logo %s.",
                        action->arguments[0]);
    return true;
}

const struct action_kind action_logo = {
    COMMAND_LOGO, "SLOT MILLIMETRES|auto BASE64", 3, ESCPOS_HAS_LOGOS, prepare, .hear = hear};
