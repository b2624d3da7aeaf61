#include "filter/pdf/gs_messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cupsjob/message.h"

enum { MAX_LOGGED_LINES = 40 };

/* The first that matches counts. */
static const struct sign {
    const char *words;
    enum gs_problem problem;
} signs[] = {
    /* These lines quote the document, which could say anything. */
    {"Loading font", GS_PROBLEM_NONE},
    {"Loading CIDFont", GS_PROBLEM_NONE},
    {">>>>", GS_PROBLEM_NONE},

    {GS_NO_ACCESS_MESSAGE, GS_PROBLEM_NO_ACCESS},
    {"Could not open the scratch file", GS_PROBLEM_NO_ACCESS},
    {"Could not open temporary file", GS_PROBLEM_NO_ACCESS},
    {"requires a password", GS_PROBLEM_PASSWORD},
    {"Password did not work", GS_PROBLEM_PASSWORD},
    {"VMerror", GS_PROBLEM_NO_MEMORY},
    {"out of memory", GS_PROBLEM_NO_MEMORY},
    {"configurationerror in --setpagedevice--", GS_PROBLEM_PAGE_SIZE},
    {"recoverable image error", GS_PROBLEM_DAMAGED}, /* by leaving the picture out */
    {"zlib error", GS_PROBLEM_DAMAGED},
    {"error reading", GS_PROBLEM_DAMAGED},
    {"couldn't repair", GS_PROBLEM_DAMAGED},
    {"unknown filter", GS_PROBLEM_DAMAGED},
    {"Page drawing error", GS_PROBLEM_DAMAGED},
    {"Couldn't initialise file", GS_PROBLEM_UNREADABLE},
    {"Couldn't get page information", GS_PROBLEM_UNREADABLE},
    {"Error: Couldn't", GS_PROBLEM_DAMAGED},
    {"Error: /", GS_PROBLEM_DAMAGED},
};

static enum gs_problem judge(const char *line, bool in_error_list)
{
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (strstr(line, signs[i].words))
            return signs[i].problem;
    return in_error_list ? GS_PROBLEM_FAULTY : GS_PROBLEM_NONE;
}

static void end_line(struct gs_messages *messages)
{
    const char *line = messages->line;
    const char *text = line + strspn(line, " \t*");

    if (!*text)
        return;
    if (messages->logged < MAX_LOGGED_LINES) {
        messages->logged++;
        message("DEBUG", "Ghostscript: %s", text);
    }

    bool listed = messages->in_error_list && line[0] == '\t';
    enum gs_problem problem = judge(text, listed);

    messages->in_error_list = listed || strstr(text, "The following errors") == text;
    messages->lacks_cid_font |= strstr(text, "Loading CIDFont") != NULL;
    if (problem > messages->worst) {
        messages->worst = problem;
        snprintf(messages->cause, sizeof messages->cause, "%s", text);
    }
}

void gs_messages_add(struct gs_messages *messages, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '\n') {
            messages->line[messages->length] = '\0';
            messages->length = 0;
            end_line(messages);
        } else if (messages->length < sizeof messages->line - 1) {
            messages->line[messages->length++] = text[i];
        }
    }
}

bool gs_messages_check(const struct gs_messages *messages, const char *kind)
{
    const char *folder = getenv("TMPDIR");

    switch (messages->worst) {
    case GS_PROBLEM_NO_ACCESS:
        return FAIL(
            "Ghostscript cannot open the driver's temporary files in %s; check the folder's "
            "permissions, and any AppArmor or SELinux rules for Ghostscript",
            folder && *folder ? folder : P_tmpdir);
    case GS_PROBLEM_PASSWORD:
        return FAIL("The %s is protected by a password; print a copy without one", kind);
    case GS_PROBLEM_NO_MEMORY:
        return FAIL("The %s needs more memory than the limit of %u MiB", kind,
                    child_memory_limit_mib());
    case GS_PROBLEM_PAGE_SIZE:
        return FAIL("A page of the %s has no size, or is too large to draw", kind);
    case GS_PROBLEM_DAMAGED:
    case GS_PROBLEM_UNREADABLE:
        return FAIL("The %s is damaged (%s)", kind, messages->cause);
    case GS_PROBLEM_FAULTY:
    case GS_PROBLEM_NONE:
        break;
    }
    return true;
}
