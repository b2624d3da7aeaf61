#include "cupsjob/queued_job.h"

enum { TITLE_CHARACTERS = 60 };    /* of up to four bytes, within IPP's 255 */
enum { CONFIRMED_PROGRESS = 100 }; /* the backend sets it only on the printer's word */
enum { SHORTEST_PAUSE_MS = 3, LONGEST_PAUSE_MS = 100, PAUSES_PER_WAIT = 16 };

void job_document_add_options(struct job_document *document, const char *const *options)
{
    for (; options && *options; options++)
        document->option_count =
            cupsParseOptions(*options, document->option_count, &document->options);
}

void job_document_choose_format(struct job_document *document)
{
    const char *raw = cupsGetOption("raw", document->option_count, document->options);
    const char *format =
        cupsGetOption("document-format", document->option_count, document->options);

    if (raw && g_ascii_strcasecmp(raw, "false") != 0)
        document->format = CUPS_FORMAT_RAW;
    else if (format)
        document->format = format;
    if (raw && g_ascii_strcasecmp(raw, "false") == 0)
        document->option_count =
            cupsRemoveOption("raw", document->option_count, &document->options);
}

void job_document_expire(struct job_document *document, unsigned seconds)
{
    document->option_count = cupsAddIntegerOption("job-cancel-after", (int)seconds + 1,
                                                  document->option_count, &document->options);
}

static bool fail(struct queued_job *job)
{
    job->error_status = cupsLastError();
    job->unreachable = scheduler_was_unreachable();
    g_strlcpy(job->error, cupsLastErrorString() ? cupsLastErrorString() : "No answer.",
              sizeof job->error);
    return false;
}

/* CUPS refuses a name that is long, is not UTF-8 or has control characters. The end is kept, since
 * it may tell the type. */
static char *valid_title(const char *title)
{
    g_autofree char *valid = g_utf8_make_valid(title, -1);
    long excess = g_utf8_strlen(valid, -1) - TITLE_CHARACTERS;

    for (char *next = valid; *next; next++)
        if (g_ascii_iscntrl(*next))
            *next = ' ';
    return g_strdup(g_utf8_offset_to_pointer(valid, MAX(excess, 0)));
}

bool queued_job_create(http_t *http, struct queued_job *job, const struct job_document *document)
{
    g_autofree char *title = valid_title(document->title);

    job->id = cupsCreateJob(http, job->queue, title, document->option_count, document->options);
    job->state = IPP_JSTATE_HELD;
    return job->id || fail(job);
}

bool queued_job_send(http_t *http, struct queued_job *job, const struct job_document *document)
{
    g_autofree char *title = valid_title(document->title);

    if (cupsStartDocument(http, job->queue, job->id, title, document->format, true) ==
            HTTP_STATUS_CONTINUE &&
        document->size)
        cupsWriteRequestData(http, document->data, document->size);
    return cupsFinishDocument(http, job->queue) <= IPP_STATUS_OK_CONFLICTING || fail(job);
}

bool queued_job_submit(http_t *http, struct queued_job *job, const struct job_document *document)
{
    if (!queued_job_create(http, job, document))
        return false;
    if (queued_job_send(http, job, document))
        return true;
    queued_job_purge(http, job);
    return false;
}

static ipp_t *job_request(const struct queued_job *job, ipp_op_t operation)
{
    ipp_t *request = queue_request(operation, job->queue);

    ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", job->id);
    return request;
}

void queued_job_request_attributes(ipp_t *request)
{
    static const char *const wanted[] = {
        "job-id",
        "job-name",
        "job-state",
        "job-media-progress",
        "job-printer-state-message",
        "time-at-creation",
        "time-at-processing",
    };

    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  G_N_ELEMENTS(wanted), NULL, wanted);
}

