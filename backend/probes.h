/* Questions that show what a printer can do. None prints anything on a printer that lacks it. Each
 * function waits a few seconds at most once its query has left, and is false if it was interrupted.
 * session->probe must be active. */
#ifndef BACKEND_PROBES_H
#define BACKEND_PROBES_H

#include "backend/session.h"

/* Sets `topics` and `same_status`. */
bool probe_status(struct session *session, enum wait wait, struct capabilities *can);

/* Sets `confirmation` if the printer answers the usual confirming query, and sets `chatters`. The
 * printer must not be stopped. */
bool probe_confirmation(struct session *session, enum wait wait, struct capabilities *can);

/* Sets `reports` and `gives_name`, and improves `confirmation` if it can. */
bool probe_extras(struct session *session, struct capabilities *can);

#endif
