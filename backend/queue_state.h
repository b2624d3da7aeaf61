/* What the queue shows while a job waits. */
#ifndef BACKEND_QUEUE_STATE_H
#define BACKEND_QUEUE_STATE_H

#include "backend/session_state.h"

/* Shows the printer's fault or else, once it has lasted, the wait. Call it often: it also keeps
 * cupsd from cancelling a job that waits for its printer. */
void queue_state_show(struct session *session, enum wait wait);

/* Takes back what holds only while the backend runs. */
void queue_state_end(struct session *session);

#endif
