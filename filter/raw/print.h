/* Puts an Epson's lines and pictures on the paper, or in page mode on the page. */
#ifndef FILTER_RAW_PRINT_H
#define FILTER_RAW_PRINT_H

#include "filter/raw/state.h"

/* Where a picture or code goes in page mode. */
enum anchor {
    ANCHOR_FOOT, /* it stands on the baseline */
    ANCHOR_TOP,
};

/* A warning that gives the command's offset. */
void warn(struct epson *epson, const char *format, ...) MESSAGE_FORMAT(2);

void warn_out_of_range(struct epson *epson, const struct epson_command *command);

static inline bool on_form(const struct epson *epson)
{
    return epson->writer.station != ESCPOS_RECEIPT;
}

/* Vertical rules run through what is printed, so all of it must be drawn. */
static inline bool has_rules(const struct epson *epson)
{
    return !on_form(epson) && !dot_plane_is_empty(epson->writer.rules.ink);
}

/* True if the printer's own commands for codes and logos can serve. */
static inline bool on_plain_receipt(const struct epson *epson)
{
    return !on_form(epson) && !epson->page.open;
}

unsigned paper_width(const struct epson *epson);

/* Within the paper or page. */
struct area print_area(const struct epson *epson);

/* The same from the left of the head, which may be wider than an Epson's. */
struct area head_area(const struct epson *epson);

/* In half dots. */
unsigned line_spacing(const struct epson *epson);

/* Prints the line, and advances by `half_rows`, or by the line's height if that is more. */
void print_line(struct epson *epson, unsigned half_rows);

/* Prints the line as LF would, if it holds anything. */
void end_line(struct epson *epson);

/* In page mode: draws the line, and stays where it ends. */
void draw_line_on_page(struct epson *epson);

/* Prints a picture or a code below the line, by the alignment, and advances past it. */
void print_bitmap(struct epson *epson, const struct bitmap *bitmap, enum anchor anchor);

/* Adds to the page by the top left corner, with a warning if that loses ink. */
void draw_on_page(struct epson *epson, const struct bitmap *bitmap, unsigned along, unsigned down);

#endif
