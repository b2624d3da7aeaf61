#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/prompt.h"
#include "tools/queues.h"
#include "tools/setup/address.h"
#include "tools/setup/connection.h"
#include "tools/setup/defaults.h"
#include "tools/setup/follow_up.h"
#include "tools/setup/identify.h"
#include "tools/setup/old_ppd.h"
#include "tools/shop/selftest.h"

static const struct syntax syntax = {
    "Usage: escposctl setup [OPTION]... [PRINTER]\n"
    "Makes a queue for each attached printer, or for PRINTER, and offers the\n"
    "self-test. PRINTER is a network address, a serial port, or an escpos:// or\n"
    "socket:// URI. A printer that has a queue keeps it, with its options. Run it\n"
    "as root or as a member of the group lpadmin.\n\n"
    "  -d, --queue NAME        the queue's name; by default the model's\n"
    "  -m, --model MODEL       a776, b780, a760, th320, th420, generic80 or\n"
    "                          generic58; by default the printer is asked\n"
    "  -k, --dialect DIALECT   what the till is set to: epson, native or auto\n"
    "  -o, --option NAME=VALUE a default for the queue, as for lpadmin\n"
    "  -D, --default           make it the default queue\n"
    "  -s, --selftest          print the self-test page without asking\n"
    "  -r, --replace           take NAME over from another printer or driver\n"
    "  -y, --yes               ask nothing, as when there is no terminal\n"
    "\nExamples:\n"
    "  escposctl setup\n"
    "  escposctl setup 192.0.2.7\n"
    "  escposctl setup -y -d till -m th320 -k epson -o CashDrawer=Drawer1After \\\n"
    "      /dev/ttyS0\n",
    .flags = "dDkmorsy",
    .takes_operand = true,
};

/* What is to become of one printer. */
struct plan {
    const struct arguments *arguments;
    struct candidate *printer;
    const struct escpos_model *model;
    char name[QUEUE_NAME_SIZE];
    const char *uri;
    bool keeps_options;
    bool turns_serial;
    bool is_newly_reached; /* the printer has no queue yet, and is there */
};

static bool is_serial(const char *text)
{
    char error[URI_ERROR_SIZE];
    struct uri uri;

    return uri_parse(text, 1, &uri, error) && uri.transport == URI_SERIAL;
}

static bool serves(const struct shop_queue *queue, const struct candidate *printer)
{
    return queue->model && identify_same_device(queue->device_uri, printer->uri, queue->model);
}

static const struct shop_queue *queue_of(const GArray *queues, const struct candidate *printer)
{
    for (unsigned i = 0; i < queues->len; i++)
        if (serves(&g_array_index(queues, struct shop_queue, i), printer))
            return &g_array_index(queues, struct shop_queue, i);
    return NULL;
}

static void invent_name(struct plan *plan, const GArray *queues)
{
    g_strlcpy(plan->name, plan->model->name, sizeof plan->name);
    for (unsigned number = 2; queues_find(queues, plan->name); number++)
        snprintf(plan->name, sizeof plan->name, "%s-%u", plan->model->name, number);
}

/* A printer that has a queue is asked nothing: it may be in the middle of a job. */
static bool make_plan(struct plan *plan, const GArray *queues)
{
    const struct arguments *arguments = plan->arguments;
    const struct shop_queue *known = queue_of(queues, plan->printer);
    const struct shop_queue *target =
        arguments->queue ? queues_find(queues, arguments->queue) : known;

    if (target && !serves(target, plan->printer) && !arguments->replace) {
        cli_error("the queue \"%s\" is another printer's or driver's; choose another name, or add "
                  "--replace",
                  target->name);
        return false;
    }
    if (arguments->model)
        plan->model = escpos_model_named(arguments->model);
    else if (known)
        plan->model = target && serves(target, plan->printer) ? target->model : known->model;
    plan->is_newly_reached = !known && connection_try(plan->printer->uri, plan->model);
    if (!plan->model && !(plan->model = identify_model(plan->printer, !arguments->yes)))
        return false;
    plan->keeps_options = target && target->model == plan->model;
    if (target || arguments->queue)
        g_strlcpy(plan->name, target ? target->name : arguments->queue, sizeof plan->name);
    else
        invent_name(plan, queues);
    /* Discovery only guesses a serial line's settings, so those of the queue stand. */
    plan->uri = known && !arguments->operand ? known->device_uri : plan->printer->uri;
    plan->turns_serial =
        is_serial(plan->printer->uri) && !(plan->keeps_options && is_serial(target->device_uri));
    return true;
}

