/* One job's dealings with its printer. Whoever waits for something calls session_step() in a loop,
 * and that keeps everything else going: writing, status, messages, input and the side channel. */
#ifndef BACKEND_SESSION_H
#define BACKEND_SESSION_H

#include "backend/session_state.h"

/* From now on SIGTERM, SIGINT and SIGHUP cancel the job. */
void session_catch_signals(void);

bool session_cancelled(void);

/* Waits until the link is open. */
bool session_connect(struct session *session);

/* Closes the link, however the job has ended. A query under way is seen through first if that is
 * quick, or the next job would find half of it, or its reply. */
void session_disconnect(struct session *session);

/* Does what can be done, sleeping briefly if that is nothing. False after a failure, and after a
 * cancel until `ending_at` is set. */
bool session_step(struct session *session);

/* Steps until at most `size` bytes of `out` are left to write. */
bool session_flush(struct session *session, size_t size);

/* Steps until the printer has been given every byte. */
bool session_drain(struct session *session);

/* Steps for a while. */
bool session_pause(struct session *session, int64_t ms);

/* Drains. Where the link allows, it then hangs up and steps until the printer has read everything
 * and hung up too, or for `ms` at most. */
bool session_hang_up(struct session *session, int64_t ms);

/* For how long nothing has been queued, and nothing has moved. */
int64_t session_silence(const struct session *session);

/* Reports the cause and is false. */
bool session_lose(struct session *session, const char *cause);

#endif
