#include "filter/raster/joiner.h"

#include <stdlib.h>

#include "cupsjob/message.h"
#include "filter/pieces.h"
#include "filter/spool.h"
#include "image/place.h"

/* An inked row, and what parts it from the one before. */
struct line {
    struct gap {
        uint32_t white_rows;
        uint32_t is_page_break;
    } gap;
    struct dot_row row;
};

struct joiner {
    const struct settings *settings;
    struct printout *printout;
    struct escpos_image *image;
    struct escpos_buffer commands;

    unsigned max_gap;
    unsigned white_on_page; /* since its top or its last ink */
    unsigned white_carried; /* from the foot of the last inked page */
    bool page_inked;
    bool receipt_inked;

    struct spool turned; /* the lines of a receipt that will print last to first */
    unsigned turned_count;
};

struct joiner *joiner_new(const struct settings *settings, struct printout *printout)
{
    struct escpos_image_format format = settings_image_format(settings);
    struct joiner *joiner = calloc(1, sizeof *joiner);

    if (joiner)
        joiner->image = escpos_image_new(&format, &joiner->commands);
    if (!joiner || !joiner->image) {
        free(joiner);
        message_error("Out of memory");
        return NULL;
    }
    joiner->settings = settings;
    joiner->printout = printout;
    joiner->max_gap = settings->max_gap_mm == GAP_KEEP
                          ? UINT32_MAX
                          : station_rows(settings, settings->max_gap_mm);
    return joiner;
}

/* A joined page is ended only when the next has ink, because the encoder's last commands belong
 * to the last page, whichever that turns out to be. */
static bool print_line(struct joiner *joiner, struct gap gap, const struct dot_row *row)
{
    if (gap.is_page_break && !printout_end_page(joiner->printout))
        return false;
    escpos_image_add_white(joiner->image, gap.white_rows);
    escpos_image_add_row(joiner->image, row);
    return printout_write(joiner->printout, &joiner->commands, 0);
}

static struct gap gap_before_ink(const struct joiner *joiner)
{
    unsigned white = joiner->white_carried + joiner->white_on_page;

    if (!joiner->receipt_inked)
        return (struct gap){joiner->settings->trim == TRIM_BOTH ? 0 : white, false};
    return (struct gap){white < joiner->max_gap ? white : joiner->max_gap, !joiner->page_inked};
}

bool joiner_add_row(struct joiner *joiner, const struct dot_row *row)
{
    if (dot_plane_is_empty(row->ink)) {
        joiner->white_on_page++;
        return true;
    }

    struct gap gap = gap_before_ink(joiner);

    joiner->white_carried = joiner->white_on_page = 0;
    joiner->receipt_inked = joiner->page_inked = true;
    if (!printout_count_rows(joiner->printout, gap.white_rows + 1))
        return false;
    if (!joiner->settings->upside_down)
        return print_line(joiner, gap, row);
    joiner->turned_count++;
    return spool_write(&joiner->turned, &(struct line){gap, *row}, sizeof(struct line));
}

/* `*gap` is the white at the receipt's foot, and becomes the white at its head. */
static bool print_turned(struct joiner *joiner, struct gap *gap)
{
    struct line line;

    while (joiner->turned_count > 0) {
        joiner->turned_count--;
        if (!spool_seek(&joiner->turned, (off_t)joiner->turned_count * (off_t)sizeof line) ||
            !spool_read(&joiner->turned, &line, sizeof line))
            return false;
        dot_row_mirror(&line.row, joiner->settings->head->dots);
        if (!print_line(joiner, *gap, &line.row))
            return false;
        *gap = line.gap;
    }
    spool_close(&joiner->turned);
    return true;
}

static bool end_receipt(struct joiner *joiner)
{
    struct gap last = {joiner->settings->trim == TRIM_NONE ? joiner->white_carried : 0, false};

    if (!joiner->receipt_inked)
        return true;
    joiner->receipt_inked = false;
    joiner->white_carried = 0;
    if (!printout_count_rows(joiner->printout, last.white_rows) || !print_turned(joiner, &last))
        return false;
    escpos_image_add_white(joiner->image, last.white_rows);
    escpos_image_flush(joiner->image);
    return printout_write(joiner->printout, &joiner->commands, 0) &&
           printout_end_page(joiner->printout);
}

bool joiner_end_page(struct joiner *joiner)
{
    if (joiner->page_inked)
        joiner->white_carried = joiner->white_on_page;
    joiner->white_on_page = 0;
    joiner->page_inked = false;
    return !printout_separates_pages(joiner->printout) || end_receipt(joiner);
}

bool joiner_finish(struct joiner *joiner, bool complete)
{
    if (complete) {
        complete = end_receipt(joiner);
    } else if (printout_has_begun(joiner->printout)) {
        escpos_image_flush(joiner->image);
        printout_write(joiner->printout, &joiner->commands, 0);
    }
    spool_close(&joiner->turned);
    escpos_image_free(joiner->image);
    escpos_buffer_free(&joiner->commands);
    free(joiner);
    return complete;
}
