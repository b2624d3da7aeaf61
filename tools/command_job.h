/* One command, sent through a queue as a CUPS command file. */
#ifndef TOOLS_COMMAND_JOB_H
#define TOOLS_COMMAND_JOB_H

#include "tools/queues.h"

struct command_job {
    const char *title;
    const char *command;
    const char *const *options;     /* NAME=VALUE, ended by NULL; or NULL */
    unsigned timeout;               /* in seconds */
    bool leaves_no_record;          /* in the list of completed jobs */
    void (*on_poll)(void *context); /* called on each round of the wait; or NULL */
    void *context;

    /* Filled in afterwards: the job's last message; of a job that is done, only a warning. */
    char message[QUEUE_TEXT_SIZE];
};

/* Waits for the job to end, and tells the user what the printer is waiting for and why it failed.
 * A job that is not done is cancelled. */
bool command_job_run(struct shop_queue *queue, struct command_job *command_job);

#endif
