#include "server/raw/splitter.h"

#include "server/limits.h"
#include "server/raw/modes.h"

struct splitter {
    struct till_dialect dialect;
    GByteArray *input;
    size_t parsed; /* bytes of `input` */
    size_t needed; /* after them, before it is worth parsing again */

    struct modes modes; /* as they are where `job` begins */
    GByteArray *job;    /* whole commands, without the queries */
    size_t whole;       /* the bytes of `job` before its unfinished line or page */
    bool whole_prints;  /* they do more than set modes */
    bool rest_prints;   /* so do the others */
    bool in_line, in_page, in_form, deselected;
};

struct splitter *splitter_new(const struct till_dialect *dialect)
{
    struct splitter *splitter = g_new(struct splitter, 1);

    *splitter = (struct splitter){*dialect, g_byte_array_new(), .job = g_byte_array_new()};
    return splitter;
}

void splitter_free(struct splitter *splitter)
{
    g_byte_array_unref(splitter->input);
    g_byte_array_unref(splitter->job);
    modes_free(&splitter->modes);
    g_free(splitter);
}

void splitter_set_dialect(struct splitter *splitter, const struct till_dialect *dialect)
{
    if (splitter_held(splitter))
        return;
    if (dialect->native != splitter->dialect.native)
        modes_free(&splitter->modes);
    splitter->dialect = *dialect;
}

bool splitter_is_native(const struct splitter *splitter)
{
    return splitter->dialect.native;
}

/* A copy, so that the memory of one large job is not held for as long as the connection lasts. */
static void drop_start(GByteArray **array, size_t size)
{
    GByteArray *rest = g_byte_array_new();

    if ((*array)->len > size)
        g_byte_array_append(rest, (*array)->data + size, (*array)->len - size);
    g_byte_array_unref(*array);
    *array = rest;
}

static void drop_parsed(struct splitter *splitter)
{
    if (splitter->parsed)
        drop_start(&splitter->input, splitter->parsed);
    splitter->parsed = 0;
}

void splitter_feed(struct splitter *splitter, const uint8_t *bytes, size_t size)
{
    g_byte_array_append(splitter->input, bytes, size);
}

/* A command that only the next one ends, such as italics without an operand, would take the first
 * byte of a later job. */
static void note_modes(struct splitter *splitter, const uint8_t *bytes, size_t size)
{
    struct till_command command, alone;

    for (; till_parse(&splitter->dialect, bytes, size, &command) == TILL_PARSED;
         bytes += command.length, size -= command.length)
        if (till_parse(&splitter->dialect, bytes, command.length, &alone) == TILL_PARSED)
            modes_note(&splitter->modes, &command, bytes);
}

/* Modes with nothing to print make no job. They go before the next one. */
static GBytes *take_whole(struct splitter *splitter)
{
    GByteArray *job = splitter->whole_prints ? g_byte_array_new() : NULL;

    if (splitter->whole == 0)
        return NULL;
    if (job) {
        modes_replay(&splitter->modes, job);
        g_byte_array_append(job, splitter->job->data, splitter->whole);
    }
    note_modes(splitter, splitter->job->data, splitter->whole);
    drop_start(&splitter->job, splitter->whole);
    splitter->whole = 0;
    splitter->whole_prints = false;
    return job ? g_byte_array_free_to_bytes(job) : NULL;
}

static void mark_whole(struct splitter *splitter)
{
    splitter->whole = splitter->job->len;
    splitter->whole_prints |= splitter->rest_prints;
    splitter->rest_prints = splitter->in_line = splitter->in_page = false;
}

/* Returns whether the command does more than set a mode. */
static bool follow(struct splitter *splitter, enum till_role role)
{
    switch (role) {
    case TILL_ACTION:
        return true;
    case TILL_IN_LINE:
    case TILL_ENDS_LINE:
    case TILL_CUT:
        splitter->in_line = role == TILL_IN_LINE;
        return true;
    case TILL_FORM_FEED:
        splitter->in_line = splitter->in_page = splitter->in_form = false;
        return true;
    case TILL_BEGINS_PAGE:
    case TILL_ENDS_PAGE:
        splitter->in_page = role == TILL_BEGINS_PAGE;
        return false;
    case TILL_BEGINS_FORM:
    case TILL_ENDS_FORM:
        splitter->in_form = role == TILL_BEGINS_FORM;
        return false;
    case TILL_RESET:
        if (!splitter->whole_prints && !splitter->rest_prints)
            modes_reset(&splitter->modes);
        splitter->in_line = splitter->in_page = splitter->in_form = false;
        return false;
    default:
        return false;
    }
}

