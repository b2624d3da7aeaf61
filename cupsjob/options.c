#include "cupsjob/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cupsjob/settings.h"

/* clang-format off */
#define OPTION(name, field, ...) \
    name, offsetof(struct settings, field), (const struct option_choice[]){__VA_ARGS__, {0}}
#define CHOICE(name, value) {name, value, 0}
#define SWITCH(name, field, needs) OPTION(name, field, CHOICE("False", 0), {"True", 1, needs})
#define NO_RANGE {0}

static const struct option_spec options[] = {
    {OPTION("ImageCommand", image_command,
            {"RasterRow", ESCPOS_IMAGE_RASTER_ROW, ESCPOS_HAS_RASTER_ROW},
            CHOICE("GSv0", ESCPOS_IMAGE_GSV0),
            CHOICE("Column", ESCPOS_IMAGE_COLUMN),
            CHOICE("Compact", ESCPOS_IMAGE_COMPACT)), NO_RANGE},
    {OPTION("ColorModel", color, CHOICE("Gray", 0), {"RGB", 1, ESCPOS_HAS_TWO_COLORS}), NO_RANGE},
    {OPTION("PaperColor", paper_color,
            CHOICE("Auto", PAPER_AUTO),
            {"Red", PAPER_RED, ESCPOS_HAS_TWO_COLORS},
            {"Blue", PAPER_BLUE, ESCPOS_HAS_TWO_COLORS}), NO_RANGE},
    {OPTION("InputSlot", station,
            CHOICE("Receipt", ESCPOS_RECEIPT),
            {"Slip", ESCPOS_SLIP, ESCPOS_HAS_SLIP},
            {"Validation", ESCPOS_VALIDATION, ESCPOS_HAS_VALIDATION}), NO_RANGE},
    {OPTION("Halftone", halftone,
            CHOICE("Auto", HALFTONE_AUTO),
            CHOICE("Threshold", HALFTONE_THRESHOLD),
            CHOICE("Diffusion", HALFTONE_DIFFUSION)), NO_RANGE},
    {OPTION("Darkness", darkness,
            CHOICE("Normal", 0), CHOICE("Lightest", -2), CHOICE("Light", -1),
            CHOICE("Dark", 1), CHOICE("Darkest", 2)), NO_RANGE},
    {OPTION("CutMedia", cut,
            CHOICE("EndOfJob", CUT_END_OF_JOB),
            CHOICE("EndOfPage", CUT_END_OF_PAGE),
            CHOICE("Never", CUT_NEVER)), NO_RANGE},
    {OPTION("Trim", trim,
            CHOICE("Both", TRIM_BOTH), CHOICE("Bottom", TRIM_BOTTOM), CHOICE("None", TRIM_NONE)),
     NO_RANGE},
    {OPTION("MaxGap", max_gap_mm, CHOICE("25mm", 25), CHOICE("Keep", GAP_KEEP)),
     {1, 500, 1, "mm", 0}},
    {OPTION("MaxGutter", max_gutter_mm, CHOICE("3mm", 3), CHOICE("Keep", GAP_KEEP)),
     {1, 200, 1, "mm", 0}},
    {OPTION("MarginLines", drop_margin_lines, CHOICE("Keep", 0), CHOICE("Drop", 1)), NO_RANGE},
    {OPTION("ExtraFeed", extra_feed_mm, CHOICE("None", 0)), {0, 100, 1, "mm", 0}},
    {OPTION("CashDrawer", drawer,
            CHOICE("None", DRAWER_NONE),
            CHOICE("Drawer1Before", DRAWER_1_BEFORE), CHOICE("Drawer1After", DRAWER_1_AFTER),
            CHOICE("Drawer2Before", DRAWER_2_BEFORE), CHOICE("Drawer2After", DRAWER_2_AFTER)),
     NO_RANGE},
    {OPTION("DrawerExpiry", drawer_expiry,
            CHOICE("10min", 600), CHOICE("1min", 60), CHOICE("1h", 3600),
            CHOICE("Never", EXPIRY_NEVER)), NO_RANGE},
    {OPTION("Beep", beep,
            CHOICE("None", MOMENT_NEVER),
            {"Before", MOMENT_BEFORE, ESCPOS_HAS_BEEPER},
            {"After", MOMENT_AFTER, ESCPOS_HAS_BEEPER}), NO_RANGE},
    {OPTION("Logo", logo, CHOICE("None", LOGO_NONE)), {0, 255, 1, "", ESCPOS_HAS_LOGOS}},
    {SWITCH("UpsideDown", upside_down, 0), NO_RANGE},
    {OPTION("Collate", collate, CHOICE("True", 1), CHOICE("False", 0)), NO_RANGE},
    {OPTION("PrintSpeed", speed, CHOICE("Normal", 0)), {21, 100, 1, "", ESCPOS_HAS_SPEED_CAP}},
    {OPTION("SlipOffsetX", slip_offset_x, CHOICE("0mm", 0)),
     {-2000, 2000, 10, "mm", ESCPOS_HAS_SLIP}},
    {OPTION("SlipOffsetY", slip_offset_y, CHOICE("0mm", 0)),
     {-2000, 2000, 10, "mm", ESCPOS_HAS_SLIP}},

    {OPTION("TextWidth", text_width, CHOICE("1", 1)), {1, 8, 1, "x", 0}},
    {OPTION("TextHeight", text_height, CHOICE("1", 1)), {1, 8, 1, "x", 0}},
    {OPTION("TextColor", text_color,
            CHOICE("Black", INK_BLACK),
            {"Color", INK_COLOR, ESCPOS_HAS_TWO_COLORS},
            CHOICE("White", INK_NONE)), NO_RANGE},
    {OPTION("TextBackground", text_background,
            CHOICE("None", INK_NONE),
            CHOICE("Black", INK_BLACK),
            {"Color", INK_COLOR, ESCPOS_HAS_TWO_COLORS}), NO_RANGE},
    {SWITCH("TextReverse", text_reverse, 0), NO_RANGE},
    {SWITCH("TextSmoothing", text_smoothing, 0), NO_RANGE},
    {SWITCH("TextBold", text_bold, 0), NO_RANGE},
    {SWITCH("TextUnderline", text_underline, 0), NO_RANGE},
    {OPTION("TextRotation", text_rotation,
            CHOICE("None", ROTATION_NONE),
            CHOICE("Clockwise", ROTATION_CLOCKWISE),
            {"Counterclockwise", ROTATION_COUNTERCLOCKWISE, ESCPOS_HAS_COUNTERCLOCKWISE}),
     NO_RANGE},
    {OPTION("TextPitch", text_pitch,
            CHOICE("Standard", ESCPOS_PITCH_STANDARD),
            CHOICE("Compressed", ESCPOS_PITCH_COMPRESSED)), NO_RANGE},
    {OPTION("TextFit", text_fit, CHOICE("Auto", TEXT_FIT_AUTO), CHOICE("Wrap", TEXT_FIT_WRAP)),
     NO_RANGE},
    {SWITCH("NativeQR", native_qr, ESCPOS_HAS_QR_FIRMWARE), NO_RANGE},

    {OPTION("RawDialect", raw_dialect,
            CHOICE("Auto", RAW_AUTO), CHOICE("Epson", RAW_EPSON), CHOICE("Native", RAW_NATIVE)),
     NO_RANGE},
};

