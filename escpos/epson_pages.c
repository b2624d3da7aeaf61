#include "escpos/epson_pages.h"

#include <string.h>

/* clang-format off */
static const char32_t katakana[] =
    U"▁▂▃▄▅▆▇█▏▎▍▌▋▊▉┼┴┬┤├▔─│▕┌┐└┘╭╮╰╯"
    U" ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
    U"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
    U"═╞╪╡◢◣◥◤♠♥♦♣●○╱╲╳円年月日時分秒〒市区町村人▒ ";

static const char32_t cp720[] =
    U"  éâ à çêëèïî   "
    U" \u0651\u0652ô¤\u0640ûù\u0621\u0622\u0623\u0624£\u0625\u0626\u0627"
    U"\u0628\u0629\u062a\u062b\u062c\u062d\u062e\u062f\u0630\u0631\u0632\u0633\u0634\u0635«»"
    U"░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    U"└┴┬├─┼╞╟╚╔╩╦╠═╬╧"
    U"╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    U"\u0636\u0637\u0638\u0639\u063a\u0641µ\u0642\u0643\u0644\u0645\u0646\u0647\u0648\u0649\u064a"
    U"≡\u064b\u064c\u064d\u064e\u064f\u0650≈°∙·√ⁿ²■ ";

static const char32_t cp853[] =
    U"ÇüéâäàĉçêëèïîìÄĈÉċĊôöòûùİÖÜĝ£Ĝ×ĵ"
    U"áíóúñÑĞğĤĥ ½Ĵş«»░▒▓│┤ÁÂÀŞ╣║╗╝Żż┐"
    U"└┴┬├─┼Ŝŝ╚╔╩╦╠═╬¤  ÊËÈıÍÎÏ┘┌█▄ Ì▀"
    U"ÓßÔÒĠġµĦħÚÛÙŬŭ ´- ℓŉ˘§÷¸°¨˙ ³²■ ";

static const char32_t cp1098[] =
    U"  \u060c\u061b\u061f\u064b\u0622\ufe82\u0627\ufe8e\u0621\u0623\ufe84"
    U"\u0624\ufe8b\u0628\ufe91\ufb56\ufb58\u062a\ufe97\u062b\ufe9b\u062c\ufe9f\ufb7a\ufb7c×\u062d"
    U"\ufea3\u062e\ufea7\u062f\u0630\u0631\u0632\ufb8a\u0633\ufeb3\u0634\ufeb7\u0635\ufebb«»"
    U"░▒▓│┤\u0636\ufebf\ufec1\ufec3╣║╗╝¤\ufec5┐"
    U"└┴┬├─┼\ufec7\u0639╚╔╩╦╠═╬ "
    U"\ufeca\ufecb\ufecc\u063a\ufece\ufecf\ufed0\u0641\ufed3┘┌█▄\u0642\ufed7▀"
    U"\ufb8e\ufedb\ufb92\ufb94\u0644\ufedf\u0645\ufee3"
    U"\u0646\ufee7\u0648\u0647\ufeeb\ufeec\ufba4\ufbfc"
    U"-\ufbfd\ufbfe\u0640\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667\u0668\u0669■ ";

static const char32_t thai_42[] =
    U"┌┐└┘│─├┤┴┬┼█←↑→↓"
    U"๐๑๒๓๔๕๖๗๘๙ฃฅราไเ"
    U" กขคฆงจฉชซฌญฎฏฐฑ"
    U"ฒณดตถทธนบปผฝพฟภม"
    U"ยรฤลวศษสหฬอฮะฦาำ"
    U"เแโใไๆฯ\u0e38\u0e39\u0e34\u0e35\u0e36\u0e37\u0e4a\u0e4d\u0e47"
    U"\u0e48\u0e49\u0e4a\u0e4b\u0e4c      ะ    "
    U"                ";

static const char32_t tcvn_small[] =
    U"                                "
    U"        ăâêôơưđ      àảãáạ ằẳẵắ "
    U"      ặầẩẫấậè ẻẽéẹềểễếệìỉ   ĩíịò"
    U" ỏõóọồổỗốộờởỡớợù ủũúụừửữứựỳỷỹýỵ ";