/* The option for a --dialect, or NULL if there is no such. */
static const char *dialect_option(const char *dialect)
{
    static const char *const options[] = {"RawDialect=Auto", "RawDialect=Epson",
                                          "RawDialect=Native"};

    for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
        if (g_ascii_strcasecmp(dialect, strchr(options[i], '=') + 1) == 0)
            return options[i];
    return NULL;
}

static bool carry_out(const struct plan *plan)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    char ppd[PATH_MAX];

    if (!cli_find_ppd(ppd, plan->model))
        return false;
    g_strv_builder_add_many(builder, "-E", "-v", plan->uri, "-o", "printer-error-policy=retry-job",
                            NULL);

    bool renews_ppd = plan->keeps_options && old_ppd_carry_over(plan->name, ppd, builder);

    if (renews_ppd || !plan->keeps_options)
        g_strv_builder_add_many(builder, "-P", ppd, NULL);
    if (plan->arguments->dialect)
        g_strv_builder_add_many(builder, "-o", dialect_option(plan->arguments->dialect), NULL);
    if (plan->turns_serial && escpos_has(plan->model, ESCPOS_HAS_RASTER_ROW))
        g_strv_builder_add_many(builder, "-o", "ImageCommand=Compact", NULL);
    for (const char *const *option = plan->arguments->options; *option; option++)
        g_strv_builder_add_many(builder, "-o", *option, NULL);

    g_auto(GStrv) words = g_strv_builder_end(builder);

    if (!queue_configure(plan->name, (const char *const *)words))
        return false;
    if (renews_ppd)
        printf("Brought the PPD of %s up to date.\n", plan->name);
    return !plan->arguments->make_default || follow_up_make_default(plan->name);
}

static bool has_dialect(const struct arguments *arguments)
{
    for (const char *const *option = arguments->options; *option; option++)
        if (g_str_has_prefix(*option, "RawDialect="))
            return true;
    return arguments->dialect;
}

static int follow_up(const struct plan *plan)
{
    const struct arguments *arguments = plan->arguments;
    int status = CLI_OK;

    if (plan->is_newly_reached)
        follow_up_learn(plan->name);
    if (arguments->selftest ||
        (!arguments->yes && prompt_confirm(!plan->keeps_options, "Print the self-test page?")))
        status =
            selftest_print(&(struct arguments){.queue = plan->name, .timeout = SELFTEST_SECONDS});
    if (arguments->yes || plan->keeps_options)
        return status;
    return (has_dialect(arguments) || follow_up_dialect(plan->name, plan->model)) &&
                   follow_up_default(plan->name)
               ? status
               : CLI_FAILED;
}

/* A queue for that host settles it, even while the printer is switched off. */
static bool add_port(struct candidate *printer, const struct escpos_model *model,
                     const GArray *queues)
{
    struct candidate tried = *printer;
    unsigned port;

    for (size_t i = 0; (port = connection_port_at(model, i)); i++) {
        address_with_port(printer->uri, port, tried.uri);
        if (queue_of(queues, &tried)) {
            *printer = tried;
            return true;
        }
    }
    return connection_find_port(printer->uri, model);
}

