#include "filter/typeset/text_area.h"

#include <glib.h>
#include <math.h>

#include "image/dot_row.h"

enum {
    POINTS_PER_INCH = 72,
    TENTHS_OF_MM_PER_INCH = 254,
    MAX_FORM_SIZE = 2,
    MAX_PER_INCH = 100,
};

static const double CPI_SLACK = 1.05;

static const uint8_t inks[] = {
    [INK_NONE] = ESCPOS_WHITE,
    [INK_BLACK] = ESCPOS_BLACK,
    [INK_COLOR] = ESCPOS_COLOR,
};

static const uint8_t rotations[] = {
    [ROTATION_NONE] = ESCPOS_UPRIGHT,
    [ROTATION_CLOCKWISE] = ESCPOS_CLOCKWISE,
    [ROTATION_COUNTERCLOCKWISE] = ESCPOS_COUNTERCLOCKWISE,
};

static struct escpos_style style_of(const struct settings *settings)
{
    return (struct escpos_style){
        .width = settings->text_width,
        .height = settings->text_height,
        .color = inks[settings->text_color],
        .background = inks[settings->text_background],
        .reverse = settings->text_reverse,
        .smoothing = settings->text_smoothing,
        .bold = settings->text_bold,
        .underline = settings->text_underline,
        .pitch = settings->text_pitch,
        .rotation = rotations[settings->text_rotation],
    };
}

/* A form lies against the right of the station, so a narrow one misses the first columns. */
static void measure_form(struct text_area *area)
{
    const struct settings *settings = area->settings;
    const struct escpos_slip *slip = &settings->model->slip;
    const struct form_size *form = &settings->form;
    double width = (form->lengthwise ? form->height : form->width) / POINTS_PER_INCH;
    double length = (form->lengthwise ? form->width : form->height) / POINTS_PER_INCH;
    double shift = settings->slip_offset_x * area->x_dpi / TENTHS_OF_MM_PER_INCH;
    double edge = width ? slip->dots + 2 * slip->right_margin_dots - width * area->x_dpi : 0;
    long left = CLAMP(lround(fmax(edge, 0) + shift), 0, (long)slip->dots - 1);
    long right = CLAMP(lround(slip->dots + shift), left + 1, (long)slip->dots);

    area->left = left;
    area->width = right - left;
    area->top_rows = lround(fmax(settings->slip_offset_y * area->y_dpi / TENTHS_OF_MM_PER_INCH, 0));
    if (settings->station == ESCPOS_VALIDATION)
        area->form_rows = ESCPOS_VALIDATION_MAX_ROWS;
    else if (length)
        area->form_rows = fmax(length * area->y_dpi - slip->bottom_margin_rows, 1);
}

/* The form's top edge, as it is read, lies against the guide, and its left end goes in first. */
static void turn_form(struct text_area *area)
{
    const struct text_area across = *area;
    unsigned dots = area->format.model->slip.dots;

    area->lengthwise = true;
    area->x_dpi = across.y_dpi;
    area->y_dpi = across.x_dpi;
    area->lead_rows = MIN(across.top_rows, across.form_rows - 1);
    area->left = 0;
    area->width = MIN(across.form_rows - area->lead_rows, DOT_ROW_DOTS);
    area->top_rows = dots - across.left - across.width;
    area->form_rows = dots - across.left;
}

/* 0 if the option is absent or makes no sense. */
static double per_inch(const struct job *job, struct report *report, const char *name)
{
    const char *text = job_option(job, name);
    char *end;

    if (!text)
        return 0;

    g_autofree char *with_point = g_strdelimit(g_strdup(text), ",", '.');
    double value = g_ascii_strtod(with_point, &end);

    if ((!*end || g_ascii_strcasecmp(g_strchug(end), name) == 0) && value >= 1 &&
        value <= MAX_PER_INCH)
        return value;
    report_warning(report, "Unknown value %s=%.40s; using the printer's own", name, text);
    return 0;
}

/* Whoever asks for clearly more than the standard pitch, as with 17, means condensed print. */
static void choose_nearest_width(struct text_area *area, double characters_per_inch)
{
    unsigned widest = text_area_is_form(area) ? MAX_FORM_SIZE : ESCPOS_MAX_SIZE;
    struct escpos_style upright = ESCPOS_PLAIN;
    double least_error = INFINITY;

    for (int pitch = 0; pitch < ESCPOS_PITCH_COUNT; pitch++) {
        upright.pitch = pitch;

        double single = area->x_dpi / text_area_cell(area, &upright).width;

        for (unsigned width = 1; width <= widest; width++) {
            double error = fabs(single / width - characters_per_inch);

            if (upright.pitch == ESCPOS_PITCH_STANDARD && characters_per_inch > single * CPI_SLACK)
                break;
            if (error < least_error) {
                least_error = error;
                area->style.pitch = upright.pitch;
                area->style.width = width;
            }
        }
    }
}

