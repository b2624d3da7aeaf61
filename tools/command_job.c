#include "tools/command_job.h"

#include "cupsjob/command_document.h"
#include "tools/waiting.h"

bool command_job_run(struct shop_queue *queue, struct command_job *command_job)
{
    struct job_document document =
        command_document(command_job->title, command_job->command, command_job->timeout);
    const struct waiting waiting = {command_job->timeout, command_job->leaves_no_record,
                                    command_job->on_poll, command_job->context};
    struct queued_job job;

    job_document_add_options(&document, command_job->options);

    bool done = waiting_run_job(queue, &document, &waiting, &job);

    g_strlcpy(command_job->message, job.message, sizeof command_job->message);
    command_document_free(&document);
    return done;
}
