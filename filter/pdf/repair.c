#include "config.h"

#include "filter/pdf/repair.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cupsjob/message.h"

enum {
    LISTING_SIZE = 1 << 16,
    WORDS_AFTER_EMBEDDED = 4, /* in a row of pdffonts: sub, uni, and the object's two numbers */
};

/* Runs a program that lists things, and gives the start of what it wrote as a string. */
static bool list(const char *const *argv, const struct source *source, char listing[LISTING_SIZE])
{
    struct child_result result;

    if (!child_run(argv, source->file, NULL, &result))
        return false;

    ssize_t size = pread(result.output, listing, LISTING_SIZE - 1, 0);

    listing[size > 0 ? size : 0] = '\0';
    close(result.output);
    return true;
}

static bool sets_need_appearances(const struct source *source)
{
    for (off_t at = 0; (at = source_find(source, "/NeedAppearances", at));) {
        char value[16] = "";

        if (pread(source->file, value, sizeof value - 1, at) > 0 &&
            value[strspn(value, " \t\r\n")] != 'f')
            return true;
    }
    return false;
}

/* Ghostscript draws a field as it was last stored, even if the file says that this is out of date.
 * Where objects are compressed, only a PDF reader can tell whether there is a form at all. */
static bool assess_form(struct repair *repair, const struct source *source)
{
    char listing[LISTING_SIZE];

    repair->needed = sets_need_appearances(source);
    if (repair->needed || !source_contains(source, "/ObjStm"))
        return true;
    if (!list((const char *[]){PDFINFO, CHILD_DOCUMENT_PATH, NULL}, source, listing))
        return false;
    repair->needed = strstr(listing, " AcroForm\n") || strstr(listing, " XFA\n");
    return true;
}

/* A name may hold spaces, so a row is read from its end. */
static bool is_missing_cid_font(char *row)
{
    char *end = row + strlen(row);

    for (int words = 0; words < WORDS_AFTER_EMBEDDED; words++) {
        while (end > row && end[-1] != ' ')
            end--;
        while (end > row && end[-1] == ' ')
            end--;
    }
    return strstr(row, " CID ") && end - row > 3 && memcmp(end - 3, " no", 3) == 0;
}

static bool find_missing_font(struct repair *repair, const struct source *source)
{
    char listing[LISTING_SIZE];
    char *rest;

    if (!list((const char *[]){PDFFONTS, CHILD_DOCUMENT_PATH, NULL}, source, listing))
        return false;
    for (char *row = strtok_r(listing, "\n", &rest); row; row = strtok_r(NULL, "\n", &rest)) {
        if (!is_missing_cid_font(row))
            continue;

        int length = (int)(strstr(row, " CID ") - row);

        while (length > 1 && row[length - 1] == ' ')
            length--;
        snprintf(repair->missing_font, sizeof repair->missing_font, "%.*s", length, row);
        repair->needed = true;
        break;
    }
    return true;
}

/* Ghostscript brings Droid Sans Fallback with it, which has no digits or Latin letters. */
static bool check_substitute(const struct repair *repair, const struct source *source)
{
    const char *const with_digits_and_han[] = {FC_LIST, ":charset=30-39 4e00", "file", NULL};
    const char *const substitutes[] = {PDFFONTS, "-subst", CHILD_DOCUMENT_PATH, NULL};
    char listing[LISTING_SIZE];

    if (!list(with_digits_and_han, source, listing))
        return false;

    bool installed = listing[0] != '\0';

    if (installed && !list(substitutes, source, listing))
        return false;
    return (installed && !strstr(listing, "DroidSansFallback")) ||
           FAIL("The PDF does not embed the font %s, and no installed font can replace it; "
                "install fonts-wqy-microhei",
                repair->missing_font);
}

bool repair_assess(struct repair *repair, const struct source *source,
                   const struct gs_messages *messages)
{
    /* With no font to take in its place, Ghostscript reports only some fault or other. */
    bool may_lack_font = messages->lacks_cid_font || messages->worst == GS_PROBLEM_FAULTY;

    return assess_form(repair, source) && (!may_lack_font || find_missing_font(repair, source)) &&
           (!repair->missing_font[0] || check_substitute(repair, source));
}

static bool rewrite(struct source *source, struct child_result *result)
{
    const char *const argv[] = {PDFTOCAIRO,  "-pdf",      "-origpagesizes",
                                "-noshrink", "-nocenter", CHILD_DOCUMENT_PATH,
                                "-",         NULL};

    if (!child_run(argv, source->file, NULL, result))
        return false;
    source_replace(source, result->output);
    return true;
}

bool repair_source(const struct repair *repair, struct source *source)
{
    struct child_result result;

    if (!rewrite(source, &result))
        return false;

    const char *cause = result.messages;
    int length = (int)strcspn(cause, "\n");

    if (result.exit_status != 0)
        return FAIL("The PDF is damaged (%.*s)", length, cause);
    if (strstr(cause, "No font in show"))
        return FAIL("Some of the PDF's text has no font that can be used (%.*s)", length, cause);
    if (repair->missing_font[0])
        message_warning("The PDF does not embed the font %s, so another takes its place",
                        repair->missing_font);
    if (length > 0)
        message_warning("The PDF has faults (%.*s); check that all of it printed", length, cause);
    return true;
}

bool repair_unreadable_source(struct source *source, const struct gs_messages *messages)
{
    struct child_result result;

    if (!rewrite(source, &result))
        return false;
    return (result.exit_status == 0 && !result.messages[0]) || gs_messages_check(messages, "PDF");
}
