/* Fits an Epson's line to the printer's own fonts, which have other cells and other code pages. */
#ifndef FILTER_RAW_FIT_H
#define FILTER_RAW_FIT_H

#include "escpos/codepage.h"
#include "escpos/text.h"
#include "filter/raw/text_line.h"

struct fitted_letter {
    unsigned x; /* dots from the left of the head; on a form, columns */
    unsigned advance;
    uint8_t byte;
    uint8_t spacing;
    bool thick_underline;
    struct escpos_style style;
};

struct fitted_line {
    unsigned margin; /* no letter is left of it, and most lines share it */
    unsigned height;
    const struct escpos_code_page *page; /* NULL if it is all ASCII */
    unsigned count;
    struct fitted_letter letters[ESCPOS_MAX_COLUMNS];
};

struct fitter {
    struct escpos_text_format format;
    struct escpos_pages pages;
    const struct escpos_code_page *page; /* the last that was used */
    unsigned paper_dots;                 /* of the Epson */
    enum escpos_pitch pitch;             /* for font A */
    unsigned column_dots;                /* for each 12 of Epson's */
    unsigned margin;                     /* that centres the columns on the paper */
    unsigned font_b_dots;                /* of the widest line of font B so far */
};

/* `format` is the receipt's. */
void fitter_init(struct fitter *fitter, const struct escpos_text_format *format);

/* Where an Epson's area lies among the printer's columns. */
struct area fitter_area(const struct fitter *fitter, const struct area *area);

/* Fits a finished line that has ink. False if it must be drawn. */
bool fit_receipt_line(struct fitter *fitter, const struct text_line *line, const struct area *area,
                      struct fitted_line *fitted);

bool fit_form_line(struct fitter *fitter, const struct text_line *line, const struct area *area,
                   struct fitted_line *fitted);

#endif
