/* The phases of a job. table.c says in which order they run. */
#ifndef BACKEND_PHASES_PHASES_H
#define BACKEND_PHASES_PHASES_H

#include "backend/session.h"

/* Opens the link, waiting for as long as the printer is absent or in use. */
enum outcome phase_connect(struct session *session);

/* Undoes what an interrupted job or another program may have left, so that the printer listens. */
enum outcome phase_recover(struct session *session);

/* Makes sure that the printer is the one that is known, and waits until it is ready and idle. */
enum outcome phase_check(struct session *session);

/* Finds out what is not known of the printer: its baud rate, and what it answers. */
enum outcome phase_learn(struct session *session);

/* Sends the job. */
enum outcome phase_send(struct session *session);

/* Waits until the job has printed, and tells cupsd whether the printer has said so. */
enum outcome phase_confirm(struct session *session);

/* Stops between two commands, and cuts the receipt or ejects the form. What cannot be done soon is
 * left to the next job. */
enum outcome phase_cancel(struct session *session);

/* Closes the link, however the job has ended. */
enum outcome phase_close(struct session *session);

#endif
