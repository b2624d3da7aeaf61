/* The two ways back to the filters, as filter(7) defines them. */
#ifndef BACKEND_CHANNELS_H
#define BACKEND_CHANNELS_H

#include "backend/session_state.h"

/* Call before opening anything: a channel that was not given is plugged, so that no other file gets
 * its number. True if there is a side channel. */
bool channels_claim(void);

/* Closes both, so that a filter which waits on one sees its end. */
void channels_leave(void);

/* Writes to the back channel; the byte is dropped if the filter has left the pipe full. */
void channel_reply(uint8_t byte);

/* Answers one side-channel request, but for a drain, which it notes in the session. */
void channel_serve(struct session *session);

void channel_report_drained(struct session *session);

#endif