/* How people and CUPS itself spell choices. A word counts for each option that has the choice. */
static const char *const spellings[][2] = {
    {"yes", "True"}, {"on", "True"}, {"1", "True"},
    {"no", "False"}, {"off", "False"}, {"0", "False"}, {"none", "False"},
    {"no", "None"}, {"off", "None"}, {"false", "None"},
    {"no", "Never"}, {"off", "Never"}, {"false", "Never"}, {"none", "Never"},
    {"red", "Color"}, {"blue", "Color"}, {"colour", "Color"},
    {"color", "RGB"}, {"colour", "RGB"}, {"grey", "Gray"}, {"mono", "Gray"}, {"black", "Gray"},
    {"normal", "1"}, {"normal", "Standard"}, {"condensed", "Compressed"},
    {"anticlockwise", "Counterclockwise"}, {"ccw", "Counterclockwise"}, {"cw", "Clockwise"},
};
/* clang-format on */

const struct option_spec *option_at(size_t index)
{
    return index < sizeof options / sizeof *options ? &options[index] : NULL;
}

const struct option_choice *option_default(const struct option_spec *option,
                                           const struct escpos_model *model)
{
    const struct option_choice *choice = option->choices;

    while (!escpos_has(model, choice->needs))
        choice++;
    return choice;
}

static const struct option_choice *choice_named(const struct option_spec *option, const char *text)
{
    for (const struct option_choice *choice = option->choices; choice->name; choice++)
        if (strcasecmp(text, choice->name) == 0)
            return choice;
    return NULL;
}

static const struct option_choice *find_choice(const struct option_spec *option, const char *text)
{
    const struct option_choice *choice = choice_named(option, text);

    for (size_t i = 0; !choice && i < sizeof spellings / sizeof *spellings; i++)
        if (strcasecmp(text, spellings[i][0]) == 0)
            choice = choice_named(option, spellings[i][1]);
    return choice;
}

static bool parse_number(const struct option_range *range, const char *text, int *value)
{
    char *end;
    double number = strtod(text, &end) * range->steps;

    if (range->steps == 0 || end == text || (*end && strcasecmp(end, range->unit) != 0))
        return false;
    if (!(number >= range->min && number <= range->max))
        return false;
    *value = (int)(number < 0 ? number - 0.5 : number + 0.5);
    /* A length may be rounded; a count may not. */
    return strcmp(range->unit, "mm") == 0 || *value == number;
}

enum option_result option_parse(const struct option_spec *option, const char *text,
                                const struct escpos_model *model, int *value)
{
    const struct option_choice *named = find_choice(option, text);
    struct option_choice number = {.needs = option->range.needs};
    const struct option_choice *choice = named ? named : &number;

    if (!named && !parse_number(&option->range, text, &number.value))
        return OPTION_UNKNOWN;
    if (!escpos_has(model, choice->needs))
        return OPTION_UNSUPPORTED;
    *value = choice->value;
    return OPTION_OK;
}
