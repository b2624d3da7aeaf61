/* One line for each command, for escposctl dump. */
#ifndef TOOLS_LISTING_H
#define TOOLS_LISTING_H

#include "virtual/event.h"

void list_command(FILE *out, const struct escpos_command *command, uint64_t offset);

void list_command_as_json(FILE *out, const struct escpos_command *command, uint64_t offset);

#endif
