/* Which service answers a request, and in whose terms it is refused. */
#ifndef SERVER_HTTP_ROUTES_H
#define SERVER_HTTP_ROUTES_H

#include "server/http/request.h"

struct route {
    const char *path;
    const char *method;
    unsigned max_body_mib;
    void (*handle)(struct request *request);
    void (*refuse)(struct request *request, unsigned status, const char *reason);
};

/* Never NULL: an unknown path has a route that says so. */
const struct route *route_for(const char *path);

/* Judges a request by its headers. False if it has its reply already: a refusal, or the answer to
 * a preflight. */
bool route_admit(const struct route *route, struct request *request, const char *method);

/* Logs the reason too. */
void route_refuse(const struct route *route, struct request *request, unsigned status,
                  const char *reason);

void route_refuse_size(const struct route *route, struct request *request);

#endif
