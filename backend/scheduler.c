#include "backend/scheduler.h"

#include <cups/cups.h>
#include <stdlib.h>
#include <string.h>

enum { TIMEOUT_SECONDS = 5, USUAL_MAX_JOB_TIME = 10800, ABSENT = -1 };

bool scheduler_started_us(void)
{
    const char *software = getenv("SOFTWARE");

    return software && strncmp(software, "CUPS/", strlen("CUPS/")) == 0 && getenv("CUPS_SERVER") &&
           getenv("PRINTER");
}

/* Sends a request about the queue, or about its job if `job_id` is not 0. Returns the number in the
 * `wanted` attribute, or ABSENT. */
static int ask(ipp_op_t operation, uint32_t job_id, const char *wanted)
{
    http_t *http = httpConnect2(cupsServer(), ippPort(), NULL, AF_UNSPEC, cupsEncryption(), true,
                                TIMEOUT_SECONDS * 1000, NULL);
    char uri[HTTP_MAX_URI];

    if (!http)
        return ABSENT;
    httpSetTimeout(http, TIMEOUT_SECONDS, NULL, NULL);
    httpAssembleURIf(HTTP_URI_CODING_ALL, uri, sizeof uri, "ipp", NULL, "localhost", 0,
                     "/printers/%s", getenv("PRINTER"));

    ipp_t *request = ippNewRequest(operation);

    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", NULL, uri);
    if (job_id)
        ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", (int)job_id);
    if (wanted)
        ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", NULL,
                     wanted);

    ipp_t *response = cupsDoRequest(http, request, wanted ? "/" : "/admin/");
    ipp_attribute_t *found = ippFindAttribute(response, wanted, IPP_TAG_INTEGER);
    int number = found ? ippGetInteger(found, 0) : ABSENT;

    ippDelete(response);
    httpClose(http);
    return number;
}

/* cupsd gives MaxJobTime to each job that comes without a limit. */
int scheduler_job_time_limit(uint32_t job_id)
{
    if (!scheduler_started_us())
        return 0;

    int usual = ask(IPP_OP_GET_PRINTER_ATTRIBUTES, 0, "job-cancel-after-default");
    int own = ask(IPP_OP_GET_JOB_ATTRIBUTES, job_id, "job-cancel-after");

    if (usual == ABSENT)
        usual = USUAL_MAX_JOB_TIME;
    return own == ABSENT || own == usual ? usual : 0;
}

void scheduler_resume_queue(void)
{
    if (scheduler_started_us())
        ask(IPP_OP_RESUME_PRINTER, 0, NULL);
}
