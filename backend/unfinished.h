/* Leaving the printer fit for the next job when this one, or the last, did not run to its end.
 * Each function is false if it was interrupted. */
#ifndef BACKEND_UNFINISHED_H
#define BACKEND_UNFINISHED_H

#include "backend/session.h"

/* Completes with zeros the command that the printer may have in part, and makes it listen. Call it
 * before sending anything else, which would be taken for the rest of that command. */
bool unfinished_end_command(struct session *session);

/* Has the printer stop waiting for a form. */
bool unfinished_abandon_form(struct session *session);

/* Ejects the form, resets the printer and sends `cut`, which may be empty. It does not wait until
 * the printer has done so. */
bool unfinished_end_paper(struct session *session, const struct escpos_buffer *cut);

/* Appends a cut for a receipt that has none of its own. */
void unfinished_cut(struct escpos_buffer *cut);

#endif
