/* A file as the bytes that a queue would send to print it on the slip. */
#ifndef TOOLS_SHOP_SLIP_JOB_H
#define TOOLS_SHOP_SLIP_JOB_H

#include "tools/arguments.h"

/* Runs the queue's filters here, with the queue's defaults, then `shared` options, then the
 * document's own. `page_size` holds unless those name another. Returns the bytes in base64, to be
 * freed; or NULL after an error. */
char *slip_job_make(const char *queue, const struct document_argument *document,
                    const char *const *shared, const char *page_size);

#endif
