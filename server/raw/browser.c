#include "server/raw/browser.h"

#include <glib.h>

enum { ANY = -1, LONGEST_METHOD = 16, LONG_TARGET = 1024 };

static enum browser_verdict begins_with(const uint8_t *bytes, size_t size, const int *pattern,
                                        size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (i == size)
            return BROWSER_TOO_EARLY;
        if (pattern[i] != ANY && pattern[i] != bytes[i])
            return BROWSER_NO;
    }
    return BROWSER_YES;
}

/* The whole request line must fit, since a receipt may begin "POST OFFICE". */
static enum browser_verdict check_http(const uint8_t *bytes, size_t size)
{
    static const int version[] = {' ', 'H', 'T', 'T', 'P', '/'};
    size_t at = 0;

    while (at < size && at < LONGEST_METHOD && g_ascii_isupper(bytes[at]))
        at++;
    if (at == size)
        return BROWSER_TOO_EARLY;
    if (at == 0 || bytes[at] != ' ')
        return BROWSER_NO;

    size_t target = ++at;

    while (at < size && bytes[at] > ' ')
        if (++at - target == LONG_TARGET)
            return bytes[target] == '/' ? BROWSER_YES : BROWSER_NO;
    return begins_with(bytes + at, size - at, version, G_N_ELEMENTS(version));
}

enum browser_verdict browser_check(const uint8_t *bytes, size_t size)
{
    static const int tls_hello[] = {0x16, 0x03, 0x01, ANY, ANY, 0x01};
    static const int stun_request[] = {0x00, 0x03, ANY, ANY, 0x21, 0x12, 0xa4, 0x42};
    static const int framed_stun[] = {ANY, ANY, 0x00, 0x01, ANY, ANY, 0x21, 0x12, 0xa4, 0x42};
    enum browser_verdict verdict = check_http(bytes, size);

    verdict = MAX(verdict, begins_with(bytes, size, tls_hello, G_N_ELEMENTS(tls_hello)));
    verdict = MAX(verdict, begins_with(bytes, size, stun_request, G_N_ELEMENTS(stun_request)));
    /* Its first two bytes are a length, which is below 1024. */
    if (size && bytes[0] < 4)
        verdict = MAX(verdict, begins_with(bytes, size, framed_stun, G_N_ELEMENTS(framed_stun)));
    return verdict;
}
