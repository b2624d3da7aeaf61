/* A job's settings, from its options and its queue's PPD. */
#ifndef CUPSJOB_READ_SETTINGS_H
#define CUPSJOB_READ_SETTINGS_H

#include "cupsjob/queue.h"
#include "cupsjob/settings.h"

/* Fills `settings` from the job's options, the PPD and the table, in that order. A bad value gets
 * a warning and the default. False, after an error, if the job must not print. */
bool settings_read(struct settings *settings, const struct queue *queue);

#endif
