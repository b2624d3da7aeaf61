/* Hands each byte from the printer to whoever awaits it: a probe, the monitor or the filter. */
#ifndef BACKEND_REPLIES_H
#define BACKEND_REPLIES_H

#include "backend/session_state.h"

void replies_take(struct session *session, const uint8_t *data, size_t size);

#endif
