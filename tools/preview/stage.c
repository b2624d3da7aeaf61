#include "config.h"

#include "tools/preview/stage.h"

#include <cups/file.h>
#include <errno.h>
#include <ftw.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli.h"

enum { OPEN_FOLDERS = 4 };

static const int endings[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
static volatile sig_atomic_t pending_signal;

/* What the scheduler knows without being told: any file has a type, and a raw one passes through
 * if the PPD names no filter for it. */
static const char scheduler_types[] =
    "application/octet-stream match(*) priority(1)\n" STAGE_PRINTER_TYPE "\n";
static const char scheduler_convs[] =
    "application/vnd.cups-raw " STAGE_PRINTER_TYPE " 100 gziptoany\n";

/* libcups reads again after EINTR, so its input is taken away. */
static void note_signal(int number)
{
    pending_signal = number;
    close(STDIN_FILENO);
}

static void handle_endings(void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler};
    struct sigaction before;

    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(endings[i], &action, NULL);
}

bool stage_interrupted(void)
{
    return pending_signal;
}

static bool fail(const char *action, const char *path)
{
    if (!pending_signal)
        cli_error("cannot %s %s: %s", action, path, strerror(errno));
    return false;
}

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX || fail("use", folder);
}

static bool make_folder(char path[PATH_MAX], const char *parent, const char *name)
{
    return join(path, parent, name) && (mkdir(path, S_IRWXU) == 0 || fail("make", path));
}

static bool make_root(struct stage *stage)
{
    const char *given = getenv("TMPDIR");
    const char *parent = given && *given ? given : P_tmpdir;
    char absolute[PATH_MAX];

    if (realpath(parent, absolute) && join(stage->folder, absolute, "escpos-XXXXXX") &&
        mkdtemp(stage->folder))
        return true;
    stage->folder[0] = '\0';
    return fail("make a temporary folder in", parent);
}

static bool write_text(char path[PATH_MAX], const char *folder, const char *name, const char *text)
{
    if (!join(path, folder, name))
        return false;

    FILE *file = fopen(path, "we");
    bool written = file && fputs(text, file) >= 0;

    return (file && fclose(file) == 0 && written) || fail("write", path);
}

static bool configure(struct stage *stage)
{
    char text[3 * PATH_MAX];
    char path[PATH_MAX];

    snprintf(text, sizeof text, "ServerBin %s\nServerRoot %s\n", stage->folder, stage->folder);
    return write_text(stage->configuration, stage->folder, "cups-files.conf", text) &&
           write_text(path, stage->folder, "scheduler.types", scheduler_types) &&
           write_text(path, stage->folder, "scheduler.convs", scheduler_convs);
}

/* A name that is taken keeps its first target. */
static bool link_into(const char *folder, const char *target)
{
    char path[PATH_MAX];

    return join(path, folder, basename(target)) &&
           (symlink(target, path) == 0 || errno == EEXIST || fail("make", path));
}

static bool link_own_files(const char *root, const char *filters)
{
    static const char *const names[] = {"filetoescpos", "rastertoescpos",  "rawtoescpos",
                                        "texttoescpos", "commandtoescpos", "pdftoroll",
                                        "imagetoroll"};
    char path[PATH_MAX];

    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (!cli_find_filter(path, names[i]) || !link_into(filters, path))
            return false;
    return cli_find_file(path, "ppd/escpos.types", MIME_DIR "/escpos.types") &&
           link_into(root, path) &&
           cli_find_file(path, "ppd/escpos.convs", MIME_DIR "/escpos.convs") &&
           link_into(root, path);
}

static bool link_stock_filters(const char *filters)
{
    glob_t found = {0};
    bool done = glob(STOCK_FILTER_DIR "/*", 0, NULL, &found) == 0 ||
                fail("find CUPS's filters in", STOCK_FILTER_DIR);

    for (size_t i = 0; done && i < found.gl_pathc; i++)
        done = link_into(filters, found.gl_pathv[i]);
    globfree(&found);
    return done;
}

static bool copy_contents(cups_file_t *from, const char *name, FILE *to, const char *copy)
{
    char chunk[1 << 16];
    size_t total = 0;
    ssize_t size;

    /* libcups gives the same answer for the end of a file and for a failure. */
    for (errno = 0; !pending_signal && (size = cupsFileRead(from, chunk, sizeof chunk)) > 0;
         errno = 0) {
        if ((total += (size_t)size) > (size_t)STAGE_MAX_DOCUMENT_MIB << 20) {
            cli_error("%s is larger than the limit of %d MiB", name, STAGE_MAX_DOCUMENT_MIB);
            return false;
        }
        if (fwrite(chunk, 1, (size_t)size, to) != (size_t)size)
            return fail("write", copy);
    }
    if (pending_signal || errno)
        return fail("read", name);
    if (total == 0)
        cli_error("%s is empty", name);
    return total > 0 && (fflush(to) == 0 || fail("write", copy));
}

static bool copy_document(struct stage *stage, const char *path)
{
    bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "standard input" : path;
    char folder[PATH_MAX];

    if (!make_folder(folder, stage->folder, "document") ||
        !join(stage->document, folder, basename(name)))
        return false;

    cups_file_t *from =
        piped || freopen(path, "r", stdin) ? cupsFileOpenFd(STDIN_FILENO, "r") : NULL;

    if (!from)
        return fail("read", name);

    FILE *to = fopen(stage->document, "wbe");
    bool done = to ? copy_contents(from, name, to, stage->document) : fail("copy", name);

    if (to)
        fclose(to);
    cupsFileClose(from);
    return freopen("/dev/null", "r", stdin) && done;
}

bool stage_open(struct stage *stage, const char *path)
{
    char filters[PATH_MAX];

    handle_endings(note_signal);
    return make_root(stage) && copy_document(stage, path) && configure(stage) &&
           make_folder(filters, stage->folder, "filter") &&
           link_own_files(stage->folder, filters) && link_stock_filters(filters);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void stage_close(struct stage *stage)
{
    if (stage->folder[0])
        nftw(stage->folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    handle_endings(SIG_DFL);
    if (pending_signal)
        raise(pending_signal);
}
