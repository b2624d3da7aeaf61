/* What setup does once a queue stands. */
#ifndef TOOLS_SETUP_FOLLOW_UP_H
#define TOOLS_SETUP_FOLLOW_UP_H

#include "escpos/model.h"

/* Asks for the printer's status through the queue, on which the backend learns and saves what the
 * printer can do. Tells the user of a fault. */
void follow_up_learn(const char *queue);

/* Both ask the user, if there is one, and are false after an error. */
bool follow_up_dialect(const char *queue, const struct escpos_model *model);
bool follow_up_default(const char *queue);

bool follow_up_make_default(const char *queue);

#endif
