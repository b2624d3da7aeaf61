#include "filter/text/language.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* clang-format off */
const struct language languages[] = {
    /* A menu borrows from all of them. */
    {GROUP_WESTERN, "en", "éäüöáèóíñàçßãêåúøæâôîëûïùòìœõÿ"},
    {GROUP_WESTERN, "fr", "éèàêçôâîûùëïœ"},
    {GROUP_WESTERN, "de", "üäößé"},
    {GROUP_WESTERN, "es ca gl", "óíáéñúüàèçò"},
    {GROUP_WESTERN, "pt", "ãçáéíóêõúâôà"},
    {GROUP_WESTERN, "it", "àèùòéì"},
    {GROUP_WESTERN, "nl sq", "ëéçïèö"},
    {GROUP_WESTERN, "sv fi", "äöåé"},
    {GROUP_WESTERN, "et", "äõüö"},
    {GROUP_WESTERN, "da nb nn no", "åøæé"},
    {GROUP_WESTERN, "is fo", "ðáíóþæöúéýø"},
    {GROUP_CENTRAL_EUROPEAN, "pl", "łęążóśćńź"},
    {GROUP_CENTRAL_EUROPEAN, "cs", "íáéěýčřžšůúňťďó"},
    {GROUP_CENTRAL_EUROPEAN, "sk", "áíýčéžšúľťóňôäďĺŕ"},
    {GROUP_CENTRAL_EUROPEAN, "hu", "áéöóőíüúű"},
    {GROUP_CENTRAL_EUROPEAN, "hr sl bs", "čšžćđ"},
    {GROUP_CENTRAL_EUROPEAN, "ro", "ăţşîâ"},
    {GROUP_TURKISH, "tr", "ıüşçğöİâî"},
    {GROUP_BALTIC, "lt", "ėšųžąįūčę"},
    {GROUP_BALTIC, "lv", "āēīšūņļžķģč"},
    {GROUP_CYRILLIC, "ru", "оаеинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"},
    {GROUP_CYRILLIC, "uk be", "оанівиртесклудмпязьбгчйхцжшюїєщфўыэёґ"},
    {GROUP_CYRILLIC, "bg sr mk", "аоеинтрсвлкдпмзуъягбчјцжшщйхфюњљћђџќѓѕь"},
    {GROUP_GREEK, "el", "αοτιενρσκπμλςηυάίόέγδήωύχθφβώξζψϊΐϋ"},
    {GROUP_HEBREW, "he", "יוהלמרתבאשנעםדקחפסכגטצןזךףץ"},
    {GROUP_ARABIC, "ar fa ur", "اليمونرتبةعدسفكهقأحجطصشىخإضزثذغئءظآؤپچکگژ"},
    {GROUP_THAI, "th", "านรอกเง่มยว้ัลดทีสติบะคปหแจพุขชใ็ืูไโำ์ึศณถซผธญษภฟฉฐฮฝๆฯฏ๊๋ฤฒฎฑฬฆฌ"},
    {GROUP_SIMPLIFIED_CHINESE, "zh_CN zh_SG zh",
     "的一是不了在人有我中大小上下个为国来到时要出会可也你对生能子年月日号用发成家方多"
     "单价数量金额合计总收款找零现付品名商店谢欢迎光临元折优惠税票员卡电话地址"
     "茶水米面饭菜肉鸡牛鱼蛋汤包奶酒果红"},
    {GROUP_TRADITIONAL_CHINESE, "zh_TW zh_HK",
     "的一是不了在人有我中大小上下個為國來到時要出會可也你對生能子年月日號用發成家方多"
     "單價數量金額合計總收款找零現付品名商店謝歡迎光臨元折優惠稅票員卡電話地址"
     "茶水米麵飯菜肉雞牛魚蛋湯包奶酒果紅"},
    {GROUP_JAPANESE, "ja",
     "日一人年大小本中出時行見月分前生間上下入円合計税込消費内外領収書釣預現金点数品店様番号"
     "割引茶水米肉牛魚定食酒"},
    {GROUP_KOREAN, "ko",
     "이다의는에을가하고지리서기사로한를자시수도대스아인어정일부전상주나구제라니보국소해장"
     "원합계금액카드현영증품명량단세과감매출번호점치김물우유커피밥면"},
    {0},
};
/* clang-format on */

enum kind {
    KIND_SPACE, /* with punctuation */
    KIND_DIGIT,
    KIND_ASCII_LETTER,
    KIND_LETTER,
    KIND_SYMBOL,
    KIND_BOX,
    KIND_COUNT,
};

