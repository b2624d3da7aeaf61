/* Hands raw jobs to the queue, once each and in order, and follows them to their end. A raw client
 * takes a job for accepted once it has sent it, so a job waits here for as long as CUPS will not
 * take it. A thread does the work; any thread may call these. */
#ifndef SERVER_SPOOLER_H
#define SERVER_SPOOLER_H

#include "cupsjob/queued_job.h"
#include "server/monitor.h"
#include "server/queue_setup.h"
#include "server/spool_folder.h"

struct spooler;
struct raw_job;

/* Begins with the jobs that are in the folder. `wake_fd` is signalled whenever a job ends. */
struct spooler *spooler_start(struct queue_setup *queue, struct spool_folder *folder,
                              struct monitor *monitor, int wake_fd);

/* Hands over what CUPS will take. The rest stays in the folder. */
void spooler_stop(struct spooler *spooler);

/* False if `max_jobs` have not ended, or MAX_HELD_MIB are not with CUPS yet. */
bool spooler_has_room(struct spooler *spooler, unsigned max_jobs);

/* Takes `bytes`. Release the result with raw_job_release(). */
struct raw_job *spooler_add(struct spooler *spooler, const char *title, GBytes *bytes, bool native);

/* Cancels a job as soon as CUPS is back. */
void spooler_cancel_later(struct spooler *spooler, int job);

enum job_outcome raw_job_outcome(const struct raw_job *job);

void raw_job_release(struct raw_job *job);

#endif
