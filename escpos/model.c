#include "escpos/model.h"

#include <strings.h>

static const struct escpos_code_page tpg_pages[] = {
    {0, "CP437"},  {1, "CP850"},  {2, "CP852"},   {3, "CP860"},  {4, "CP863"},
    {5, "CP865"},  {6, "CP858"},  {7, "CP866"},   {8, "CP1252"}, {9, "CP862"},
    {10, "CP737"}, {12, "CP857"}, {14, "CP1255"}, {0, NULL},
};

static const struct escpos_code_page a776_pages[] = {
    {0, "CP437"},   {1, "CP850"},   {2, "CP852"},   {3, "CP860"}, {4, "CP863"},  {5, "CP865"},
    {6, "CP858"},   {7, "CP866"},   {8, "CP1252"},  {9, "CP862"}, {10, "CP737"}, {12, "CP857"},
    {13, "CP1251"}, {14, "CP1255"}, {15, "RK1048"}, {0, NULL},
};

/* Only the oldest of Epson's numbers: its imitators disagree about the later ones. */
static const struct escpos_code_page epson_pages[] = {
    {0, "CP437"},   {2, "CP850"},  {3, "CP860"},  {4, "CP863"},  {5, "CP865"},
    {16, "CP1252"}, {17, "CP866"}, {18, "CP852"}, {19, "CP858"}, {0, NULL},
};

enum {
    TPG_FEATURES = ESCPOS_HAS_RASTER_ROW | ESCPOS_HAS_DOT_FEED | ESCPOS_HAS_TWO_COLORS |
                   ESCPOS_HAS_BEEPER | ESCPOS_HAS_LOGOS | ESCPOS_HAS_SLIP | ESCPOS_HAS_MICR |
                   ESCPOS_HAS_COUNTERCLOCKWISE | ESCPOS_HAS_BAR_CODES,
    TH_FEATURES =
        TPG_FEATURES | ESCPOS_HAS_SPEED_CAP | ESCPOS_HAS_SMOOTHING | ESCPOS_HAS_DEVICE_SELECT,
    NARROW_SLIP_FEATURES = ESCPOS_HAS_VALIDATION | ESCPOS_HAS_SLIP_ROTATION,
    WIDE_SLIP_FEATURES = ESCPOS_HAS_CHEQUE_FLIP | ESCPOS_HAS_SLIP_LAYOUT,
    A776_FEATURES = TH_FEATURES | NARROW_SLIP_FEATURES | ESCPOS_HAS_REPEAT_ROW |
                    ESCPOS_HAS_QR_FIRMWARE | ESCPOS_HAS_ONE_WAY | ESCPOS_HAS_SLIP_PAGE_MODE |
                    ESCPOS_HAS_JOURNAL | ESCPOS_HAS_VALIDATION_STATUS | ESCPOS_HAS_TALL_GLYPHS |
                    ESCPOS_HAS_FLASH_AREAS,
    EPSON_FEATURES =
        ESCPOS_HAS_GSV0 | ESCPOS_HAS_QR_FIRMWARE | ESCPOS_HAS_SMOOTHING | ESCPOS_HAS_DEVICE_SELECT,
    AXIOHM_VENDOR = 0x05d9,
    WINCOR_VENDOR = 0x0aa7,
};

/* clang-format off */
#define TPG_RECEIPT                                                                      \
    .dialect = ESCPOS_DIALECT_TPG,                                                       \
    .heads = {{"80mm", 576, 203, 640, {44, 56}, .knife_rows = 152},                      \
              {"82.5mm", 640, 203, 660, {49, 64}, .knife_rows = 152}},                   \
    .font = {.width = {13, 10}, .height = {24, 24}, .two_color_height = 27},             \
    .tcp_port = 9001

