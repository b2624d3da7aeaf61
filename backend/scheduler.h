/* The backend's own requests to cupsd. Each blocks for a few seconds at most. */
#ifndef BACKEND_SCHEDULER_H
#define BACKEND_SCHEDULER_H

#include <stdbool.h>
#include <stdint.h>

/* False if the backend was started by hand. There are no requests then. */
bool scheduler_started_us(void);

/* After how many seconds without a change of state cupsd would cancel the job: its MaxJobTime.
 * 0 if it would not, or if the job's owner has set a limit with job-cancel-after. */
int scheduler_job_time_limit(uint32_t job_id);

/* Starts the queue, if it was stopped. */
void scheduler_resume_queue(void);

#endif
