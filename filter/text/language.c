#include "filter/text/language.h"

#include <math.h>
#include <string.h>

/* clang-format off */
const struct language languages[] = {
    /* A menu borrows from all of them. */
    {GROUP_WESTERN, "en", L"éäüöáèóíñàçßãêåúøæâôîëûïùòìœõÿ"},
    {GROUP_WESTERN, "fr", L"éèàêçôâîûùëïœ"},
    {GROUP_WESTERN, "de", L"üäößé"},
    {GROUP_WESTERN, "es ca gl", L"óíáéñúüàèçò"},
    {GROUP_WESTERN, "pt", L"ãçáéíóêõúâôà"},
    {GROUP_WESTERN, "it", L"àèùòéì"},
    {GROUP_WESTERN, "nl sq", L"ëéçïèö"},
    {GROUP_WESTERN, "sv fi", L"äöåé"},
    {GROUP_WESTERN, "et", L"äõüö"},
    {GROUP_WESTERN, "da nb nn no", L"åøæé"},
    {GROUP_WESTERN, "is fo", L"ðáíóþæöúéýø"},
    {GROUP_CENTRAL_EUROPEAN, "pl", L"łęążóśćńź"},
    {GROUP_CENTRAL_EUROPEAN, "cs", L"íáéěýčřžšůúňťďó"},
    {GROUP_CENTRAL_EUROPEAN, "sk", L"áíýčéžšúľťóňôäďĺŕ"},
    {GROUP_CENTRAL_EUROPEAN, "hu", L"áéöóőíüúű"},
    {GROUP_CENTRAL_EUROPEAN, "hr sl bs", L"čšžćđ"},
    {GROUP_CENTRAL_EUROPEAN, "ro", L"ăţşîâ"},
    {GROUP_TURKISH, "tr", L"ıüşçğöİâî"},
    {GROUP_BALTIC, "lt", L"ėšųžąįūčę"},
    {GROUP_BALTIC, "lv", L"āēīšūņļžķģč"},
    {GROUP_CYRILLIC, "ru", L"оаеинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"},
    {GROUP_CYRILLIC, "uk be", L"оанівиртесклудмпязьбгчйхцжшюїєщфўыэёґ"},
    {GROUP_CYRILLIC, "bg sr mk", L"аоеинтрсвлкдпмзуъягбчјцжшщйхфюњљћђџќѓѕь"},
    {GROUP_GREEK, "el", L"αοτιενρσκπμλςηυάίόέγδήωύχθφβώξζψϊΐϋ"},
    {GROUP_HEBREW, "he", L"יוהלמרתבאשנעםדקחפסכגטצןזךףץ"},
    {GROUP_ARABIC, "ar fa ur", L"اليمونرتبةعدسفكهقأحجطصشىخإضزثذغئءظآؤپچکگژ"},
    {GROUP_THAI, "th", L"านรอกเง่มยว้ัลดทีสติบะคปหแจพุขชใ็ืูไโำ์ึศณถซผธญษภฟฉฐฮฝๆฯฏ๊๋ฤฒฎฑฬฆฌ"},
    {GROUP_SIMPLIFIED_CHINESE, "zh_CN zh_SG zh",
     L"的一是不了在人有我中大小上下个为国来到时要出会可也你对生能子年月日号用发成家方多"
     L"单价数量金额合计总收款找零现付品名商店谢欢迎光临元折优惠税票员卡电话地址"
     L"茶水米面饭菜肉鸡牛鱼蛋汤包奶酒果红"},
    {GROUP_TRADITIONAL_CHINESE, "zh_TW zh_HK",
     L"的一是不了在人有我中大小上下個為國來到時要出會可也你對生能子年月日號用發成家方多"
     L"單價數量金額合計總收款找零現付品名商店謝歡迎光臨元折優惠稅票員卡電話地址"
     L"茶水米麵飯菜肉雞牛魚蛋湯包奶酒果紅"},
    {GROUP_JAPANESE, "ja",
     L"日一人年大小本中出時行見月分前生間上下入円合計税込消費内外領収書釣預現金点数品店様番号"
     L"割引茶水米肉牛魚定食酒"},
    {GROUP_KOREAN, "ko",
     L"이다의는에을가하고지리서기사로한를자시수도대스아인어정일부전상주나구제라니보국소해장"
     L"원합계금액카드현영증품명량단세과감매출번호점치김물우유커피밥면"},
    {0},
};
/* clang-format on */

enum {
    KANA_BITS = 7,
    FREQUENT_IDEOGRAPH_BITS = 8,
    EVERYDAY_IDEOGRAPH_BITS = 13,
    RARE_IDEOGRAPH_BITS = 20,
};

/* The Turkish capital İ is listed, since its lower case is in ASCII. */
static double alphabet_bits(const struct language *language, gunichar letter)
{
    const wchar_t *found =
        wcschr(language->letters, letter == L'İ' ? letter : g_unichar_tolower(letter));

    if (!found)
        return FOREIGN_BITS;

    /* Gusein-Zade's law gives a letter's frequency from its rank. */
    double count = wcslen(language->letters);
    double rank = found - language->letters + 1;

    return fmin(-log2(log((count + 1) / rank) / count), ODD_BITS - 1);
}

static double ideograph_bits(const struct language *language, const struct character *letter)
{
    bool is_kana = (letter->value >= L'ぁ' && letter->value <= L'ー') ||
                   (letter->value >= L'ｦ' && letter->value <= L'ﾟ');

    if (is_kana)
        return language->group == GROUP_JAPANESE ? KANA_BITS : RARE_IDEOGRAPH_BITS;
    if (wcschr(language->letters, letter->value))
        return FREQUENT_IDEOGRAPH_BITS;
    return letter->everyday ? EVERYDAY_IDEOGRAPH_BITS : RARE_IDEOGRAPH_BITS;
}

void language_add_cost(struct cost *cost, const struct language *language,
                       const struct character *text, size_t count)
{
    bool has_alphabet = language->group < GROUP_SIMPLIFIED_CHINESE;

    for (const struct character *letter = text; letter < text + count; letter++) {
        if (letter->kind != KIND_LETTER)
            continue;

        double bits = has_alphabet ? alphabet_bits(language, letter->value)
                                   : ideograph_bits(language, letter);

        cost->bits += bits;
        cost->oddities += bits == (has_alphabet ? FOREIGN_BITS : RARE_IDEOGRAPH_BITS);
    }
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
