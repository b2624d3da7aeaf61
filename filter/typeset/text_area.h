/* What text is set on: the job's station, the part of its width in use, and what it can do. */
#ifndef FILTER_TYPESET_TEXT_AREA_H
#define FILTER_TYPESET_TEXT_AREA_H

#include "cupsjob/job.h"
#include "escpos/text.h"
#include "filter/typeset/report.h"

struct text_area {
    const struct settings *settings;
    struct report *report;
    struct escpos_text_format format;
    unsigned left;      /* in the station's dots; 0 but on a narrow or shifted form */
    unsigned width;     /* at least 1 */
    unsigned top_rows;  /* to leave blank on each form */
    unsigned form_rows; /* that fit on one form; 0 if there is no known end */
    bool lengthwise; /* lines run along the slip, so its rows are the dots here, and vice versa */
    unsigned lead_rows; /* lengthwise: of the slip, before the lines begin */
    double x_dpi;
    double y_dpi;
    unsigned line_rows;        /* as lpi asks; 0 for the printer's own spacing */
    bool pitch_chosen;         /* by the job's own options */
    bool draws_boxes;          /* lines of boxes are drawn even if the font has them */
    struct escpos_style style; /* as the options ask; not yet fitted */
};

/* The character cells that a pitch and rotation give. */
struct grid {
    struct escpos_cell cell;
    unsigned first;   /* of the station's columns, the first in use */
    unsigned columns; /* in use; 0 on a form too narrow for any */
};

/* Reads the job's text options. `job` and `report` must outlast the result. */
struct text_area text_area_of(const struct job *job, struct report *report);

static inline bool text_area_is_form(const struct text_area *area)
{
    return area->format.station != ESCPOS_RECEIPT;
}

static inline struct escpos_cell text_area_cell(const struct text_area *area,
                                                const struct escpos_style *style)
{
    return area->lengthwise ? escpos_lengthwise_cell(area->format.model, style->pitch)
                            : escpos_text_cell(&area->format, style);
}

struct grid text_area_grid(const struct text_area *area, const struct escpos_style *style);

/* The nearest style that the station can print and that leaves the text readable, with a warning
 * for each thing that it cannot do. */
struct escpos_style text_area_fit(const struct text_area *area, struct escpos_style style);

#endif
