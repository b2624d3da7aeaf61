/* Any web page can make a browser connect to the raw port and send bytes of the page's choosing,
 * but only after the opening of HTTP, TLS or WebRTC's STUN. */
#ifndef SERVER_RAW_BROWSER_H
#define SERVER_RAW_BROWSER_H

#include <stddef.h>
#include <stdint.h>

enum browser_verdict { BROWSER_NO, BROWSER_TOO_EARLY, BROWSER_YES };

/* Judges a connection by its first bytes. About a kilobyte always settles it. */
enum browser_verdict browser_check(const uint8_t *bytes, size_t size);

#endif
