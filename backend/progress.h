/* Keeping track of how far a job has got: for this attempt, for another, and for the next job. */
#ifndef BACKEND_PROGRESS_H
#define BACKEND_PROGRESS_H

#include "backend/session_state.h"

/* Call it for each command of the job, before any of it is sent. */
void progress_note(struct session *session, const struct escpos_command *command);

/* Appends the mark if the command opens a receipt that an earlier attempt has begun. */
void progress_mark_reprint(struct session *session, const struct escpos_command *command);

#endif
