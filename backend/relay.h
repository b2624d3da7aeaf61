/* A job's own queries. */
#ifndef BACKEND_RELAY_H
#define BACKEND_RELAY_H

#include "backend/session.h"

/* Sends the job's next command, a query, and waits while its reply goes to the filter. A query
 * that stays unanswered is no failure. */
bool relay_query(struct session *session);

#endif
