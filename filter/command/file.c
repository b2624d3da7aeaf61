#include "filter/command/file.h"

#include <glib.h>
#include <unistd.h>

#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "filter/command/action.h"
#include "filter/output.h"
#include "filter/text/decoder.h"

#define BLANKS " "

enum { MAX_ACTIONS = 8, BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a };

static const struct action_kind *const kinds[] = {
    &action_self_test, &action_status,  &action_drawer,         &action_paper,
    &action_logo,      &action_erase,   &action_cheque,         &action_print_cheque,
    &action_info,      &action_journal, &action_journal_status,
};

struct plan {
    const struct job *job;
    struct action actions[MAX_ACTIONS];
    size_t count;
    struct action *hearing; /* its reply is read last, so no action after it may have one */
};

static bool read_bytes(struct job *job, GString *bytes)
{
    char chunk[1 << 16];
    ssize_t count;

    while ((count = job_read(job, chunk, sizeof chunk)) > 0) {
        if (bytes->len + count > COMMAND_MAX_FILE_MIB << 20)
            return FAIL("The command file is larger than the limit of %d MiB",
                        COMMAND_MAX_FILE_MIB);
        g_string_append_len(bytes, chunk, count);
    }
    return count == 0;
}

/* Every line end becomes LF, and every other blank a space. */
static gunichar plain_form(int32_t character)
{
    if (character == DECODER_INVALID)
        return '?';
    if (character == '\n' || character == '\r')
        return '\n';
    if (character == BYTE_ORDER_MARK || character == DOS_END_OF_FILE ||
        g_unichar_isspace(character))
        return ' ';
    return character;
}

static bool read_text(struct job *job, GString *text)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    struct report report = {0};
    struct decoder decoder;
    int32_t character;

    if (!read_bytes(job, bytes) || !decoder_open(&decoder, bytes->str, bytes->len, NULL, &report))
        return false;
    while ((character = decoder_next(&decoder)) != DECODER_END && character != '\0')
        g_string_append_unichar(text, plain_form(character));
    decoder_close(&decoder);
    if (character != DECODER_END)
        return FAIL("The command file is not text");
    return g_ascii_strncasecmp(text->str + strspn(text->str, BLANKS "\n"), COMMAND_FILE_START,
                               strlen(COMMAND_FILE_START)) == 0 ||
           FAIL("A command file must begin with " COMMAND_FILE_START);
}

static const struct action_kind *kind_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (g_ascii_strcasecmp(name, kinds[i]->name) == 0)
            return kinds[i];
    return NULL;
}

static bool split_arguments(struct action *action, char **rest)
{
    const struct action_kind *kind = action->kind;
    unsigned count = 0;

    while (count <= ACTION_MAX_ARGUMENTS &&
           (action->arguments[count] = strtok_r(NULL, BLANKS, rest)))
        count++;
    return count == kind->argument_count ||
           FAIL("%s takes %s", kind->name, *kind->usage ? kind->usage : "no arguments");
}

static bool plan_line(struct plan *plan, char *line)
{
    const struct escpos_model *model = plan->job->settings.model;
    char *rest;
    const char *name = strtok_r(line, BLANKS, &rest);

    if (!name || *name == '#')
        return true;

    const struct action_kind *kind = kind_named(name);

    if (!kind)
        return FAIL("There is no printer command \"%.40s\"", name);
    if (!escpos_has(model, kind->needs))
        return FAIL("The %s cannot do %s", model->product, kind->name);
    if (plan->count == MAX_ACTIONS)
        return FAIL("The command file has more than the limit of %d commands", MAX_ACTIONS);
    if ((kind->hear || kind->asks) && plan->hearing)
        return FAIL("%s and %s each need a reply, so send them as two jobs",
                    plan->hearing->kind->name, kind->name);

    struct action *action = &plan->actions[plan->count++];

    *action = (struct action){.job = plan->job, .kind = kind, .user = -1};
    if (kind->hear)
        plan->hearing = action;
    return split_arguments(action, &rest) && (!kind->prepare || kind->prepare(action));
}

static bool plan_all(struct plan *plan, char *text)
{
    while (text)
        if (!plan_line(plan, strsep(&text, "\n")))
            return false;
    return plan->count > 0 || FAIL("The command file holds no command");
}

static bool carry_out(struct plan *plan)
{
    for (struct action *action = plan->actions; action < plan->actions + plan->count; action++)
        if (job_cancelled() || !output_send(&action->commands) ||
            (action->kind->run && !action->kind->run(action)))
            return false;
    if (!plan->hearing)
        return true;
    /* The backend ends once it has no more to do, and that tells us when no reply will come. */
    close(STDOUT_FILENO);
    return plan->hearing->kind->hear(plan->hearing);
}

static void free_action(struct action *action)
{
    escpos_buffer_free(&action->commands);
    for (size_t i = 0; i < G_N_ELEMENTS(action->sides); i++)
        escpos_buffer_free(&action->sides[i]);
    if (action->user >= 0)
        close(action->user);
}

bool command_file_run(struct job *job)
{
    g_autoptr(GString) text = g_string_new(NULL);
    struct plan plan = {.job = job};
    bool done = read_text(job, text) && plan_all(&plan, text->str) && carry_out(&plan);

    for (size_t i = 0; i < plan.count; i++)
        free_action(&plan.actions[i]);
    return done;
}
