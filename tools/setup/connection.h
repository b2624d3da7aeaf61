/* Trying a printer's connection, to complete its URI. Nothing that is sent prints. */
#ifndef TOOLS_SETUP_CONNECTION_H
#define TOOLS_SETUP_CONNECTION_H

#include "backend/uri.h"
#include "escpos/model.h"

/* The ports on which the models listen, that of `model` first if it is not NULL; 0 past the last.
 */
unsigned connection_port_at(const struct escpos_model *model, size_t index);

/* Adds to a TCP URI the first such port that takes a connection. False if none does. */
bool connection_find_port(char uri[URI_SIZE], const struct escpos_model *model);

/* Gives a serial URI the printer's baud rate and flow control where they are not as it says, and
 * tells the user. False if the printer is absent or, on a serial line, silent. `model` may be NULL.
 */
bool connection_try(char uri[URI_SIZE], const struct escpos_model *model);

#endif
