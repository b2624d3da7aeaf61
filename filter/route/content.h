/* What a file is. CUPS types a file by its name or first two bytes, and so takes a kitchen ticket
 * that begins "P2" for a picture, and printer commands for text. */
#ifndef FILTER_ROUTE_CONTENT_H
#define FILTER_ROUTE_CONTENT_H

#include <stddef.h>
#include <stdint.h>

enum content {
    CONTENT_TEXT, /* and all that is not known: texttoescpos refuses what is not text */
    CONTENT_DOCUMENT,
    CONTENT_PICTURE,
    CONTENT_BANNER,
    CONTENT_COMMAND_FILE,
    CONTENT_RAW,
    CONTENT_HTML,
};

/* `type` is the MIME type that CUPS gave the job, or "". `data` is the whole file. */
enum content content_of(const char *type, const uint8_t *data, size_t size);

#endif
