#include "server/http/recent_jobs.h"

#include "cupsjob/printer_report.h"
#include "server/queue_setup.h"

static ipp_attribute_t *take_job(struct recent_job *recent, ipp_t *response,
                                 ipp_attribute_t *attribute)
{
    for (; ippGetGroupTag(attribute) == IPP_TAG_JOB; attribute = ippNextAttribute(response)) {
        const char *text = ippGetString(attribute, 0, NULL);

        queued_job_take_attribute(&recent->job, attribute);
        if (strcmp(ippGetName(attribute), "job-name") == 0 && text)
            g_strlcpy(recent->title, text, sizeof recent->title);
        else if (strcmp(ippGetName(attribute), "time-at-creation") == 0)
            recent->created = ippGetInteger(attribute, 0);
    }
    return attribute;
}

/* CUPS lists the completed jobs from the newest, and the others from the next to print. */
static void add_jobs(GArray *jobs, http_t *http, const char *queue, const char *which,
                     unsigned most)
{
    ipp_t *request = queue_request(IPP_OP_GET_JOBS, queue);

    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "which-jobs", NULL, which);
    ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "limit", (int)most);
    queued_job_request_attributes(request);

    g_autoptr(ipp_t) response = cupsDoRequest(http, request, "/");

    for (ipp_attribute_t *attribute = ippFirstAttribute(response); attribute;) {
        struct recent_job recent = {0};

        attribute = ippGetGroupTag(attribute) == IPP_TAG_JOB
                        ? take_job(&recent, response, attribute)
                        : ippNextAttribute(response);
        if (recent.job.id && strcmp(recent.title, STATUS_JOB_TITLE) != 0)
            g_array_append_val(jobs, recent);
    }
}

static int newest_first(const void *first, const void *second)
{
    return ((const struct recent_job *)second)->job.id - ((const struct recent_job *)first)->job.id;
}

GArray *recent_jobs(const char *queue, unsigned most)
{
    g_autoptr(http_t) http = queue_connect();
    GArray *jobs = g_array_new(false, false, sizeof(struct recent_job));

    add_jobs(jobs, http, queue, "completed", 2 * most);
    add_jobs(jobs, http, queue, "not-completed", most);
    g_array_sort(jobs, newest_first);
    return g_array_set_size(jobs, MIN(jobs->len, most));
}
