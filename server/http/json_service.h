/* POST /print and GET /status. */
#ifndef SERVER_HTTP_JSON_SERVICE_H
#define SERVER_HTTP_JSON_SERVICE_H

#include "server/http/request.h"

void json_service_print(struct request *request);

void json_service_status(struct request *request);

/* Replies as /print does to a job that is not taken. */
void json_service_refuse(struct request *request, unsigned status, const char *reason);

#endif
