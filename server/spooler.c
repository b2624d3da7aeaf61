#include "server/spooler.h"

#include <stdatomic.h>
#include <sys/eventfd.h>

#include "server/clock.h"
#include "server/limits.h"
#include "server/log.h"

/* CUPS keeps 500 jobs, and forgets the outcomes of old ones to make room. */
enum { MAX_IN_QUEUE = 100, RETRY_MS = 200 };

struct raw_job {
    char *title;
    GBytes *bytes; /* until CUPS has them */
    struct spool_entry entry;
    _Atomic enum job_outcome outcome;
};

struct spooler {
    struct queue_setup *queue;
    struct spool_folder *folder;
    struct monitor *monitor;
    int wake_fd;
    GThread *thread;

    GMutex mutex;
    GCond changed;
    GQueue unsent, to_cancel;
    unsigned unended;
    size_t unsent_size;
    bool has_news, stopping;

    /* The thread's own. */
    http_t *http;
    GQueue sent;
    gint64 progress_at;
    char logged[QUEUE_TEXT_SIZE];
};

static void clear_job(void *data)
{
    struct raw_job *job = data;

    g_free(job->title);
    g_bytes_unref(job->bytes);
}

void raw_job_release(struct raw_job *job)
{
    g_atomic_rc_box_release_full(job, clear_job);
}

enum job_outcome raw_job_outcome(const struct raw_job *job)
{
    return job->outcome;
}

static void end_job(struct spooler *spooler, struct raw_job *job, enum job_outcome outcome)
{
    g_mutex_lock(&spooler->mutex);
    spooler->unended--;
    g_mutex_unlock(&spooler->mutex);
    job->outcome = outcome;
    raw_job_release(job);
    spooler->progress_at = clock_ms();
    eventfd_write(spooler->wake_fd, 1);
}

static void log_delay(struct spooler *spooler, const struct queued_job *queued)
{
    if (strcmp(spooler->logged, queued->error) != 0)
        log_line("raw jobs are waiting for CUPS: %s", queued->error);
    g_strlcpy(spooler->logged, queued->error, sizeof spooler->logged);
}

enum handover { HANDED_OVER, REFUSED, DELAYED };

/* After a broken connection, only CUPS knows whether the job has its bytes. If it has not, the
 * empty job is removed. */
static bool was_handed_over(struct spooler *spooler, struct queued_job *queued)
{
    if (!queued_job_look(spooler->http, queued))
        return false;
    if (queued->began || queued->state == IPP_JSTATE_PENDING)
        return true;
    queued_job_purge(spooler->http, queued);
    return false;
}

static enum handover hand_over(struct spooler *spooler, struct raw_job *job,
                               struct queued_job *queued)
{
    cups_option_t dialect = {(char *)"RawDialect",
                             (char *)(job->entry.native ? "Native" : "Epson")};
    struct job_document document = {job->title, queue_setup_raw_format(spooler->queue),
                                    .option_count = 1, &dialect};

    document.data = g_bytes_get_data(job->bytes, &document.size);
    if (queued->id && was_handed_over(spooler, queued))
        return HANDED_OVER;
    if (queued->unreachable || !queued_job_create(spooler->http, queued, &document))
        return DELAYED;
    spool_folder_set_job(spooler->folder, &job->entry, queued->id);
    if (queued_job_send(spooler->http, queued, &document))
        return HANDED_OVER;
    if (queued->error_status != IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED &&
        queued->error_status != IPP_STATUS_ERROR_REQUEST_ENTITY)
        return DELAYED;
    queued_job_purge(spooler->http, queued);
    return REFUSED;
}

static struct raw_job *next_unsent(struct spooler *spooler)
{
    g_mutex_lock(&spooler->mutex);

    struct raw_job *job = g_queue_peek_head(&spooler->unsent);

    g_mutex_unlock(&spooler->mutex);
    return job;
}

static void drop_bytes(struct spooler *spooler, struct raw_job *job)
{
    spool_folder_remove(spooler->folder, &job->entry);
    g_mutex_lock(&spooler->mutex);
    g_queue_pop_head(&spooler->unsent);
    spooler->unsent_size -= g_bytes_get_size(job->bytes);
    g_mutex_unlock(&spooler->mutex);
    g_bytes_unref(job->bytes);
    job->bytes = NULL;
    eventfd_write(spooler->wake_fd, 1);
}

/* False if CUPS cannot take jobs now. */
static bool send_jobs(struct spooler *spooler, unsigned most)
{
    for (struct raw_job *job; spooler->sent.length < most && (job = next_unsent(spooler));) {
        struct queued_job queued = {spooler->queue->name, .id = job->entry.job};
        enum handover result = hand_over(spooler, job, &queued);

        if (result == DELAYED) {
            log_delay(spooler, &queued);
            return false;
        }
        drop_bytes(spooler, job);
        *spooler->logged = '\0';
        spooler->progress_at = clock_ms();
        if (result == HANDED_OVER) {
            g_queue_push_tail(&spooler->sent, job);
        } else {
            log_line("CUPS refused a job (%s): %s", job->title, queued.error);
            end_job(spooler, job, JOB_FAILED);
        }
    }
    return true;
}

/* Jobs print in order, so those behind the first that waits need no look, unless that is held.
 * False if CUPS cannot be reached. */