/* Costs are in bits, and are estimates: a cost of n says "about once in 2^n times". */
enum {
    ASCII_BITS = 4,
    SYMBOL_BITS = 4,
    BOX_BITS = 4,
    KANA_BITS = 7,
    FREQUENT_IDEOGRAPH_BITS = 8,
    CLUSTER_BITS = 3,
    LONE_LETTER_BITS = 6,
    ODD_BITS = 10, /* and whatever costs as much is an oddity */
    EVERYDAY_IDEOGRAPH_BITS = 13,
    FOREIGN_BITS = 13,
    RARE_IDEOGRAPH_BITS = 20,
    INVALID_BITS = 40,
};

/* The cost of a kind of character (column) after another (row). */
/* clang-format off */
static const uint8_t latin_steps[KIND_COUNT][KIND_COUNT] = {
    [KIND_SPACE]        = {1, 1,  2,  5,  6,  7},
    [KIND_DIGIT]        = {1, 1,  4, 10,  5,  8},
    [KIND_ASCII_LETTER] = {2, 6,  0,  3,  7,  9},
    [KIND_LETTER]       = {2, 9,  0,  4, 10, 10},
    [KIND_SYMBOL]       = {1, 2,  4,  9,  7, 10},
    [KIND_BOX]          = {1, 3,  4,  8,  9,  1},
}, other_steps[KIND_COUNT][KIND_COUNT] = {
    [KIND_SPACE]        = {1, 1,  2,  3,  6,  7},
    [KIND_DIGIT]        = {1, 1,  4,  7,  5,  8},
    [KIND_ASCII_LETTER] = {2, 6,  0, 11,  7,  9},
    [KIND_LETTER]       = {2, 7, 11,  0,  7,  9},
    [KIND_SYMBOL]       = {1, 2,  4,  4,  7, 10},
    [KIND_BOX]          = {1, 3,  4,  4,  9,  1},
};
/* clang-format on */

static const char usual_symbols[] = "\u00a0£€¥¢°×÷±¯¦·•–—‘’“”„«»…½¼¾²³ºªµ§©®™¿¡№₪฿،؛؟ـ׳״"
                                    "\u3000、。，：！（）「」・～￥￦※○●■□★☆△▲①②③";
static const char joining_symbols[] = "\u00a0’´·–—…×°\u3000、。，：！（）「」・～،ـ׳״";
static const char rule_symbols[] = "·•¯–—…";
static const char left_arms[] = "─━═┐┘┤┬┴┼╗╝╣╦╩╬╢╤╧╪╫╡╖╕╜╛╥╨┓┛┫┳┻╋";
static const char right_arms[] = "─━═┌└├┬┴┼╔╚╠╦╩╬╟╤╧╪╫╞╘╒╓╙╥╨┏┗┣┳┻╋";
static const char final_letters[] = "ςךםןףץةى";

static bool is_among(gunichar character, const char *characters)
{
    return character >= 0x80 && g_utf8_strchr(characters, -1, character);
}

static enum kind kind_of(gunichar character)
{
    if (character > 0 && character < 0x80)
        return g_ascii_isalpha(character)   ? KIND_ASCII_LETTER
               : g_ascii_isdigit(character) ? KIND_DIGIT
                                            : KIND_SPACE;
    if (character >= L'─' && character <= L'▟')
        return KIND_BOX;
    if ((g_unichar_isalpha(character) || g_unichar_ismark(character)) &&
        !is_among(character, "ºªµƒˆˇـ"))
        return KIND_LETTER;
    return KIND_SYMBOL;
}

static bool is_letter(gunichar character)
{
    return kind_of(character) == KIND_LETTER || kind_of(character) == KIND_ASCII_LETTER;
}

static bool is_vowel(gunichar letter)
{
    gunichar base = g_unichar_tolower(letter);
    gunichar accent;

    while (g_unichar_decompose(base, &base, &accent) && accent)
        continue;
    return base && g_utf8_strchr("aeiouyæøœı", -1, base);
}

/* The Turkish capital İ is listed, since its lower case is in ASCII. */
static double alphabet_bits(const struct language *language, gunichar letter)
{
    const char *found = g_utf8_strchr(language->letters, -1, letter);

    if (!found)
        found = g_utf8_strchr(language->letters, -1, g_unichar_tolower(letter));
    if (!found)
        return FOREIGN_BITS;

    /* Gusein-Zade's law gives a letter's frequency from its rank. */
    double count = g_utf8_strlen(language->letters, -1);
    double rank = g_utf8_pointer_to_offset(language->letters, found) + 1;

    return fmin(-log2(log((count + 1) / rank) / count), ODD_BITS - 1);
}

static double ideograph_bits(const struct language *language, struct reading_character letter)
{
    bool is_kana = (letter.value >= L'ぁ' && letter.value <= L'ー') ||
                   (letter.value >= L'ｦ' && letter.value <= L'ﾟ');

    if (is_kana)
        return language->group == GROUP_JAPANESE ? KANA_BITS : RARE_IDEOGRAPH_BITS;
    if (is_among(letter.value, language->letters))
        return FREQUENT_IDEOGRAPH_BITS;
    return letter.everyday ? EVERYDAY_IDEOGRAPH_BITS : RARE_IDEOGRAPH_BITS;
}

