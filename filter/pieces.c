#include "filter/pieces.h"

#include "escpos/command.h"
#include "filter/output.h"

enum {
    SEND_SIZE = 4096,  /* few system calls, yet the printer starts within 7 mm of the top */
    CUT_MARGIN_MM = 2, /* between the last dot and the knife */
};

static const struct {
    unsigned number;
    enum moment moment;
} drawers[] = {
    [DRAWER_NONE] = {0, MOMENT_NEVER},    [DRAWER_1_BEFORE] = {1, MOMENT_BEFORE},
    [DRAWER_1_AFTER] = {1, MOMENT_AFTER}, [DRAWER_2_BEFORE] = {2, MOMENT_BEFORE},
    [DRAWER_2_AFTER] = {2, MOMENT_AFTER},
};

unsigned station_rows(const struct settings *settings, unsigned millimetres)
{
    unsigned dpi = settings->station == ESCPOS_RECEIPT ? settings->head->dpi : ESCPOS_SLIP_Y_DPI;

    return (millimetres * dpi * 10 + 127) / 254;
}

static void signal_moment(struct pieces *pieces, enum moment moment)
{
    const struct settings *settings = pieces->settings;

    if (drawers[settings->drawer].moment == moment)
        escpos_open_drawer(&pieces->pending, drawers[settings->drawer].number);
    if (settings->beep == (int)moment)
        escpos_beep(&pieces->pending);
}

static void begin_job(struct pieces *pieces)
{
    const struct settings *settings = pieces->settings;

    pieces->job_begun = true;
    escpos_reset(&pieces->pending);
    if (settings->station == ESCPOS_RECEIPT)
        escpos_use_dot_units(&pieces->pending, settings->head);
    if (settings->speed)
        escpos_cap_speed(&pieces->pending, settings->speed);
    signal_moment(pieces, MOMENT_BEFORE);
}

/* Sent at once, so that a drawer pulse cannot wait in the queue until after a cancel. */
static bool begin_piece(struct pieces *pieces)
{
    const struct settings *settings = pieces->settings;

    if (!pieces->job_begun)
        begin_job(pieces);
    pieces->piece_begun = true;
    if (settings->station != ESCPOS_RECEIPT)
        escpos_begin_form(&pieces->pending, settings->station);
    if (settings->logo != LOGO_NONE)
        escpos_print_logo(&pieces->pending, settings->logo);
    return pieces_flush(pieces);
}

bool pieces_print(struct pieces *pieces, const void *commands, size_t size)
{
    if (!pieces->piece_begun && !begin_piece(pieces))
        return false;
    escpos_append(&pieces->pending, commands, size);
    return pieces->pending.size < SEND_SIZE || pieces_flush(pieces);
}

bool pieces_flush(struct pieces *pieces)
{
    pieces->broken = pieces->broken || !output_send(&pieces->pending);
    return !pieces->broken;
}

bool pieces_end_piece(struct pieces *pieces, bool cut)
{
    const struct settings *settings = pieces->settings;

    if (!pieces->piece_begun)
        return true;
    pieces->piece_begun = false;
    if (settings->station != ESCPOS_RECEIPT) {
        escpos_end_form(&pieces->pending);
        return pieces_flush(pieces);
    }
    escpos_feed(&pieces->pending, settings->model, station_rows(settings, settings->extra_feed_mm));
    if (cut)
        escpos_cut(&pieces->pending, station_rows(settings, CUT_MARGIN_MM));
    return pieces_flush(pieces);
}

bool pieces_end_job(struct pieces *pieces, bool complete)
{
    const struct settings *settings = pieces->settings;

    pieces_end_piece(pieces, settings->cut != CUT_NEVER);
    /* Tills print a blank page to open the drawer. */
    if (complete && !pieces->job_begun && (settings->drawer || settings->beep))
        begin_job(pieces);
    if (complete)
        signal_moment(pieces, MOMENT_AFTER);
    if (pieces->job_begun && settings->speed)
        escpos_cap_speed(&pieces->pending, 0);
    if (pieces->job_begun)
        escpos_reset(&pieces->pending);

    bool sent = pieces_flush(pieces);

    escpos_buffer_free(&pieces->pending);
    return sent;
}
