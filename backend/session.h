/* One job's dealings with its printer. Whoever waits for something calls session_step() in a loop,
 * and that keeps everything else going: writing, status, messages, input and the side channel.
 *
 * Every function that waits is false if it was interrupted, and session->interruption says how. */
#ifndef BACKEND_SESSION_H
#define BACKEND_SESSION_H

#include "backend/session_state.h"

enum {
    SESSION_OWN_COMMAND = 11,     /* bytes in the longest that the backend inserts */
    SESSION_BLIND_PADDING = 4096, /* zeros, to complete a command that nobody has seen */
};

/* Does what can be done, sleeping briefly if that is nothing. */
bool session_step(struct session *session, enum wait wait);

/* Steps until at most `size` bytes are left to write. */
bool session_flush(struct session *session, size_t size);

/* Steps until the printer has been given every byte. */
bool session_drain(struct session *session);

/* Steps for a while. */
bool session_pause(struct session *session, enum wait wait, int64_t ms);

/* Steps until the job has a command to give, or has ended. */
bool session_await_input(struct session *session);

/* Sees the bytes and the query under way through, if that is quick, and closes the link. */
void session_disconnect(struct session *session);

/* For how long the printer has had all that was sent to it. */
int64_t session_silence(const struct session *session);

/* Both are false. The second reports the cause. */
bool session_fail(struct session *session, enum failure failure);
bool session_lose(struct session *session, const char *cause);

/* A phase's outcome, from whether its waits all came to their end. */
static inline enum outcome session_outcome(const struct session *session, bool done)
{
    return done ? OUTCOME_DONE : session->interruption;
}

#endif