static void keep(struct splitter *splitter, const struct till_command *command,
                 const uint8_t *bytes)
{
    splitter->rest_prints |= follow(splitter, command->role);
    g_byte_array_append(splitter->job, bytes, command->length);
    if (!splitter->in_line && !splitter->in_page)
        mark_whole(splitter);
}

static bool is_for_printer(struct splitter *splitter, const struct till_command *command)
{
    if (command->role == TILL_SELECT || command->role == TILL_DESELECT)
        splitter->deselected = command->role == TILL_DESELECT;
    return !splitter->deselected ||
           (command->role == TILL_QUERY && till_query_is_realtime(&command->query));
}

static enum splitter_event drop_all(struct splitter *splitter)
{
    splitter->parsed = splitter->input->len;
    splitter->needed = splitter->whole = 0;
    drop_parsed(splitter);
    drop_start(&splitter->job, splitter->job->len);
    splitter->whole_prints = splitter->rest_prints = splitter->in_line = splitter->in_page = false;
    return SPLITTER_TOO_LARGE;
}

static enum splitter_event take_query(struct splitter *splitter, const struct till_command *command,
                                      GBytes **job, struct till_query *query)
{
    if (till_query_awaits_printing(&command->query) || !splitter->whole_prints)
        *job = take_whole(splitter);
    if (*job)
        return SPLITTER_JOB;
    splitter->parsed += command->length;
    *query = command->query;
    return SPLITTER_QUERY;
}

enum splitter_event splitter_next(struct splitter *splitter, GBytes **job, struct till_query *query)
{
    struct till_command command;

    *job = NULL;
    while (splitter->input->len - splitter->parsed >= MAX(splitter->needed, 1)) {
        const uint8_t *bytes = splitter->input->data + splitter->parsed;
        enum till_parse_result result = till_parse(
            &splitter->dialect, bytes, splitter->input->len - splitter->parsed, &command);

        if (result == TILL_TOO_LONG ||
            splitter->job->len + command.length > (size_t)MAX_JOB_MIB * MIB)
            return drop_all(splitter);
        splitter->needed = result == TILL_NEED_MORE ? command.length : 0;
        if (result == TILL_NEED_MORE)
            break;

        bool wanted = is_for_printer(splitter, &command);

        if (wanted && command.role == TILL_QUERY)
            return take_query(splitter, &command, job, query);
        splitter->parsed += command.length;
        if (wanted)
            keep(splitter, &command, bytes);
        if (wanted && command.role == TILL_CUT && !splitter->in_page) {
            *job = take_whole(splitter);
            return SPLITTER_JOB;
        }
    }
    drop_parsed(splitter);
    return SPLITTER_NEEDS_MORE;
}

GBytes *splitter_pause(struct splitter *splitter)
{
    return splitter->in_form || splitter_in_command(splitter) ? NULL : take_whole(splitter);
}

/* The filter prints what is whole of a command that was cut short, and says so. */
GBytes *splitter_finish(struct splitter *splitter)
{
    enum { LONGEST_QUERY = 11 };
    GByteArray *input = splitter->input;

    if (!splitter->deselected && input->len) {
        splitter->rest_prints |= input->len > LONGEST_QUERY;
        g_byte_array_append(splitter->job, input->data, input->len);
    }
    splitter->parsed = input->len;
    splitter->needed = 0;
    drop_parsed(splitter);
    mark_whole(splitter);
    return take_whole(splitter);
}

size_t splitter_held(const struct splitter *splitter)
{
    return splitter->job->len + splitter->input->len - splitter->parsed;
}

bool splitter_in_job(const struct splitter *splitter)
{
    return splitter->whole_prints || splitter->rest_prints || splitter_in_command(splitter);
}

bool splitter_in_command(const struct splitter *splitter)
{
    return splitter->input->len > splitter->parsed;
}