static const char32_t tcvn_capitals[] =
    U"                                "
    U" ĂÂ    Ð  ÊÔƠƯ       ÀẢÃÁẠ ẰẲẴẮ "
    U"      ẶẦẨẪẤẬÈ ẺẼÉẸỀỂỄẾỆÌỈ   ĨÍỊÒ"
    U" ỎÕÓỌỒỔỖỐỘỜỞỠỚỢÙ ỦŨÚỤỪỬỮỨỰỲỶỸÝỴ ";

#define PAGE(n, name) {.number = (n), .encoding = (name)}
#define TABLE(n, characters) {.number = (n), .table = (characters)}

/* Epson's 6 to 8 are Japanese pages that no till was seen to use. DantSu means CP1252 by 6.
 * The Thai pages from 21 have their letters where CP874 has. */
static const struct epson_page pages[] = {
    PAGE(0, "CP437"),   TABLE(1, katakana),    PAGE(2, "CP850"),         PAGE(3, "CP860"),
    PAGE(4, "CP863"),   PAGE(5, "CP865"),      PAGE(6, "CP1252"),        PAGE(11, "CP851"),
    TABLE(12, cp853),   PAGE(13, "CP857"),     PAGE(14, "CP737"),        PAGE(15, "ISO-8859-7"),
    PAGE(16, "CP1252"), PAGE(17, "CP866"),     PAGE(18, "CP852"),        PAGE(19, "CP858"),
    TABLE(20, thai_42), PAGE(21, "CP874"),     PAGE(22, "CP874"),        PAGE(23, "CP874"),
    PAGE(24, "CP874"),  PAGE(25, "CP874"),     PAGE(26, "CP874"),        TABLE(30, tcvn_small),
    TABLE(31, tcvn_capitals), TABLE(32, cp720), PAGE(33, "CP775"),       PAGE(34, "CP855"),
    PAGE(35, "CP861"),  PAGE(36, "CP862"),     PAGE(37, "CP864"),        PAGE(38, "CP869"),
    PAGE(39, "ISO-8859-2"), PAGE(40, "ISO-8859-15"), TABLE(41, cp1098),  PAGE(42, "CP774"),
    PAGE(43, "CP772"),  PAGE(44, "CP1125"),    PAGE(45, "CP1250"),       PAGE(46, "CP1251"),
    PAGE(47, "CP1253"), PAGE(48, "CP1254"),    PAGE(49, "CP1255"),       PAGE(50, "CP1256"),
    PAGE(51, "CP1257"), PAGE(52, "CP1258"),    PAGE(53, "RK1048"),
    /* Indic pages, and the user's own */
    PAGE(66, NULL), PAGE(67, NULL), PAGE(68, NULL), PAGE(69, NULL), PAGE(70, NULL),
    PAGE(71, NULL), PAGE(72, NULL), PAGE(73, NULL), PAGE(74, NULL), PAGE(75, NULL),
    PAGE(82, NULL), PAGE(254, NULL), PAGE(255, NULL),
};

static const char replaced[] = "#$@[\\]^`{|}~";

static const char32_t *const national_sets[EPSON_LAST_SET + 1] = {
    U"#$@[\\]^`{|}~", /* USA */
    U"#$à°ç§^`éùè¨",  /* France */
    U"#$§ÄÖÜ^`äöüß",  /* Germany */
    U"£$@[\\]^`{|}~", /* UK */
    U"#$@ÆØÅ^`æøå~",  /* Denmark I */
    U"#¤ÉÄÖÅÜéäöåü",  /* Sweden */
    U"#$@°\\é^ùàòèì", /* Italy */
    U"₧$@¡Ñ¿^`¨ñ}~",  /* Spain I */
    U"#$@[¥]^`{|}~",  /* Japan */
    U"#¤ÉÆØÅÜéæøåü",  /* Norway */
    U"#$ÉÆØÅÜéæøåü",  /* Denmark II */
    U"#$á¡Ñ¿é`íñóú",  /* Spain II */
    U"#$á¡Ñ¿éüíñóú",  /* Latin America */
    U"#$@[₩]^`{|}~",  /* Korea */
    U"#$ŽŠĐĆČžšđćč",  /* Slovenia and Croatia */
    U"#¥@[\\]^`{|}~", /* China */
};
/* clang-format on */

const struct epson_page *epson_page_numbered(unsigned number)
{
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++)
        if (pages[i].number == number)
            return &pages[i];
    return NULL;
}

uint32_t epson_national_character(unsigned set, uint8_t byte)
{
    const char *place = set && byte ? strchr(replaced, byte) : NULL;

    return place ? national_sets[set][place - replaced] : byte;
}
