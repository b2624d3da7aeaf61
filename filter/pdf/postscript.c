#include "config.h"

#include "filter/pdf/postscript.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"
#include "filter/pdf/gs_messages.h"

enum {
    COMMENT_SIZE = 128,
    MAX_POINTS = 100000,
    MAX_OPEN_FOLDERS = 8,
};

struct page_size {
    double width;
    double height;
};

/* Takes in both Letter and A4. */
static const struct page_size SHEET = {612, 842};

/* The last two of the `count` numbers that follow `skipped` words in the first such comment that
 * has them; zero if none has. "(atend)" puts them off to a later one. */
static struct page_size read_comment(const struct source *source, const char *name, int skipped,
                                     int count)
{
    for (off_t at = 0; (at = source_find(source, name, at));) {
        char line[COMMENT_SIZE] = "";
        struct page_size size = {0};

        if (pread(source->file, line, sizeof line - 1, at) < 0)
            break;
        line[strcspn(line, "\r\n")] = '\0';

        char *next = line + strspn(line, " \t");

        if (skipped)
            next += strcspn(next, *next == '(' ? ")" : " \t");
        next += *next == ')';
        for (int i = 0; i < count; i++)
            size = (struct page_size){size.height, strtod(next, &next)};
        if (size.width >= 1 && size.width <= MAX_POINTS && size.height >= 1 &&
            size.height <= MAX_POINTS)
            return size;
    }
    return (struct page_size){0};
}

/* For a program that sets none. A bounding box is often wrong, so it only ever enlarges the page.
 */
static struct page_size choose_page_size(const struct source *source,
                                         const struct settings *settings)
{
    struct page_size media = read_comment(source, "%%DocumentMedia:", 1, 2);
    struct page_size box = read_comment(source, "%%BoundingBox:", 0, 4);

    if (media.width == 0 && settings->form.width > 0)
        return (struct page_size){settings->form.width, settings->form.height};
    if (media.width == 0)
        media = SHEET;
    return (struct page_size){fmax(media.width, box.width), fmax(media.height, box.height)};
}

static bool run_ghostscript(const struct source *source, struct page_size size, const char *folder,
                            struct child_result *result)
{
    bool landscape = source_contains(source, "Orientation: Landscape");
    char width[48];
    char height[48];
    const char *const argv[] = {
        GHOSTSCRIPT,
        "-dSAFER",
        "-dBATCH",
        "-dNOPAUSE",
        "-sstdout=%stderr",
        "-sDEVICE=pdfwrite",
        "-sOutputFile=-",
        width,
        height,
        "-dEPSCrop",
        landscape ? "-dAutoRotatePages=/PageByPage" : "-dAutoRotatePages=/None",
        /* Pictures, which may be bar codes, stay exactly as they are. */
        "-dAutoFilterColorImages=false",
        "-dAutoFilterGrayImages=false",
        "-dColorImageFilter=/FlateEncode",
        "-dGrayImageFilter=/FlateEncode",
        ("--permit-file-read=" CHILD_DOCUMENT_PATH),
        "-c",
        (GS_TRY_DOCUMENT),
        "-f",
        CHILD_DOCUMENT_PATH,
        NULL,
    };

    snprintf(width, sizeof width, "-dDEVICEWIDTHPOINTS=%.3f", size.width);
    snprintf(height, sizeof height, "-dDEVICEHEIGHTPOINTS=%.3f", size.height);
    return child_run(argv, source->file, folder, result);
}

static void warn_of_substitute(const char *messages)
{
    const char *line = strstr(messages, "Substituting ");
    const char *name = line ? strstr(line, " for ") : NULL;

    if (!name)
        return;
    name += strlen(" for ");
    message_warning("The PostScript file does not embed the font %.*s, so another takes its place",
                    (int)strcspn(name, " .,\n"), name);
}

/* A program may print anything, so its messages are believed only if it failed. */
static bool check_result(const struct child_result *result)
{
    struct gs_messages messages = {0};

    gs_messages_add(&messages, result->messages, strlen(result->messages));
    warn_of_substitute(result->messages);
    if (result->exit_status == 0 && messages.worst != GS_PROBLEM_NO_ACCESS)
        return true;
    return gs_messages_check(&messages, "PostScript file") &&
           FAIL("Ghostscript failed on the PostScript file (exit status %d)", result->exit_status);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

bool postscript_convert(struct source *source, const struct settings *settings)
{
    const char *parent = getenv("TMPDIR");
    char folder[PATH_MAX];
    struct child_result result;

    /* -dSAFER still lets a program read and write all of TMPDIR, which other jobs share. */
    snprintf(folder, sizeof folder, "%s/escpos-XXXXXX", parent && *parent ? parent : P_tmpdir);
    if (!mkdtemp(folder))
        return FAIL("Cannot make the temporary folder %s: %s", folder, strerror(errno));

    bool ran = run_ghostscript(source, choose_page_size(source, settings), folder, &result);

    nftw(folder, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    if (ran)
        source_replace(source, result.output);
    return ran && check_result(&result);
}
