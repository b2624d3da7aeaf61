#include "virtual/kanji.h"

#include "virtual/charset.h"
#include "virtual/geometry.h"
#include "virtual/store.h"

enum {
    KANJI_DOTS = 24,
    HIGH_BIT = 0x80,
    MODE_DOUBLE_WIDTH = 1 << 2,
    MODE_DOUBLE_HEIGHT = 1 << 3,
    MODE_UNDERLINE = 1 << 7,
};

static const char jis[] = "EUC-JP"; /* once the high bits are set */
static const char shift_jis[] = "CP932";

/* Each market has its own model, and no command says which a job is for. So the printer is
 * Japanese until text arrives that cannot be JIS, and Chinese or Korean from then on. */
const char *kanji_encoding(struct printer *printer, const uint8_t *bytes, size_t size)
{
    struct kanji_style *kanji = &printer->modes.kanji;

    if (kanji->shift_jis)
        return shift_jis;
    if (!kanji->on)
        return NULL;
    for (size_t i = 0; i < size; i++)
        kanji->beyond_jis |= bytes[i] == ' ' || bytes[i] > '~';
    if (printer->modes.style.national_set == KOREAN_SET)
        return "CP949";
    return kanji->beyond_jis ? "GBK" : jis;
}

bool kanji_begins_with(const char *encoding, uint8_t byte)
{
    enum { FIRST_KANA = 0xa0, LAST_KANA = 0xdf };

    if (encoding == jis)
        return true;
    return encoding && byte > HIGH_BIT &&
           (encoding != shift_jis || byte < FIRST_KANA || byte > LAST_KANA);
}

struct character kanji_character(const struct printer *printer, const char *encoding,
                                 const uint8_t pair[2])
{
    uint8_t added = encoding == jis ? HIGH_BIT : 0;

    return (struct character){
        .code = decode_character(encoding, (uint8_t[]){pair[0] | added, pair[1] | added}, 2),
        .glyph = store_find(printer, KANJI_GLYPHS, escpos_word(pair)),
        .cell = {KANJI_DOTS, KANJI_DOTS},
        .descent = EPSON_DESCENT,
        .left_spacing = printer->modes.kanji.left_spacing,
        .right_spacing = printer->modes.kanji.right_spacing,
    };
}

void run_kanji_setting(struct printer *printer, const struct escpos_command *command)
{
    struct kanji_style *kanji = &printer->modes.kanji;
    const uint8_t *operand = command->operands;

    switch (command->id) {
    case ESCPOS_CMD_KANJI_MODE:
        kanji->width = operand[0] & MODE_DOUBLE_WIDTH ? 2 : 1;
        kanji->height = operand[0] & MODE_DOUBLE_HEIGHT ? 2 : 1;
        kanji->underline_rows = operand[0] & MODE_UNDERLINE ? 1 : 0;
        break;
    case ESCPOS_CMD_KANJI_SIZE:
        kanji->width = kanji->height = 1 + (operand[0] & 1);
        break;
    case ESCPOS_CMD_KANJI_UNDERLINE:
        kanji->underline_rows = choice_of(command);
        break;
    case ESCPOS_CMD_KANJI_SPACING:
        kanji->left_spacing = horizontal_dots(printer, operand[0]);
        kanji->right_spacing = horizontal_dots(printer, operand[1]);
        break;
    case ESCPOS_CMD_KANJI_ENCODING:
        kanji->shift_jis = choice_of(command);
        break;
    default:
        kanji->on = command->id == ESCPOS_CMD_KANJI_ON;
    }
    kanji->lead = 0;
}

void run_define_kanji(struct printer *printer, const struct escpos_command *command)
{
    unsigned code = escpos_operand_word(command, 0);

    if (command->id == ESCPOS_CMD_DROP_KANJI)
        store_remove(printer, KANJI_GLYPHS, code);
    else
        bitmap_load_columns(
            store_add(printer, KANJI_GLYPHS, code, (struct cell){KANJI_DOTS, KANJI_DOTS}),
            command->data, INK_BLACK);
}
