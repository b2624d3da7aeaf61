#include "filter/pdf/child.h"

#include <cups/sidechannel.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cupsjob/job.h"
#include "cupsjob/message.h"

enum { EXIT_NOT_STARTED = 127 };

/* A lower limit that this process was given still holds. */
static rlim_t limit_of(int resource, rlim_t most)
{
    struct rlimit limit;

    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < most ? limit.rlim_cur : most;
}

static bool set_limit(int resource, rlim_t most)
{
    struct rlimit limit;

    if (getrlimit(resource, &limit) != 0)
        return false;
    limit.rlim_cur = limit_of(resource, most);
    return setrlimit(resource, &limit) == 0;
}

static bool place_descriptors(const int descriptors[CHILD_DESCRIPTORS])
{
    int moved[CHILD_DESCRIPTORS];

    /* First out of the way, since one may have the number that another needs. */
    for (int i = 0; i < CHILD_DESCRIPTORS; i++)
        moved[i] = fcntl(descriptors[i], F_DUPFD_CLOEXEC, CHILD_DESCRIPTORS);
    for (int i = 0; i < CHILD_DESCRIPTORS; i++)
        if (dup2(moved[i], i) < 0)
            return false;
    close(CUPS_SC_FD);
    return true;
}

static _Noreturn void become_child(pid_t parent, const char *const *argv,
                                   const int descriptors[CHILD_DESCRIPTORS], const char *folder)
{
    unsetenv("GS_OPTIONS");
    /* Much of a short job's time goes on page faults as the heap grows. */
    setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304", 0);
    if ((!folder || setenv("TMPDIR", folder, 1) == 0) && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 &&
        getppid() == parent && place_descriptors(descriptors) && set_limit(RLIMIT_CORE, 0) &&
        set_limit(RLIMIT_CPU, CHILD_MAX_SECONDS) &&
        set_limit(RLIMIT_FSIZE, (rlim_t)CHILD_MAX_FILE_MIB << 20) &&
        set_limit(RLIMIT_AS, (rlim_t)CHILD_MAX_MEMORY_MIB << 20))
        execv(argv[0], (char *const *)argv);
    _exit(EXIT_NOT_STARTED);
}

pid_t child_start(const char *const *argv, const int descriptors[CHILD_DESCRIPTORS],
                  const char *folder)
{
    pid_t parent = getpid();
    pid_t pid = fork();

    if (pid == 0)
        become_child(parent, argv, descriptors, folder);
    if (pid > 0)
        return pid;
    message_error("Cannot start %s: %s", argv[0], strerror(errno));
    return 0;
}

int child_end(pid_t pid, bool at_once)
{
    int status = 0;

    if (at_once)
        kill(pid, SIGKILL);
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

bool child_check_limits(const char *program, int status)
{
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
        return FAIL("The document takes longer to draw than the limit of %u seconds",
                    (unsigned)limit_of(RLIMIT_CPU, CHILD_MAX_SECONDS));
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ)
        return FAIL("The document needs more temporary space than the limit of %d MiB",
                    CHILD_MAX_FILE_MIB);
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NOT_STARTED)
        return FAIL("Cannot run %s; is it installed?", program);
    return true;
}

unsigned child_memory_limit_mib(void)
{
    return (unsigned)(limit_of(RLIMIT_AS, (rlim_t)CHILD_MAX_MEMORY_MIB << 20) >> 20);
}

/* Until the child closes them, by ending. */
static bool read_messages(const char *program, int pipe, struct child_result *result)
{
    struct pollfd watched = {pipe, POLLIN, 0};
    size_t kept = 0;

    for (int silent_ms = 0; !job_cancelled();) {
        char surplus[4096];
        size_t room = sizeof result->messages - 1 - kept;

        if (silent_ms > CHILD_MAX_SILENT_SECONDS * 1000)
            return FAIL("%s has not ended after %d seconds", program, CHILD_MAX_SILENT_SECONDS);
        if (poll(&watched, 1, CHILD_CANCEL_CHECK_MS) <= 0) {
            silent_ms += CHILD_CANCEL_CHECK_MS;
            continue;
        }

        ssize_t size =
            room ? read(pipe, result->messages + kept, room) : read(pipe, surplus, sizeof surplus);

        if (size <= 0)
            return !job_cancelled();
        kept += room ? (size_t)size : 0;
    }
    return false;
}

static bool see_to_end(const char *program, pid_t pid, int messages, struct child_result *result)
{
    bool ended = read_messages(program, messages, result);
    int status = child_end(pid, !ended);

    if (!ended || job_cancelled() || !child_check_limits(program, status))
        return false;
    if (WIFSIGNALED(status))
        return FAIL("%s failed on the document (%s)", program, strsignal(WTERMSIG(status)));
    result->exit_status = WEXITSTATUS(status);
    return true;
}

static bool run_with_pipe(const char *const *argv, int document, const char *folder,
                          struct child_result *result)
{
    int messages[2];

    if (pipe2(messages, O_CLOEXEC) != 0)
        return FAIL("Cannot start %s: %s", argv[0], strerror(errno));

    /* Its input is the document's end, so that a read finds nothing and does not wait. */
    lseek(document, 0, SEEK_END);

    pid_t pid = child_start(argv, (int[]){document, result->output, messages[1], document}, folder);

    close(messages[1]);

    bool done = pid > 0 && see_to_end(argv[0], pid, messages[0], result);

    close(messages[0]);
    return done;
}

bool child_run(const char *const *argv, int document, const char *folder,
               struct child_result *result)
{
    *result = (struct child_result){.output = job_temp_file()};
    if (result->output < 0)
        return false;
    if (run_with_pipe(argv, document, folder, result))
        return true;
    close(result->output);
    return false;
}
