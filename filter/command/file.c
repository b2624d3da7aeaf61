#include "filter/command/file.h"

#include <glib.h>
#include <unistd.h>

#include "cupsjob/command_names.h"
#include "cupsjob/message.h"
#include "filter/command/action.h"
#include "filter/output.h"

#define BLANKS " \t\r"

enum { MAX_ACTIONS = 8 };

static const struct action_kind *const kinds[] = {
    &action_self_test, &action_status, &action_drawer, &action_paper,
    &action_logo,      &action_erase,  &action_cheque,
};

struct plan {
    const struct job *job;
    struct action actions[MAX_ACTIONS];
    size_t count;
    struct action *asking; /* replies look alike, so only one action may have any */
};

static bool read_text(struct job *job, GString *text)
{
    char chunk[1 << 16];
    ssize_t count;

    while ((count = job_read(job, chunk, sizeof chunk)) > 0) {
        if (memchr(chunk, '\0', count))
            return FAIL("The command file is not text");
        if (text->len + count > COMMAND_MAX_FILE_MIB << 20)
            return FAIL("The command file is larger than the limit of %d MiB",
                        COMMAND_MAX_FILE_MIB);
        g_string_append_len(text, chunk, count);
    }
    return count == 0 && (g_str_has_prefix(text->str, COMMAND_FILE_START) ||
                          FAIL("A command file must begin with " COMMAND_FILE_START));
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
    if (kind->hear && plan->asking)
        return FAIL("%s and %s each need a reply, so send them as two jobs",
                    plan->asking->kind->name, kind->name);

    struct action *action = &plan->actions[plan->count++];

    *action = (struct action){.job = plan->job, .kind = kind, .cheque_socket = -1};
    if (kind->hear)
        plan->asking = action;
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
            (action->kind->print && !action->kind->print(plan->job)))
            return false;
    if (!plan->asking)
        return true;
    /* The backend ends once it has no more to do, and that tells us when no reply will come. */
    close(STDOUT_FILENO);
    return plan->asking->kind->hear(plan->asking);
}

bool command_file_run(struct job *job)
{
    g_autoptr(GString) text = g_string_new(NULL);
    struct plan plan = {.job = job};
    bool done = read_text(job, text) && plan_all(&plan, text->str) && carry_out(&plan);

    for (size_t i = 0; i < plan.count; i++) {
        escpos_buffer_free(&plan.actions[i].commands);
        if (plan.actions[i].cheque_socket >= 0)
            close(plan.actions[i].cheque_socket);
    }
    return done;
}
