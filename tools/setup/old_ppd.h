/* Bringing a queue's PPD up to date. */
#ifndef TOOLS_SETUP_OLD_PPD_H
#define TOOLS_SETUP_OLD_PPD_H

#include <glib.h>
#include <stdbool.h>

/* True if the queue's PPD is of another version than the one at `new_path`. Then adds lpadmin's
 * words for each of the queue's defaults, since a new PPD would replace them. */
bool old_ppd_carry_over(const char *queue, const char *new_path, GStrvBuilder *words);

#endif
