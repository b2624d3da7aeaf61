/* One command as a CUPS command file. Sent through the queue, it needs no permission on the device
 * and cannot land in the middle of a job. */
#ifndef CUPSJOB_COMMAND_DOCUMENT_H
#define CUPSJOB_COMMAND_DOCUMENT_H

#include "cupsjob/queued_job.h"

/* `timeout` is in seconds. The caller may add options, and frees the result. */
struct job_document command_document(const char *title, const char *command, unsigned timeout);

void command_document_free(struct job_document *document);

#endif
