/* From what a user types for a printer to a device URI. */
#ifndef TOOLS_SETUP_ADDRESS_H
#define TOOLS_SETUP_ADDRESS_H

#include "backend/uri.h"

/* Takes HOST[:PORT], socket://HOST[:PORT], serial:/dev/... and /dev/... Anything else with a scheme
 * is copied. False if the URI would be too long. */
bool address_to_uri(const char *text, char uri[URI_SIZE]);

/* True of a TCP URI that gives no port. */
bool address_lacks_port(const char *uri);

/* Copies such a URI, with the port added. */
void address_with_port(const char *uri, unsigned port, char with_port[URI_SIZE]);

#endif
