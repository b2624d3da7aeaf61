#include "virtual/charset.h"

#include <endian.h>
#include <glib.h>
#include <iconv.h>
#include <string.h>

enum {
    DELETE = 0x7f,
    UPPER_HALF = 0x80,
    NO_BREAK_SPACE = 0xa0,
    TURKISH_PAGE = 13,
    TURKISH_EURO = 0xd5,
    VIETNAMESE_PAGE = 30,
    VIETNAMESE_CAPITALS_PAGE = 31,
    BLANK_PAGE = 255,
};

/* The upper halves of the pages that iconv lacks. */
static const char katakana[] = "▁▂▃▄▅▆▇█▏▎▍▌▋▊▉┼┴┬┤├▔─│▕┌┐└┘╭╮╰╯"
                               " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
                               "ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
                               "═╞╪╡◢◣◥◤♠♥♦♣●○╱╲╳円年月日時分秒〒市区町村人▒ ";
static const char cp853[] = "ÇüéâäàĉçêëèïîìÄĈÉċĊôöòûùİÖÜĝ£Ĝ×ĵ"
                            "áíóúñÑĞğĤĥ ½Ĵş«»░▒▓│┤ÁÂÀŞ╣║╗╝Żż┐"
                            "└┴┬├─┼Ŝŝ╚╔╩╦╠═╬¤  ÊËÈıÍÎÏ┘┌█▄ Ì▀"
                            "ÓßÔÒĠġµĦħÚÛÙŬŭ ´\u00ad ℓŉ˘§÷¸°¨˙ ³²■\u00a0";
static const char cp720[] = "  éâ à çêëèïî    \u0651\u0652ô¤ـûùءآأؤ£إئا"
                            "بةتثجحخدذرزسشص«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
                            "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
                            "ضطظعغفµقكلمنهوىي≡\u064b\u064c\u064d\u064e\u064f\u0650≈°∙·√ⁿ²■\u00a0";

/* A page with neither an encoding nor characters exists, but its upper half cannot be drawn. */
static const struct epson_page {
    uint8_t first;
    uint8_t last;
    const char *encoding;
    const char *characters;
} epson_pages[] = {
    /* clang-format off */
    {0, 0, "CP437", NULL},        {1, 1, NULL, katakana},       {2, 2, "CP850", NULL},
    {3, 3, "CP860", NULL},        {4, 4, "CP863", NULL},        {5, 5, "CP865", NULL},
    {6, 6, "CP1252", NULL}, /* as on the clones; only Japanese Epsons have a page 6 */
    {7, 8, NULL, NULL},           {11, 11, "CP851", NULL},      {12, 12, NULL, cp853},
    {13, 13, "CP857", NULL},      {14, 14, "CP737", NULL},      {15, 15, "ISO-8859-7", NULL},
    {16, 16, "CP1252", NULL},     {17, 17, "CP866", NULL},      {18, 18, "CP852", NULL},
    {19, 19, "CP858", NULL},      {20, 20, NULL, NULL},         {21, 26, "TIS-620", NULL},
    {30, 31, "TCVN5712-1", NULL}, {32, 32, NULL, cp720},        {33, 33, "CP775", NULL},
    {34, 34, "CP855", NULL},      {35, 35, "CP861", NULL},      {36, 36, "CP862", NULL},
    {37, 37, "CP864", NULL},      {38, 38, "CP869", NULL},      {39, 39, "ISO-8859-2", NULL},
    {40, 40, "ISO-8859-15", NULL}, {41, 41, NULL, NULL},        {42, 42, "CP774", NULL},
    {43, 43, "CP772", NULL},      {44, 44, "CP1125", NULL},     {45, 45, "CP1250", NULL},
    {46, 46, "CP1251", NULL},     {47, 47, "CP1253", NULL},     {48, 48, "CP1254", NULL},
    {49, 49, "CP1255", NULL},     {50, 50, "CP1256", NULL},     {51, 51, "CP1257", NULL},
    {52, 52, "CP1258", NULL},     {53, 53, "RK1048", NULL},     {66, 75, NULL, NULL},
    {82, 82, NULL, NULL},         {254, 255, NULL, NULL},
    /* clang-format on */
};

