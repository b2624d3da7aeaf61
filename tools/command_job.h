/* One command, sent through a queue as a CUPS command file. That way it needs no permission on the
 * device, and cannot land in the middle of a job. */
#ifndef TOOLS_COMMAND_JOB_H
#define TOOLS_COMMAND_JOB_H

#include "tools/queues.h"

struct command_job {
    const char *title;
    const char *command;
    const char *const *options; /* NAME=VALUE, ended by NULL; or NULL */
    unsigned timeout;           /* in seconds */
    bool leaves_no_record;      /* in the list of completed jobs */

    /* Filled in afterwards. */
    int job;
    bool began;                    /* the job reached the head of the queue */
    char message[QUEUE_TEXT_SIZE]; /* its last; of a job that is done, only a warning */
};

enum command_job_result {
    COMMAND_JOB_DONE,
    COMMAND_JOB_FAILED,
    COMMAND_JOB_DROPPED, /* cancelled by someone else, such as a backend that has no printer */
    COMMAND_JOB_TIMED_OUT,
    COMMAND_JOB_BROKEN, /* by a signal or the scheduler, which has been reported */
};

/* Waits for the job to end, and prints nothing about the printer. A job that is not done is
 * cancelled, so that no drawer opens an hour after it was asked to. */
enum command_job_result command_job_attempt(struct shop_queue *queue,
                                            struct command_job *command_job);

/* The same, but it tells the user what the printer is waiting for, and why it failed. */
bool command_job_run(struct shop_queue *queue, struct command_job *command_job);

#endif
