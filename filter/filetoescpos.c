/* filetoescpos: chooses the filters for a file by its content, and runs them.
 *
 * CUPS cannot be left to choose. It mistakes some text for other types, and with cups-filters 2 it
 * prefers the stock filters to any chain but a single filter that the PPD names. */
#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cupsjob/filter_arguments.h"
#include "cupsjob/message.h"
#include "cupsjob/temp_file.h"
#include "filter/route/content.h"
#include "filter/route/pipeline.h"

enum { MAX_PIPED_MIB = 1024 };

static const char *const own_filters[][PIPELINE_MAX_FILTERS] = {
    [CONTENT_TEXT] = {"texttoescpos"},
    [CONTENT_DOCUMENT] = {"pdftoroll", "rastertoescpos"},
    [CONTENT_BANNER] = {"pdftoroll", "rastertoescpos"},
    [CONTENT_PICTURE] = {"imagetoroll", "rastertoescpos"},
    [CONTENT_COMMAND_FILE] = {"commandtoescpos"},
    [CONTENT_RAW] = {"rawtoescpos"},
};

static bool copy_input(int file)
{
    char chunk[1 << 16];
    size_t total = 0;
    ssize_t size;

    while ((size = read(STDIN_FILENO, chunk, sizeof chunk)) > 0) {
        if ((total += (size_t)size) > (size_t)MAX_PIPED_MIB << 20)
            return FAIL("The document is larger than the limit of %d MiB", MAX_PIPED_MIB);
        if (write(file, chunk, (size_t)size) != size)
            return FAIL("Cannot write a temporary file; is the disk full?");
    }
    return size == 0 || FAIL("Cannot read the document: %s", strerror(errno));
}

/* Makes standard input a file that can be looked at here and then read by the first filter. */
static bool open_input(char **argv)
{
    const char *path = argv[ARG_FILE];
    struct stat status;

    if (path && !freopen(path, "r", stdin))
        return FAIL("Cannot open %s: %s", path, strerror(errno));
    if (fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode))
        return true;

    int file = job_temp_file();

    argv[ARG_FILE] = NULL;
    return file >= 0 && copy_input(file) && lseek(file, 0, SEEK_SET) == 0 &&
           dup2(file, STDIN_FILENO) >= 0;
}

static bool find_content(enum content *content)
{
    const char *type = getenv("CONTENT_TYPE");
    struct stat status = {0};

    fstat(STDIN_FILENO, &status);

    size_t size = (size_t)status.st_size;
    void *data = size ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, STDIN_FILENO, 0) : NULL;

    if (data == MAP_FAILED)
        return FAIL("Cannot read the document: %s", strerror(errno));
    *content = content_of(type ? type : "", data ? data : "", size);
    if (data)
        munmap(data, size);
    return true;
}

/* cups-filters 2 can be built with `universal` alone, which makes the type that it is told to. */
static void add_banner_filter(struct pipeline *pipeline)
{
    const char *serverbin = getenv("CUPS_SERVERBIN");
    const char *folder = serverbin ? serverbin : STOCK_FILTER_DIR "/..";
    char *path = pipeline->filters[pipeline->count++];

    snprintf(path, PATH_MAX, "%s/filter/bannertopdf", folder);
    if (access(path, X_OK) == 0)
        return;
    snprintf(path, PATH_MAX, "%s/filter/universal", folder);
    setenv("FINAL_CONTENT_TYPE", "application/pdf", true);
}

/* The driver's filters lie beside this one, in a build tree too. */
static void add_own_filters(struct pipeline *pipeline, const char *const *names)
{
    char self[PATH_MAX / 2];
    ssize_t length = readlink("/proc/self/exe", self, sizeof self);
    const char *slash = length > 0 ? memrchr(self, '/', (size_t)length) : NULL;

    if (slash)
        self[slash - self] = '\0';
    for (; *names; names++)
        snprintf(pipeline->filters[pipeline->count++], PATH_MAX, "%s/%s", slash ? self : FILTER_DIR,
                 *names);
}

static bool print_file(char **argv)
{
    struct pipeline pipeline = {0};
    enum content content;

    if (!open_input(argv) || !find_content(&content))
        return false;
    if (content == CONTENT_HTML)
        return FAIL("This is the source of an HTML page. Print it from a browser, or save it as "
                    "PDF and print that");
    /* Tells rastertoescpos that an empty raster has been explained by the filter before it. */
    setenv("FINAL_CONTENT_TYPE", "application/vnd.escpos-raster", true);
    if (content == CONTENT_BANNER)
        add_banner_filter(&pipeline);
    add_own_filters(&pipeline, own_filters[content]);
    return pipeline_run(&pipeline, argv);
}

int main(int argc, char **argv)
{
    if (!filter_arguments_fit(argc, argv))
        return EXIT_FAILURE;
    if (print_file(argv))
        return EXIT_SUCCESS;
    message_wait_until_read();
    return EXIT_FAILURE;
}