/* The margins are 0.1 in and 0.59 in. The wide slip's turned characters are inferred: 7 an inch. */
#define NARROW_SLIP .slip = {420, {42, 51}, 21, .right_margin_dots = 14, .bottom_margin_rows = 42}
#define WIDE_SLIP .slip = {660, {66, 80}, 33, .right_margin_dots = 14, .bottom_margin_rows = 42}

#define EPSON_RECEIPT                                                                    \
    .dialect = ESCPOS_DIALECT_EPSON,                                                     \
    .features = EPSON_FEATURES,                                                          \
    .font = {.width = {12, 9}, .height = {24, 17}, .two_color_height = 24},              \
    .code_pages = epson_pages,                                                           \
    .tcp_port = 9100

static const struct escpos_model models[] = {
    {
        "a776", "CognitiveTPG", "A776", TPG_RECEIPT, NARROW_SLIP,
        .features = A776_FEATURES,
        .code_pages = a776_pages,
        .usb = {.vendor = AXIOHM_VENDOR},
        .printer_id = 0x2b,
    },
    {
        "b780", "CognitiveTPG", "B780", TPG_RECEIPT, NARROW_SLIP,
        .features = A776_FEATURES | ESCPOS_HAS_MICR_EJECT | ESCPOS_HAS_SLIP_LAYOUT |
                    ESCPOS_HAS_COMPRESSED_SLIP | ESCPOS_HAS_ALIGNED_SLIP_CODES,
        .code_pages = a776_pages,
        .usb = {.vendor = AXIOHM_VENDOR},
        .printer_id = 0x2c,
    },
    {
        "a760", "CognitiveTPG", "A760", TPG_RECEIPT, WIDE_SLIP,
        .features = TPG_FEATURES | WIDE_SLIP_FEATURES | ESCPOS_HAS_FINE_BARS,
        .code_pages = tpg_pages,
        .usb = {.vendor = AXIOHM_VENDOR},
        .printer_id = 0x28, /* by its own guide; the A776's guide lists it as 2A */
    },
    {
        "th320", "Wincor Nixdorf", "TH320", TPG_RECEIPT, NARROW_SLIP,
        .features = TH_FEATURES | NARROW_SLIP_FEATURES,
        .code_pages = tpg_pages,
        .usb = {WINCOR_VENDOR, .product = 0x0306, .native_product = 0x0307},
    },
    {
        "th420", "Wincor Nixdorf", "TH420", TPG_RECEIPT, WIDE_SLIP,
        .features = TH_FEATURES | WIDE_SLIP_FEATURES,
        .code_pages = tpg_pages,
        .usb = {WINCOR_VENDOR, .product = 0x0308, .native_product = 0x0309},
    },
    {
        "generic80", "Generic", "ESC/POS 80 mm", EPSON_RECEIPT,
        .heads = {{"80mm", 576, 203, 640, {48, 64}, .knife_rows = 120},
                  {"80mm180dpi", 512, 180, 566, {42, 56}, .knife_rows = 106}},
    },
    {
        "generic58", "Generic", "ESC/POS 58 mm", EPSON_RECEIPT,
        .heads = {{"58mm", 384, 203, 464, {32, 42}, .knife_rows = 120}},
    },
};
/* clang-format on */

const struct escpos_model *escpos_model_at(size_t index)
{
    return index < sizeof models / sizeof *models ? &models[index] : NULL;
}

const struct escpos_model *escpos_model_named(const char *name)
{
    const struct escpos_model *model;

    for (size_t i = 0; (model = escpos_model_at(i)); i++)
        if (strcasecmp(model->name, name) == 0)
            return model;
    return NULL;
}

const struct escpos_model *escpos_default_model(void)
{
    return escpos_model_named("generic80");
}

const struct escpos_head *escpos_head_named(const struct escpos_model *model, const char *name)
{
    for (size_t i = 0; i < ESCPOS_MAX_HEADS && model->heads[i].name; i++)
        if (strcasecmp(model->heads[i].name, name) == 0)
            return &model->heads[i];
    return NULL;
}