static bool follow_jobs(struct spooler *spooler)
{
    for (GList *link = spooler->sent.head, *next; link; link = next) {
        struct raw_job *job = link->data;
        struct queued_job queued = {spooler->queue->name, .id = job->entry.job};
        bool known = queued_job_look(spooler->http, &queued);
        enum job_outcome outcome = known ? queued_job_outcome(&queued) : JOB_FAILED;

        next = link->next;
        if (queued.unreachable)
            return false;
        if (outcome == JOB_WAITING && queued.state == IPP_JSTATE_HELD)
            continue;
        if (outcome == JOB_WAITING)
            break;
        if (outcome == JOB_PRINTED)
            monitor_note_printed(spooler->monitor, spooler->http);
        else if (outcome != JOB_UNCONFIRMED)
            log_line("job %d (%s): %s. %s", queued.id, job->title,
                     known ? job_outcome_name(outcome) : "outcome unknown",
                     known ? queued.message : queued.error);
        g_queue_delete_link(&spooler->sent, link);
        end_job(spooler, job, outcome);
    }
    return true;
}

static bool cancel_jobs(struct spooler *spooler)
{
    for (;;) {
        g_mutex_lock(&spooler->mutex);

        struct queued_job queued = {spooler->queue->name,
                                    .id = GPOINTER_TO_INT(g_queue_pop_head(&spooler->to_cancel))};

        g_mutex_unlock(&spooler->mutex);
        if (!queued.id)
            return true;
        if (!queued_job_cancel(spooler->http, &queued) && queued.unreachable) {
            spooler_cancel_later(spooler, queued.id);
            return false;
        }
    }
}

/* False once the spooler is to stop. */
static bool pause_work(struct spooler *spooler, bool must_retry)
{
    gint64 now = clock_ms();
    gint64 until = now + (must_retry ? RETRY_MS : queued_job_pause_ms(now - spooler->progress_at));

    /* An idle or failed connection may not outlast the pause. */
    if (must_retry || !spooler->sent.length) {
        httpClose(spooler->http);
        spooler->http = queue_connect();
    }
    g_mutex_lock(&spooler->mutex);
    while (!spooler->stopping && (must_retry || !spooler->has_news))
        if (!spooler->unended && !must_retry)
            g_cond_wait(&spooler->changed, &spooler->mutex);
        else if (!g_cond_wait_until(&spooler->changed, &spooler->mutex,
                                    until * G_TIME_SPAN_MILLISECOND))
            break;
    spooler->has_news = false;

    bool stopping = spooler->stopping;

    g_mutex_unlock(&spooler->mutex);
    return !stopping;
}

static void *run(void *context)
{
    struct spooler *spooler = context;

    for (bool well = true; pause_work(spooler, !well);)
        well = cancel_jobs(spooler) && follow_jobs(spooler) && send_jobs(spooler, MAX_IN_QUEUE);
    cancel_jobs(spooler);
    send_jobs(spooler, G_MAXUINT);
    httpClose(spooler->http);
    return NULL;
}

/* The mutex is held, or the thread has not started. */
static struct raw_job *append(struct spooler *spooler, const char *title, GBytes *bytes,
                              struct spool_entry entry)
{
    struct raw_job *job = g_atomic_rc_box_new0(struct raw_job);

    job->title = g_strdup(title);
    job->bytes = bytes;
    job->entry = entry;
    g_queue_push_tail(&spooler->unsent, job);
    spooler->unsent_size += g_bytes_get_size(bytes);
    spooler->unended++;
    spooler->has_news = true;
    return job;
}

struct spooler *spooler_start(struct queue_setup *queue, struct spool_folder *folder,
                              struct monitor *monitor, int wake_fd)
{
    struct spooler *spooler = g_new(struct spooler, 1);
    g_autoptr(GArray) entries = spool_folder_list(folder);

    *spooler = (struct spooler){queue, folder, monitor, .wake_fd = wake_fd};
    for (unsigned i = 0; i < entries->len; i++) {
        const struct spool_entry *entry = &g_array_index(entries, struct spool_entry, i);
        GBytes *bytes = spool_folder_read(folder, entry);

        if (bytes)
            append(spooler, "Raw job, kept over a restart", bytes, *entry);
    }
    spooler->thread = g_thread_new("spooler", run, spooler);
    return spooler;
}

void spooler_stop(struct spooler *spooler)
{
    g_mutex_lock(&spooler->mutex);
    spooler->stopping = true;
    g_cond_signal(&spooler->changed);
    g_mutex_unlock(&spooler->mutex);
    g_thread_join(spooler->thread);
    if (spooler->unsent.length)
        log_line("raw jobs that CUPS has not taken: %u; they are %s", spooler->unsent.length,
                 spooler->folder->path ? "kept for the next start" : "lost");
    g_queue_clear_full(&spooler->unsent, (GDestroyNotify)raw_job_release);
    g_queue_clear_full(&spooler->sent, (GDestroyNotify)raw_job_release);
    g_queue_clear(&spooler->to_cancel);
    g_free(spooler);
}

bool spooler_has_room(struct spooler *spooler, unsigned max_jobs)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&spooler->mutex);

    return spooler->unended < max_jobs && spooler->unsent_size < (size_t)MAX_HELD_MIB * MIB;
}

struct raw_job *spooler_add(struct spooler *spooler, const char *title, GBytes *bytes, bool native)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&spooler->mutex);
    struct spool_entry entry = spool_folder_add(spooler->folder, bytes, native);

    g_cond_signal(&spooler->changed);
    return g_atomic_rc_box_acquire(append(spooler, title, bytes, entry));
}

void spooler_cancel_later(struct spooler *spooler, int job)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&spooler->mutex);

    g_queue_push_tail(&spooler->to_cancel, GINT_TO_POINTER(job));
    spooler->has_news = true;
    g_cond_signal(&spooler->changed);
}
