#include "filter/markup/properties.h"

#include <string.h>

#include "filter/markup/syntax.h"

enum {
    UNKNOWN = -100,
    BORDER_LINE = -1,
    MIN_BAR_MODULE = 2,
    MAX_BAR_MODULE = 4,
    MIN_BAR_HEIGHT = 24,
    MAX_BAR_HEIGHT = 240,
    USUAL_BAR_HEIGHT = 72,
    MIN_QR_MODULE = 3,
    MAX_QR_MODULE = 8,
    LARGEST_NUMBER = 9999,
};

struct word {
    const char *text;
    int value;
};

/* clang-format off */
static const struct word
    alignments[] = {{"left", ESCPOS_LEFT}, {"center", ESCPOS_CENTER}, {"right", ESCPOS_RIGHT}, {0}},
    borders[] = {{"line", BORDER_LINE}, {"space", 1}, {"none", 0}, {"0", 0}, {"1", 1}, {"2", 2},
                 {0}},
    wrappings[] = {{"wrap", WRAP_AT_EDGE}, {"words", WRAP_AT_WORDS}, {"nowrap", WRAP_NEVER}, {0}},
    symbologies[] = {{"upc", ESCPOS_UPC_A}, {"ean", ESCPOS_EAN_13}, {"jan", ESCPOS_EAN_13},
                     {"code39", ESCPOS_CODE_39}, {"itf", ESCPOS_ITF}, {"codabar", ESCPOS_CODABAR},
                     {"nw7", ESCPOS_CODABAR}, {"code93", ESCPOS_CODE_93},
                     {"code128", ESCPOS_CODE_128}, {"qrcode", ESCPOS_QR}, {0}},
    levels[] = {{"l", 0}, {"m", 1}, {"q", 2}, {"h", 3}, {0}},
    captions[] = {{"hri", true}, {"nohri", false}, {0}},
    inks[] = {{"black", ESCPOS_BLACK}, {"white", ESCPOS_WHITE}, {"none", ESCPOS_WHITE},
              {"color", ESCPOS_COLOR}, {"colour", ESCPOS_COLOR}, {"red", ESCPOS_COLOR},
              {"blue", ESCPOS_COLOR}, {"green", ESCPOS_COLOR}, {0}},
    switches[] = {{"on", true}, {"true", true}, {"off", false}, {"false", false}, {0}},
    rotations[] = {{"none", ESCPOS_UPRIGHT}, {"clockwise", ESCPOS_CLOCKWISE},
                   {"counterclockwise", ESCPOS_COUNTERCLOCKWISE}, {0}},
    pitches[] = {{"standard", ESCPOS_PITCH_STANDARD}, {"compressed", ESCPOS_PITCH_COMPRESSED}, {0}};
/* clang-format on */

static const struct code_options usual_code = {
    .bars = {.symbology = ESCPOS_CODE_128, .module = MIN_BAR_MODULE, .height = USUAL_BAR_HEIGHT},
    .qr_module = MIN_QR_MODULE,
};

/* One "key: value". */
struct member {
    const char *key;
    char *value;
    struct report *report;
};

struct properties properties_initial(const struct escpos_style *style)
{
    return (struct properties){
        .border = 1,
        .wrap = WRAP_AT_EDGE,
        .alignment = ESCPOS_CENTER,
        .code = usual_code,
        .style = *style,
        .colors = {{style->color}, 1},
        .backgrounds = {{style->background}, 1},
    };
}

struct escpos_style properties_style(const struct properties *properties, unsigned column)
{
    const struct per_column *colors = &properties->colors;
    const struct per_column *backgrounds = &properties->backgrounds;
    struct escpos_style style = properties->style;

    style.color = colors->values[MIN(column, colors->count - 1)];
    style.background = backgrounds->values[MIN(column, backgrounds->count - 1)];
    return style;
}

static int look_up(const struct word *words, const char *text)
{
    for (; words->text; words++)
        if (g_ascii_strcasecmp(words->text, text) == 0)
            return words->value;
    return UNKNOWN;
}

static int number(const char *text)
{
    if (!*text || text[strspn(text, "0123456789")])
        return UNKNOWN;
    return MIN(g_ascii_strtoull(text, NULL, 10), LARGEST_NUMBER);
}

/* `value` if it is known; otherwise `usual`, after a warning. */
static int known(const struct member *member, const char *text, int value, int usual)
{
    if (value == UNKNOWN)
        report_warning(member->report, "Unknown value {%s: %.40s}", member->key, text);
    return value == UNKNOWN ? usual : value;
}

static int choice(const struct member *member, const struct word *words, int usual)
{
    return known(member, member->value, look_up(words, member->value), usual);
}

/* Takes the next item off the value; NULL at its end. A comma or a run of spaces ends an item, so
 * a comma beside a space makes an empty one. */
static const char *next_item(struct member *member)
{
    char *item = member->value;

    if (!item)
        return NULL;

    char *end = item + strcspn(item, ", \t");

    member->value = !*end ? NULL : *end == ',' ? end + 1 : end + strspn(end, " \t");
    *end = '\0';
    return item;
}

static void set_widths(struct per_column *widths, struct member *member)
{
    widths->count = 0;
    for (const char *item; (item = next_item(member)) && widths->count < ESCPOS_MAX_COLUMNS;) {
        if (g_ascii_strcasecmp(item, "auto") == 0) {
            widths->count = 0;
            return;
        }
        if (!*item)
            report_warning(member->report, "An empty width hides its column; "
                                           "part widths with a comma or a space, not both");

        int width = !*item ? 0 : strcmp(item, "*") == 0 ? WIDTH_SHARE : number(item);

        widths->values[widths->count++] = known(member, item, width, 0);
    }
}