/* What each set prints for the characters of the first. */
static const char *const national_sets[] = {
    "#$@[\\]^`{|}~", "#$à°ç§^`éùè¨", "#$§ÄÖÜ^`äöüß",  "£$@[\\]^`{|}~",
    "#$@ÆØÅ^`æøå~",  "#¤ÉÄÖÅÜéäöåü", "#$@°\\é^ùàòèì", "₧$@¡Ñ¿^`¨ñ}~",
    "#$@[¥]^`{|}~",  "#¤ÉÆØÅÜéæøåü", "#$ÉÆØÅÜéæøåü",  "#$á¡Ñ¿é`íñóú",
    "#$á¡Ñ¿éüíñóú",  "#$@[₩]^`{|}~", "#$ŽŠĐĆČžšđćč",  "#¥@[\\]^`{|}~",
};

static const struct epson_page *find_epson_page(uint8_t number)
{
    for (size_t i = 0; i < G_N_ELEMENTS(epson_pages); i++)
        if (number >= epson_pages[i].first && number <= epson_pages[i].last)
            return &epson_pages[i];
    return NULL;
}

static const char *tpg_encoding(const struct escpos_model *model, uint8_t page)
{
    const struct escpos_code_page *entry = model->code_pages;

    while (entry->encoding && entry->number != page)
        entry++;
    return entry->encoding;
}

bool code_page_exists(const struct escpos_model *model, uint8_t page)
{
    if (model->dialect == ESCPOS_DIALECT_EPSON)
        return find_epson_page(page);
    return tpg_encoding(model, page);
}

uint32_t decode_character(const char *encoding, const uint8_t *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-32LE", encoding);
    uint32_t character = htole32(UNKNOWN_CHARACTER);
    char *in = (char *)bytes;
    char *out = (char *)&character;
    size_t out_size = sizeof character;

    if ((intptr_t)converter == -1)
        return UNKNOWN_CHARACTER;
    iconv(converter, &in, &size, &out, &out_size);
    iconv(converter, NULL, NULL, &out, &out_size); /* Hebrew letters are held back for points */
    iconv_close(converter);
    return le32toh(character);
}

static uint32_t character_at(const char *characters, long index)
{
    return g_utf8_get_char(g_utf8_offset_to_pointer(characters, index));
}

static uint32_t national_character(uint8_t set, uint8_t byte)
{
    const char *place = strchr(national_sets[0], byte);

    if (!place)
        return byte == DELETE ? ' ' : byte;
    if (set >= G_N_ELEMENTS(national_sets))
        return UNKNOWN_CHARACTER;
    return character_at(national_sets[set], place - national_sets[0]);
}

/* TCVN-3 is the small letters of TCVN 5712 on one page, and their capitals on another. */
static uint32_t vietnamese_character(uint32_t character, uint8_t byte, bool capitals)
{
    if (byte <= NO_BREAK_SPACE || !g_unichar_isalpha(character))
        return ' ';
    return capitals ? g_unichar_toupper(character) : character;
}

static uint32_t epson_character(uint8_t number, uint8_t byte)
{
    const struct epson_page *page = find_epson_page(number);

    if (number == TURKISH_PAGE && byte == TURKISH_EURO)
        return L'€';
    if (page->characters)
        return character_at(page->characters, byte - UPPER_HALF);
    if (!page->encoding)
        return number == BLANK_PAGE ? ' ' : UNKNOWN_CHARACTER;

    uint32_t character = decode_character(page->encoding, &byte, 1);

    if (page->first == VIETNAMESE_PAGE)
        return vietnamese_character(character, byte, number == VIETNAMESE_CAPITALS_PAGE);
    /* The Thai pages share their letters; each fills the rest in its own way. */
    if (page->first != page->last)
        return character;
    return character == UNKNOWN_CHARACTER || g_unichar_iscntrl(character) ? ' ' : character;
}

uint32_t code_page_character(const struct escpos_model *model, uint8_t page, uint8_t national_set,
                             uint8_t byte)
{
    if (byte < UPPER_HALF)
        return national_character(national_set, byte);
    if (model->dialect == ESCPOS_DIALECT_EPSON)
        return epson_character(page, byte);
    return decode_character(tpg_encoding(model, page), &byte, 1);
}
