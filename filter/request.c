#include "filter/request.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cupsjob/message.h"

enum { MAX_ZOOM = 8 };

static const double INCH_MM = 25.4;

/* An option, and for each value that it can be read as, the words that mean that value. */
struct choices {
    const char *name;
    const char *words[4];
};

#define NO "false no off"
#define YES "true yes on"

/* These lay pages out on sheets. Dialogs send them with the values listed, which ask nothing. */
static const struct choices sheet_options[] = {
    {"number-up", {"1"}}, {"sides", {"one-sided"}},     {"Duplex", {"none " NO}},
    {"booklet", {NO}},    {"page-border", {"none"}},    {"page-label", {""}},
    {"mirror", {NO}},     {"position", {"center top"}}, {"scaling", {""}},
    {"ppi", {""}},
};

/* These turn, scale or lay out a page, which text does not have. */
static const struct choices page_options[] = {
    {"columns", {"1"}},     {"prettyprint", {NO}},
    {"wrap", {YES}},        {"page-left", {"0"}},
    {"page-right", {"0"}},  {"page-top", {"0"}},
    {"page-bottom", {"0"}}, {"orientation-requested", {"0 3 7 portrait none"}},
    {"landscape", {NO}},    {"print-scaling", {"auto auto-fit none"}},
    {"fit-to-page", {NO}},  {"fitplot", {NO}},
    {"fill", {NO}},         {"natural-scaling", {"100"}},
};

static bool is_among(const char *word, const char *words)
{
    size_t length = strlen(word);

    while (*words) {
        size_t span = strcspn(words, " ");

        if (span == length && strncasecmp(words, word, length) == 0)
            return true;
        words += span + (words[span] == ' ');
    }
    return false;
}

static void warn_of_value(const char *name, const char *value)
{
    message_warning("Ignoring %s=%.60s, which is not a value of that option", name, value);
}

/* The index of the option's value; 0 if it is absent or, after a warning, unknown. */
static unsigned choose(const struct job *job, struct choices choices)
{
    const char *value = job_option(job, choices.name);

    if (!value)
        return 0;
    for (unsigned i = 0; i < sizeof choices.words / sizeof *choices.words; i++)
        if (choices.words[i] && is_among(value, choices.words[i]))
            return i;
    warn_of_value(choices.name, value);
    return 0;
}

static bool is_set(const struct job *job, const char *name)
{
    return choose(job, (struct choices){name, {NO, YES}});
}

static const char *read_page_number(const char *text, unsigned long *number)
{
    char *end;

    if (!isdigit((unsigned char)*text))
        return text;
    *number = strtoul(text, &end, 10);
    return end;
}

/* Says whether ranges such as "1,3-5,9-" hold `number`. False if they are malformed. */
static bool search_ranges(const char *text, unsigned number, bool *found)
{
    do {
        unsigned long first = 1;
        unsigned long last = ULONG_MAX;
        const char *start = text;

        text = read_page_number(text, &first);
        if (*text == '-')
            text = read_page_number(text + 1, &last);
        else
            last = first;
        if (text == start || first > last || (*text && *text != ','))
            return false;
        *found |= number >= first && number <= last;
    } while (*text++);
    return true;
}

static const char *read_page_ranges(const struct job *job)
{
    const char *ranges = job_option(job, "page-ranges");
    bool found = false;

    if (!ranges || search_ranges(ranges, 1, &found))
        return ranges;
    warn_of_value("page-ranges", ranges);
    return NULL;
}

static bool read_reverse(const struct job *job)
{
    return choose(job, (struct choices){"outputorder", {"normal", "reverse"}}) ||
           choose(job, (struct choices){"page-delivery",
                                        {"same-order-face-down same-order-face-up system-specified",
                                         "reverse-order-face-down reverse-order-face-up"}});
}

/* As IPP has it, landscape is a quarter turn anticlockwise. */
static unsigned read_quarter_turns(const struct job *job)
{
    enum { ANTICLOCKWISE = 3 };
    unsigned turns = choose(job, (struct choices){"orientation-requested",
                                                  {"0 3 7 portrait none", "5 reverse-landscape",
                                                   "6 reverse-portrait", "4 landscape"}});

    return turns == 0 && is_set(job, "landscape") ? ANTICLOCKWISE : turns;
}

static enum scaling read_scaling(const struct job *job)
{
    enum scaling scaling =
        choose(job, (struct choices){"print-scaling", {"auto auto-fit", "fit fill", "none"}});

    if (scaling == SCALING_SHRINK &&
        (is_set(job, "fit-to-page") || is_set(job, "fitplot") || is_set(job, "fill")))
        return SCALING_FIT;
    return scaling;
}

static double read_zoom(const struct job *job)
{
    const char *value = job_option(job, "natural-scaling");
    char *end;

    if (!value)
        return 1;

    long percent = strtol(value, &end, 10);

    if (!*end && percent >= 1 && percent <= MAX_ZOOM * 100)
        return percent / 100.0;
    warn_of_value("natural-scaling", value);
    return 1;
}

static void warn_if_asked(const struct job *job, const struct choices *option, const char *subject)
{
    const char *value = job_option(job, option->name);

    if (value && *value && !is_among(value, option->words[0]))
        message_warning("Ignoring %s=%.60s, which does not apply to %s", option->name, value,
                        subject);
}

static struct request read_pages(const struct job *job)
{
    struct request request = {.page_ranges = read_page_ranges(job), .zoom = 1};

    request.page_set = choose(job, (struct choices){"page-set", {"all", "odd", "even"}});
    request.reverse = read_reverse(job);
    for (size_t i = 0; i < sizeof sheet_options / sizeof *sheet_options; i++)
        warn_if_asked(job, &sheet_options[i], "a receipt printer");
    return request;
}

struct request request_read_pages(const struct job *job)
{
    for (size_t i = 0; i < sizeof page_options / sizeof *page_options; i++)
        warn_if_asked(job, &page_options[i], "text");
    return read_pages(job);
}

struct request request_read(const struct job *job)
{
    struct request request = read_pages(job);

    request.quarter_turns = read_quarter_turns(job);
    request.scaling = read_scaling(job);
    request.zoom = read_zoom(job);
    if (job->settings.station != ESCPOS_RECEIPT &&
        (request.scaling == SCALING_FIT || request.zoom != 1))
        message_warning("Ignoring the request to scale: a form always prints at true size");
    return request;
}

bool request_has_page(const struct request *request, unsigned number)
{
    bool found = !request->page_ranges;

    if (request->page_set == (number % 2 ? PAGES_EVEN : PAGES_ODD))
        return false;
    return found || (search_ranges(request->page_ranges, number, &found) && found);
}

double request_scale(const struct request *request, double width, double room)
{
    if (request->scaling == SCALING_NONE || width <= 0)
        return request->zoom;

    double most = request->scaling == SCALING_FIT ? MAX_ZOOM : request->zoom;

    return room / width < most ? room / width : most;
}

void request_warn_of_cut(double excess, unsigned dpi)
{
    message_warning("With print-scaling=none, %.1f mm is cut off at the right",
                    excess * INCH_MM / dpi);
}