static void add(struct surprise *surprise, double bits)
{
    surprise->bits += bits;
    surprise->oddities += bits >= ODD_BITS;
}

static void add_letter(struct surprise *surprise, const struct language *language,
                       struct reading_character letter)
{
    if (language->group < GROUP_SIMPLIFIED_CHINESE) {
        add(surprise, alphabet_bits(language, letter.value));
        return;
    }

    double bits = ideograph_bits(language, letter);

    surprise->bits += bits;
    surprise->oddities += bits == RARE_IDEOGRAPH_BITS;
}

static void add_character(struct surprise *surprise, const struct language *language,
                          struct reading_character character)
{
    gunichar value = character.value;
    enum kind kind = kind_of(value);

    surprise->symbols += kind == KIND_SYMBOL || kind == KIND_BOX;
    if (value == 0 || (value >= 0x80 && g_unichar_iscntrl(value)))
        add(surprise, INVALID_BITS);
    else if (kind == KIND_LETTER)
        add_letter(surprise, language, character);
    else if (kind == KIND_SYMBOL)
        add(surprise, is_among(value, usual_symbols) ? SYMBOL_BITS : FOREIGN_BITS);
    else
        add(surprise, kind == KIND_BOX ? BOX_BITS : ASCII_BITS);
}

/* For a character that is out of place after the two before it. */
static unsigned order_bits(gunichar first, gunichar before, gunichar character)
{
    bool case_is_odd = g_unichar_isupper(character)
                           ? g_unichar_islower(before) && before != L'ß'
                           : g_unichar_islower(character) && character != L'ß' &&
                                 g_unichar_isupper(before) && g_unichar_isupper(first);

    if (is_letter(character) && (case_is_odd || is_among(before, final_letters)))
        return ODD_BITS;
    if (kind_of(character) == KIND_LETTER && character == before && character == first)
        return ODD_BITS;
    if (kind_of(before) == KIND_SYMBOL && is_letter(first) && is_letter(character) &&
        !is_among(before, joining_symbols))
        return ODD_BITS;
    /* Polish has ń there. */
    if (g_unichar_tolower(before) == L'ñ' && is_letter(first) && !is_vowel(character))
        return ODD_BITS;
    /* A line of a box meets another, or a space before a heading. */
    if (is_among(before, right_arms) != is_among(character, left_arms) &&
        kind_of(before) != KIND_SPACE && kind_of(character) != KIND_SPACE)
        return ODD_BITS;
    return 0;
}

/* Code pages put one language's vowels, such as è and ø, where another has consonants, č and ř.
 * A vowel is less likely beside another, and a consonant is less likely beside none. */
static bool is_cluster(gunichar first, gunichar middle, gunichar last)
{
    if (kind_of(middle) != KIND_LETTER)
        return false;

    bool beside_vowel =
        (is_letter(first) && is_vowel(first)) || (is_letter(last) && is_vowel(last));

    return is_vowel(middle) == beside_vowel;
}

struct surprise language_surprise(const struct language *language,
                                  const struct reading_character *text, size_t count)
{
    bool is_latin = language->group < GROUP_CYRILLIC;
    const uint8_t(*steps)[KIND_COUNT] = is_latin ? latin_steps : other_steps;
    struct surprise surprise = {0};
    gunichar first = ' ';
    gunichar before = ' ';

    for (size_t i = 0; i < count; i++) {
        gunichar character = text[i].value;

        if (character == before && is_among(character, rule_symbols))
            continue;
        add(&surprise, steps[kind_of(before)][kind_of(character)]);
        add_character(&surprise, language, text[i]);
        if (first >= 0x80 || before >= 0x80 || character >= 0x80)
            add(&surprise, order_bits(first, before, character));
        if (is_latin && is_cluster(first, before, character))
            add(&surprise, CLUSTER_BITS);
        /* Or every currency sign would pass for a word. */
        if (!is_latin && kind_of(before) == KIND_LETTER && !g_unichar_iswide(before) &&
            !is_letter(first) && !is_letter(character))
            add(&surprise, LONE_LETTER_BITS);
        first = before;
        before = character;
    }
    return surprise;
}

bool language_has_locale(const struct language *language, const char *locale)
{
    for (const char *name = language->locales; *name; name += strspn(name, " ")) {
        size_t length = strcspn(name, " ");

        if (strncmp(name, locale, length) == 0 && !g_ascii_isalpha(locale[length]))
            return true;
        name += length;
    }
    return false;
}
