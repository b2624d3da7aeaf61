#include "server/monitor.h"

#include <stdatomic.h>
#include <sys/eventfd.h>

#include "escpos/status.h"
#include "server/clock.h"
#include "server/queue_setup.h"

enum { ASK_MS = 10000, BEHIND_OTHER_JOB_MS = 200 };

struct monitor {
    const char *queue;
    int wake_fd;
    GThread *thread;
    atomic_bool stopping;

    GMutex mutex; /* for the rest */
    GCond changed;
    bool wanted;
    struct printer_status status;
    gint64 known_at;
    bool complete; /* asking again would tell no more, such as the drawer */
};

static bool is_absent(const struct printer_report *report)
{
    return report->state == PRINTER_OFFLINE || report->state == PRINTER_STOPPED ||
           report->unresponsive;
}

bool printer_has_fault(const struct printer_report *report)
{
    return is_absent(report) || ((report->conditions & ESCPOS_STOPPED & ~ESCPOS_AWAITS_FORM) &&
                                 report->state == PRINTER_ATTENTION);
}

static struct printer_status store(struct monitor *monitor, const struct printer_report *report,
                                   bool asked)
{
    g_mutex_lock(&monitor->mutex);

    unsigned drawer = report->knowledge == KNOWS_ALL
                          ? 0
                          : monitor->status.printer.conditions & ESCPOS_DRAWER_OPEN;
    struct printer_status status = {*report, {report->conditions | drawer, is_absent(report)}};

    monitor->status = status;
    monitor->known_at = clock_ms();
    monitor->complete = asked || report->knowledge == KNOWS_ALL;
    monitor->wanted &= !asked;
    g_cond_broadcast(&monitor->changed);
    g_mutex_unlock(&monitor->mutex);
    eventfd_write(monitor->wake_fd, 1);
    return status;
}

struct printer_status monitor_note(struct monitor *monitor, const struct printer_report *report)
{
    return store(monitor, report, false);
}

void monitor_note_printed(struct monitor *monitor, http_t *http)
{
    struct shop_queue queue;

    if (!scheduler_read_queue(http, monitor->queue, &queue))
        return;

    struct printer_report report = printer_report_of_conditions(queue_conditions(&queue));

    report.knowledge = KNOWS_ALL_BUT_DRAWER;
    monitor_note(monitor, &report);
}

/* Behind another job, the queue's own reasons are the news. */
static bool is_worth_waiting(const struct queued_job *job, gint64 waited_ms, void *context)
{
    const struct monitor *monitor = context;

    return !monitor->stopping && (job->began || waited_ms < BEHIND_OTHER_JOB_MS);
}

static struct printer_report ask(struct monitor *monitor)
{
    g_autoptr(http_t) http = queue_connect();
    struct printer_report report = {.state = PRINTER_UNKNOWN};
    struct shop_queue queue;

    if (!scheduler_read_queue(http, monitor->queue, &queue)) {
        g_snprintf(report.message, sizeof report.message, "Cannot read the queue from CUPS: %s",
                   cupsLastErrorString());
        report.unresponsive = true;
        return report;
    }
    report = printer_report_of_queue(&queue);
    if (report.state == PRINTER_UNKNOWN &&
        !printer_report_ask(http, &queue, &(struct job_wait){ASK_MS, is_worth_waiting, monitor},
                            &report))
        report.unresponsive = true;
    return report;
}

static bool await_demand(struct monitor *monitor)
{
    g_mutex_lock(&monitor->mutex);
    while (!monitor->wanted && !monitor->stopping)
        g_cond_wait(&monitor->changed, &monitor->mutex);
    g_mutex_unlock(&monitor->mutex);
    return !monitor->stopping;
}

static void *run(void *context)
{
    struct monitor *monitor = context;

    while (await_demand(monitor)) {
        struct printer_report report = ask(monitor);

        store(monitor, &report, true);
    }
    return NULL;
}

struct monitor *monitor_start(const char *queue, int wake_fd)
{
    struct monitor *monitor = g_new0(struct monitor, 1);

    monitor->queue = queue;
    monitor->wake_fd = wake_fd;
    monitor->known_at = G_MININT64;
    monitor->thread = g_thread_new("monitor", run, monitor);
    return monitor;
}

void monitor_stop(struct monitor *monitor)
{
    g_mutex_lock(&monitor->mutex);
    monitor->stopping = true;
    g_cond_broadcast(&monitor->changed);
    g_mutex_unlock(&monitor->mutex);
    g_thread_join(monitor->thread);
    g_free(monitor);
}

bool monitor_await(struct monitor *monitor, gint64 since, enum till_need need, gint64 deadline,
                   struct printer_status *status)
{
    bool known;

    g_mutex_lock(&monitor->mutex);
    do {
        known = need == TILL_NEEDS_NOTHING ||
                (monitor->known_at >= since && (monitor->complete || need == TILL_NEEDS_STATE));
        if (!known && !monitor->wanted) {
            monitor->wanted = true;
            g_cond_broadcast(&monitor->changed);
        }
    } while (
        !known && deadline &&
        g_cond_wait_until(&monitor->changed, &monitor->mutex, deadline * G_TIME_SPAN_MILLISECOND));
    *status = monitor->status;
    g_mutex_unlock(&monitor->mutex);
    return known;
}

bool monitor_poll(struct monitor *monitor, gint64 since, enum till_need need,
                  struct printer_status *status)
{
    return monitor_await(monitor, since, need, 0, status);
}
