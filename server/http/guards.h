/* Keeps other sites' pages from using the printer through a visitor's browser. */
#ifndef SERVER_HTTP_GUARDS_H
#define SERVER_HTTP_GUARDS_H

#include "server/http/request.h"

/* NULL if the Host and Origin headers are acceptable. Otherwise the reason, with the flag that
 * would allow the request, for the caller to free. */
char *guards_check(const struct request *request);

/* Adds the CORS headers, if the request is from an origin that was allowed. */
void guards_add_headers(const struct request *request, bool is_preflight,
                        struct MHD_Response *response);

#endif
