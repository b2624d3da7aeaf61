/* Ghostscript as a confined child process that takes PostScript and answers on a pipe.
 * A function that returns false or NULL has reported why, unless the job was cancelled. */
#ifndef FILTER_PDF_GHOSTSCRIPT_H
#define FILTER_PDF_GHOSTSCRIPT_H

#include <stddef.h>
#include <stdint.h>

#include "cupsjob/message.h"
#include "filter/pdf/child.h"
#include "filter/pdf/gs_messages.h"

enum { GHOSTSCRIPT_MAX_READ = 1 << 17 };

/* Its PostScript can open this and the document. Pages come on the same pipe as the answers. */
#define GHOSTSCRIPT_ANSWERS "/dev/fd/1"

struct ghostscript;

/* `document` is a regular file. Each list of arguments ends with NULL. */
struct ghostscript *ghostscript_start(int document, const char *const *arguments,
                                      const char *const *more_arguments);

/* Sends a line of PostScript, which must hold nothing that a user wrote. */
bool ghostscript_send(struct ghostscript *gs, const char *format, ...) MESSAGE_FORMAT(2);

/* The next `size` bytes, at most GHOSTSCRIPT_MAX_READ; valid until the next call. */
uint8_t *ghostscript_read(struct ghostscript *gs, size_t size);

/* The next line, without its line feed; valid until the next call. */
const char *ghostscript_read_line(struct ghostscript *gs);

/* All that it has said so far. */
const struct gs_messages *ghostscript_messages(struct ghostscript *gs);

/* Fails if Ghostscript has said so far that it needs a password or has lost part of the document.
 */
bool ghostscript_check(struct ghostscript *gs);

/* Ends the process at once and waits for it. Takes NULL too. */
void ghostscript_stop(struct ghostscript *gs);

#endif
