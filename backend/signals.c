#include "backend/signals.h"

#include <cups/backend.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "backend/channels.h"
#include "backend/scheduler.h"
#include "cupsjob/message.h"

enum { PARENT_DIED = SIGUSR1, RETRY_PAUSE_MS = 1000 };

static volatile sig_atomic_t cancelled, orphaned, worker;

static void note_signal(int number)
{
    if (number == PARENT_DIED)
        orphaned = 1;
    else
        cancelled = 1;
    if (worker > 0)
        kill(worker, SIGTERM);
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = note_signal};

    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
    sigaction(PARENT_DIED, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

bool signals_cancelled(void)
{
    return cancelled || orphaned;
}

static int await_worker(pid_t pid)
{
    int status = 0;

    worker = pid;
    channels_leave();
    if (cancelled)
        kill(pid, SIGTERM);
    while (waitpid(pid, &status, 0) < 0)
        if (errno != EINTR)
            return CUPS_BACKEND_FAILED;
    worker = 0;
    if (WIFEXITED(status))
        return WEXITSTATUS(status);
    if (WTERMSIG(status) != SIGKILL) {
        message_error("The backend crashed on signal %d.", WTERMSIG(status));
        return CUPS_BACKEND_FAILED;
    }
    message("INFO", "The backend was killed. The job will be tried again.");
    poll(NULL, 0, RETRY_PAUSE_MS);
    return CUPS_BACKEND_RETRY_CURRENT;
}

/* Nobody is left to take an exit status, but cupsd does not end the job while we can send it
 * messages, and stopping the queue makes the job pending again. If cupsd has stopped listening, the
 * kill was its own. */
static void put_job_back(void)
{
    struct pollfd messages = {.fd = STDERR_FILENO, .events = POLLOUT};

    if (poll(&messages, 1, RETRY_PAUSE_MS) != 1 || messages.revents != POLLOUT)
        return;
    message_error("The backend was killed, and the job is kept. If the queue stays stopped, run "
                  "cupsenable.");
    message_wait_until_read();
    message("STATE", "paused");
    message_wait_until_read();
    scheduler_resume_queue();
}

int signals_run(int (*work)(int argc, char **argv), int argc, char **argv)
{
    pid_t parent = getpid();

    catch_signals();

    pid_t child = scheduler_started_us() ? fork() : -1;

    if (child > 0)
        return await_worker(child);
    if (child == 0 && prctl(PR_SET_PDEATHSIG, PARENT_DIED) == 0 && getppid() != parent)
        orphaned = 1;

    int status = work(argc, argv);

    if (orphaned && !cancelled && status != CUPS_BACKEND_OK)
        put_job_back();
    return status;
}
