/* Epson's ePOS-Print service. */
#ifndef SERVER_HTTP_EPOS_SERVICE_H
#define SERVER_HTTP_EPOS_SERVICE_H

#include "server/http/request.h"

#define EPOS_PATH "/cgi-bin/epos/service.cgi"

void epos_service_handle(struct request *request);

/* Puts an HTTP refusal in the service's own terms. */
void epos_service_refuse(struct request *request, unsigned status, const char *reason);

#endif
