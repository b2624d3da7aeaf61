/* A job, from phase to phase. */
#ifndef BACKEND_PHASES_TABLE_H
#define BACKEND_PHASES_TABLE_H

#include "backend/session_state.h"

/* Afterwards progress.finished is set, or the job was cancelled, or `failure` says what happened.
 */
void phases_run(struct session *session);

#endif