void queued_job_take_attribute(struct queued_job *job, ipp_attribute_t *attribute)
{
    const char *name = ippGetName(attribute);
    const char *text = ippGetString(attribute, 0, NULL);

    if (g_strcmp0(name, "job-id") == 0)
        job->id = ippGetInteger(attribute, 0);
    else if (g_strcmp0(name, "job-state") == 0)
        job->state = ippGetInteger(attribute, 0);
    else if (g_strcmp0(name, "time-at-processing") == 0)
        job->began |= ippGetValueTag(attribute) == IPP_TAG_INTEGER;
    else if (g_strcmp0(name, "job-media-progress") == 0)
        job->confirmed = ippGetInteger(attribute, 0) == CONFIRMED_PROGRESS;
    else if (g_strcmp0(name, "job-printer-state-message") == 0 && text && *text)
        g_strlcpy(job->message, text, sizeof job->message);
}

bool queued_job_look(http_t *http, struct queued_job *job)
{
    ipp_t *request = job_request(job, IPP_OP_GET_JOB_ATTRIBUTES);

    queued_job_request_attributes(request);

    g_autoptr(ipp_t) response = cupsDoRequest(http, request, "/");
    ipp_attribute_t *state = ippFindAttribute(response, "job-state", IPP_TAG_ENUM);

    if (!state)
        return fail(job);
    if (ippGetInteger(state, 0) == IPP_JSTATE_COMPLETED)
        *job->message = '\0';
    for (ipp_attribute_t *next = ippFirstAttribute(response); next;
         next = ippNextAttribute(response))
        queued_job_take_attribute(job, next);
    return true;
}

enum job_outcome queued_job_outcome(const struct queued_job *job)
{
    if (job->state == IPP_JSTATE_COMPLETED)
        return job->confirmed ? JOB_PRINTED : JOB_UNCONFIRMED;
    if (job->state == IPP_JSTATE_CANCELED)
        return JOB_CANCELLED;
    return job->state >= IPP_JSTATE_STOPPED ? JOB_FAILED : JOB_WAITING;
}

const char *job_outcome_name(enum job_outcome outcome)
{
    static const char *const names[] = {
        [JOB_WAITING] = "waiting", [JOB_PRINTED] = "printed",     [JOB_UNCONFIRMED] = "unconfirmed",
        [JOB_FAILED] = "failed",   [JOB_CANCELLED] = "cancelled",
    };

    return names[outcome];
}

static bool remove_job(http_t *http, const struct queued_job *job, bool purge)
{
    ipp_t *request = job_request(job, IPP_OP_CANCEL_JOB);

    ippAddBoolean(request, IPP_TAG_OPERATION, "purge-job", (char)purge);
    ippDelete(cupsDoRequest(http, request, "/jobs/"));
    return cupsLastError() <= IPP_STATUS_OK_CONFLICTING;
}

bool queued_job_cancel(http_t *http, struct queued_job *job)
{
    if (job->state >= IPP_JSTATE_CANCELED)
        return true;
    if (remove_job(http, job, false)) {
        job->state = job->state == IPP_JSTATE_STOPPED ? IPP_JSTATE_ABORTED : IPP_JSTATE_CANCELED;
        return true;
    }
    fail(job);
    return job->error_status == IPP_STATUS_ERROR_NOT_POSSIBLE && queued_job_look(http, job) &&
           job->state >= IPP_JSTATE_CANCELED;
}

void queued_job_purge(http_t *http, const struct queued_job *job)
{
    remove_job(http, job, true);
}

unsigned queued_job_pause_ms(gint64 waited_ms)
{
    return CLAMP(waited_ms / PAUSES_PER_WAIT, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS);
}

enum job_wait_result queued_job_await(http_t *http, struct queued_job *job,
                                      const struct job_wait *wait)
{
    gint64 start = g_get_monotonic_time();

    while (queued_job_look(http, job)) {
        gint64 waited_ms = (g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND;

        if (queued_job_outcome(job) != JOB_WAITING)
            return WAIT_ENDED;
        if (waited_ms >= wait->timeout_ms)
            return WAIT_TIMED_OUT;
        if (wait->go_on && !wait->go_on(job, waited_ms, wait->context))
            return WAIT_GIVEN_UP;
        g_usleep(queued_job_pause_ms(waited_ms) * G_TIME_SPAN_MILLISECOND);
    }
    return WAIT_FAILED;
}