static int set_up(const struct arguments *arguments, struct candidate *printer)
{
    g_autoptr(GArray) queues = queues_list();
    struct plan plan = {.arguments = arguments, .printer = printer};
    const struct escpos_model *model =
        arguments->model ? escpos_model_named(arguments->model) : NULL;

    if (*printer->problem)
        return cli_error("%s: %s", printer->description, printer->problem);
    if (!queues)
        return CLI_FAILED;
    if (address_lacks_port(printer->uri) && !add_port(printer, model, queues) &&
        !(model && strstr(arguments->operand, "://")))
        return cli_error(
            "nothing takes a connection at %s on port %u or %u. Check that the printer "
            "is on; or give its port, or --model and its URI.",
            arguments->operand, connection_port_at(model, 0), connection_port_at(model, 1));
    if (!make_plan(&plan, queues) || !defaults_are_offered(plan.model, arguments->options) ||
        !carry_out(&plan))
        return CLI_FAILED;
    printf("%s the queue %s for the %s %s at %s\nPrint with: lp -d %s FILE\n",
           plan.keeps_options ? "Kept" : "Made", plan.name, plan.model->manufacturer,
           plan.model->product, plan.uri, plan.name);
    return follow_up(&plan);
}

/* A serial adapter may lead to a scale or a card terminal, which must not be sent anything. */
static bool is_wanted(const struct arguments *arguments, const struct candidate *printer,
                      const GArray *queues)
{
    if (queue_of(queues, printer))
        return true;
    if (!arguments->yes && prompt_possible())
        return prompt_confirm(printer->model, "%s: set it up?", printer->description);
    if (!printer->model)
        printf("Not tried: %s. If it is one, run: escposctl setup '%s'\n", printer->description,
               printer->uri);
    return printer->model;
}

static int set_up_attached(const struct arguments *arguments)
{
    g_autoptr(GArray) queues = queues_list();

    if (!queues)
        return CLI_FAILED;

    g_autoptr(GArray) printers = identify_attached();
    int status = CLI_OK;

    for (unsigned i = 0; i < printers->len;)
        if (is_wanted(arguments, &g_array_index(printers, struct candidate, i), queues))
            i++;
        else
            g_array_remove_index(printers, i);
    if (printers->len == 0)
        return cli_error(
            "no printer to set up. Check that it is on and plugged in. For a network "
            "or built-in serial port, give its address: see 'escposctl setup --help'.");
    if (printers->len > 1 && (arguments->queue || arguments->model || arguments->make_default)) {
        for (unsigned i = 0; i < printers->len; i++)
            fprintf(stderr, "%s\n", g_array_index(printers, struct candidate, i).uri);
        return cli_error("these printers are attached; give the URI of the one that you mean");
    }
    for (unsigned i = 0; i < printers->len; i++)
        if (set_up(arguments, &g_array_index(printers, struct candidate, i)) != CLI_OK)
            status = CLI_FAILED;
    return status;
}

/* CUPS's own rule, checked here so that the message can say what it is. */
static bool is_queue_name(const char *name)
{
    for (const char *next = name; *next; next++)
        if ((unsigned char)*next <= ' ' || strchr("/\\?'\"#@\x7f", *next))
            return false;
    return *name && *name != '-' && strlen(name) < QUEUE_NAME_SIZE;
}

static int run(const struct arguments *arguments)
{
    struct candidate printer = {0};
    char error[URI_ERROR_SIZE];
    struct uri uri;

    if (arguments->model && !cli_model(arguments->model))
        return CLI_USAGE;
    if (arguments->queue && !is_queue_name(arguments->queue))
        return cli_usage_error("setup", "a queue's name has 1 to 127 characters, no space and none "
                                        "of / \\ ? ' \" # @, and does not begin with -");
    if (arguments->dialect && !dialect_option(arguments->dialect))
        return cli_usage_error("setup", "--dialect is epson, native or auto; not \"%s\"",
                               arguments->dialect);
    if (!arguments->operand)
        return set_up_attached(arguments);
    if (!address_to_uri(arguments->operand, printer.uri))
        return cli_usage_error("setup", "the URI is longer than %d characters", URI_SIZE - 1);
    if (!uri_parse(printer.uri, 1, &uri, error))
        return cli_usage_error("setup", "%s", error);
    return set_up(arguments, &printer);
}

int setup_main(int argc, char **argv)
{
    return run_with_arguments(argc, argv, &syntax, (struct arguments){0}, run);
}
