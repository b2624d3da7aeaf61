/* Waiting for a word from the printer. Each function is false if it was interrupted, and is true at
 * once if the printer cannot say that word. The output must end between two commands. */
#ifndef BACKEND_PRINTER_WAITS_H
#define BACKEND_PRINTER_WAITS_H

#include "backend/session.h"

#define NO_DEADLINE INT64_MAX

/* Waits for the reply to the status query that is under way, if one is. */
bool await_open_query(struct session *session);

/* Waits for a status that is newer than this call. If the printer leaves a query unanswered for
 * `patience_ms`, the interruption is OUTCOME_MISMATCH. */
bool await_status(struct session *session, int64_t patience_ms);

/* Waits until the printer has no fault. */
bool await_ready(struct session *session);

/* Waits until the printer has carried out everything sent so far, and clears
 * progress.unconfirmed. It fails the session if the printer shows that it has lost some of that.
 * After `patience_ms` in which the printer is well and does not confirm, the interruption is
 * OUTCOME_MISMATCH. */
bool await_confirmation(struct session *session, int64_t patience_ms);

/* The same where the printer confirms. Otherwise waits for as long as a slow printer would need,
 * and then for a status without a fault. */
bool await_printed(struct session *session);

/* Drops what is known of the printer, so that it is learnt again. */
void forget_capabilities(struct session *session);

#endif