struct text_area text_area_of(const struct job *job, struct report *report)
{
    const struct settings *settings = &job->settings;
    bool is_form = settings->station != ESCPOS_RECEIPT;
    double cpi = per_inch(job, report, "cpi");
    double lpi = per_inch(job, report, "lpi");
    struct text_area area = {
        .settings = settings,
        .report = report,
        .format = {settings->model, settings->head, settings->station,
                   settings_image_format(settings).two_color_paper},
        .width = settings->head->dots,
        .x_dpi = is_form ? ESCPOS_SLIP_X_DPI : settings->head->dpi,
        .y_dpi = is_form ? ESCPOS_SLIP_Y_DPI : settings->head->dpi,
        .pitch_chosen = cpi || job_option(job, "TextPitch"),
        .style = style_of(settings),
    };

    if (is_form)
        measure_form(&area);
    if (settings->form.lengthwise && settings->station == ESCPOS_SLIP)
        turn_form(&area);
    else if (settings->form.lengthwise)
        report_warning(report, "Validation is printed across a form, and not turned along it");
    if (cpi)
        choose_nearest_width(&area, cpi);
    if (lpi)
        area.line_rows = lround(area.y_dpi / lpi);
    /* Warns now, while there is no line to blame. */
    text_area_fit(&area, area.style);
    return area;
}

struct grid text_area_grid(const struct text_area *area, const struct escpos_style *style)
{
    struct grid grid = {.cell = text_area_cell(area, style)};

    grid.columns = grid.cell.columns;
    if (area->lengthwise) {
        grid.columns = MIN(grid.columns, (unsigned)(area->width / grid.cell.width));
    } else if (text_area_is_form(area)) {
        unsigned dots = area->format.model->slip.dots;
        unsigned end = (area->left + area->width) * grid.cell.columns / dots;

        grid.first = MIN((area->left * grid.cell.columns + dots - 1) / dots, end);
        grid.columns = end - grid.first;
    }
    return grid;
}

/* True, after a warning, if `feature` is wanted. */
static bool refuse(const struct text_area *area, bool wanted, const char *feature)
{
    if (wanted)
        report_warning(area->report, "The %s cannot print %s%s", area->format.model->product,
                       feature, text_area_is_form(area) ? " on a form" : "");
    return wanted;
}

static void fit_to_form(const struct text_area *area, struct escpos_style *style)
{
    bool has_double_height =
        area->lengthwise || escpos_has(area->format.model, ESCPOS_HAS_SLIP_LAYOUT);
    bool has_rotation = escpos_has(area->format.model, ESCPOS_HAS_SLIP_ROTATION) &&
                        area->format.station == ESCPOS_SLIP && !area->lengthwise;

    if (refuse(area, style->width > MAX_FORM_SIZE, "text wider than double"))
        style->width = MAX_FORM_SIZE;
    if (refuse(area, style->height > 1 && !has_double_height, "tall text"))
        style->height = 1;
    if (refuse(area, style->height > MAX_FORM_SIZE, "text taller than double"))
        style->height = MAX_FORM_SIZE;
    if (refuse(area, style->smoothing, "smoothed text"))
        style->smoothing = false;
    if (refuse(area, style->rotation && !has_rotation, "rotated text"))
        style->rotation = ESCPOS_UPRIGHT;
    refuse(area, style->color == ESCPOS_COLOR, "coloured text");
    refuse(area, style->reverse || style->color == ESCPOS_WHITE, "white on black");
    refuse(area, style->background != ESCPOS_WHITE, "a background");
    style->color = ESCPOS_BLACK;
    style->background = ESCPOS_WHITE;
    style->reverse = false;
}

/* Leaves a background only where 1D 42 cannot do the same, and no text in its background's ink. */
static void fit_inks(const struct text_area *area, struct escpos_style *style)
{
    bool two_colors = escpos_has(area->format.model, ESCPOS_HAS_TWO_COLORS);

    if (refuse(area, !two_colors && style->color == ESCPOS_COLOR, "coloured text"))
        style->color = ESCPOS_BLACK;
    if (refuse(area, !two_colors && style->background == ESCPOS_COLOR, "a coloured background"))
        style->background = ESCPOS_BLACK;
    if (style->background == ESCPOS_WHITE && style->reverse && style->color == ESCPOS_COLOR)
        style->background = ESCPOS_COLOR;
    if (style->background == ESCPOS_WHITE ? style->color == ESCPOS_WHITE : !two_colors) {
        style->color = ESCPOS_BLACK;
        style->background = ESCPOS_WHITE;
        style->reverse = true;
    }
    if (style->background != ESCPOS_WHITE)
        style->reverse = false;
    if (style->color == style->background)
        style->color = ESCPOS_WHITE;
}

struct escpos_style text_area_fit(const struct text_area *area, struct escpos_style style)
{
    bool has_counterclockwise = escpos_has(area->format.model, ESCPOS_HAS_COUNTERCLOCKWISE);
    bool has_smoothing = escpos_has(area->format.model, ESCPOS_HAS_SMOOTHING);

    if (text_area_is_form(area))
        fit_to_form(area, &style);
    else
        fit_inks(area, &style);
    if (refuse(area, style.smoothing && !has_smoothing, "smoothed text"))
        style.smoothing = false;
    if (refuse(area, style.rotation == ESCPOS_COUNTERCLOCKWISE && !has_counterclockwise,
               "counter-clockwise text"))
        style.rotation = ESCPOS_UPRIGHT;
    return style;
}
