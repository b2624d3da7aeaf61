/* The job options in the query of POST /print. */
#ifndef SERVER_HTTP_QUERY_OPTIONS_H
#define SERVER_HTTP_QUERY_OPTIONS_H

#include "server/http/request.h"

/* Adds them to the document, and a text's charset; `title` and `timeout` are left to the caller.
 * Returns NULL; or, for the caller to free, why one is refused. Only options that shape the
 * printout are taken: none can name a user, a queue or a file, or hold or reorder jobs. */
char *query_options_read(const struct request *request, struct job_document *document);

#endif