static void set_inks(struct per_column *list, struct member *member, enum escpos_ink usual)
{
    *list = (struct per_column){{usual}, 0};
    for (const char *item; (item = next_item(member)) && list->count < ESCPOS_MAX_COLUMNS;)
        if (*item)
            list->values[list->count++] = known(member, item, look_up(inks, item), usual);
    list->count = MAX(list->count, 1);
}

static void set_size(struct escpos_style *style, struct member *member)
{
    unsigned count = 0;

    style->width = style->height = 1;
    g_strdelimit(member->value, "xX", ',');
    for (const char *item; (item = next_item(member));) {
        int size = number(item);

        if (!*item)
            continue;
        size = known(member, item, size >= 1 && size <= ESCPOS_MAX_SIZE ? size : UNKNOWN, 1);
        style->height = size;
        if (count++ == 0)
            style->width = size;
    }
}

/* False if the word means nothing. 3 and 4 are both a bar's width and a QR module's. */
static bool set_code_option(struct code_options *code, const char *item)
{
    int value = number(item);

    if (value >= MIN_BAR_MODULE && value <= MAX_QR_MODULE) {
        code->bars.module = value <= MAX_BAR_MODULE ? (unsigned)value : code->bars.module;
        code->qr_module = value >= MIN_QR_MODULE ? (unsigned)value : code->qr_module;
    } else if (value >= MIN_BAR_HEIGHT && value <= MAX_BAR_HEIGHT) {
        code->bars.height = value;
    } else if (look_up(symbologies, item) != UNKNOWN) {
        code->bars.symbology = look_up(symbologies, item);
    } else if (look_up(levels, item) != UNKNOWN) {
        code->bars.level = look_up(levels, item);
    } else if (look_up(captions, item) != UNKNOWN) {
        code->bars.caption = look_up(captions, item);
    } else {
        return false;
    }
    return true;
}

/* Where two words disagree, the first wins: "2 72 3" is bars of 2 dots and QR modules of 3. */
static void set_code_options(struct code_options *code, struct member *member)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new();

    *code = usual_code;
    for (const char *item; (item = next_item(member));)
        if (*item)
            g_ptr_array_add(items, (char *)item);
    for (unsigned i = items->len; i-- > 0;)
        if (!set_code_option(code, items->pdata[i]))
            known(member, items->pdata[i], UNKNOWN, 0);
}

static void set_border(struct properties *properties, const struct member *member)
{
    int border = choice(member, borders, 1);

    properties->boxed = border == BORDER_LINE;
    properties->border = properties->boxed ? 1 : border;
}

static bool is(const struct member *member, const char *key, const char *other_key)
{
    return strcmp(member->key, key) == 0 || strcmp(member->key, other_key) == 0;
}

static bool apply_standard(struct properties *properties, struct contents *contents,
                           struct member *member)
{
    if (is(member, "width", "w"))
        set_widths(&properties->widths, member);
    else if (is(member, "border", "b"))
        set_border(properties, member);
    else if (is(member, "align", "a"))
        properties->alignment = choice(member, alignments, ESCPOS_CENTER);
    else if (is(member, "text", "t"))
        properties->wrap = choice(member, wrappings, WRAP_AT_EDGE);
    else if (is(member, "option", "o"))
        set_code_options(&properties->code, member);
    else if (is(member, "image", "i"))
        contents->image = member->value;
    else if (is(member, "code", "c"))
        contents->code = member->value;
    else if (is(member, "command", "x"))
        report_warning(member->report, "{command:} is ignored; to send printer commands, "
                                       "print them with -o raw");
    else
        return is(member, "comment", "_");
    return true;
}

static bool apply_added(struct properties *properties, struct member *member)
{
    if (is(member, "color", "colour"))
        set_inks(&properties->colors, member, ESCPOS_BLACK);
    else if (strcmp(member->key, "background") == 0)
        set_inks(&properties->backgrounds, member, ESCPOS_WHITE);
    else if (strcmp(member->key, "size") == 0)
        set_size(&properties->style, member);
    else if (strcmp(member->key, "smoothing") == 0)
        properties->style.smoothing = choice(member, switches, false);
    else if (strcmp(member->key, "pitch") == 0)
        properties->style.pitch = choice(member, pitches, ESCPOS_PITCH_STANDARD);
    else if (strcmp(member->key, "rotation") == 0)
        properties->style.rotation = choice(member, rotations, ESCPOS_UPRIGHT);
    else if (strcmp(member->key, "upsidedown") == 0)
        properties->upside_down = choice(member, switches, false);
    else
        return false;
    return true;
}

static void apply(struct properties *properties, struct contents *contents, char *text,
                  struct report *report)
{
    char *colon = strchr(text, ':');

    if (!colon) {
        report_warning(report, "{%.40s} is not of the form {key: value}, and is ignored", text);
        return;
    }
    *colon = '\0';

    struct member member = {syntax_trim(text), syntax_trim(colon + 1), report};

    if (apply_standard(properties, contents, &member) || apply_added(properties, &member))
        contents->has_property = true;
    else
        report_warning(report, "Unknown property {%.40s:}", member.key);
}

struct contents properties_apply(struct properties *properties, char *list, struct report *report)
{
    struct contents contents = {0};

    while (*list) {
        char *end = syntax_find(list, ";");
        char *next = *end ? end + 1 : end;

        *end = '\0';
        list = syntax_trim(list);
        if (*list)
            apply(properties, &contents, list, report);
        list = next;
    }
    return contents;
}
