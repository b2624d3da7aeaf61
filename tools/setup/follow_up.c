#include "tools/setup/follow_up.h"

#include "cupsjob/printer_report.h"
#include "tools/prompt.h"
#include "tools/queues.h"

enum { LEARNING_MS = 30000 };

void follow_up_learn(const char *queue)
{
    struct shop_queue found;
    struct printer_report report;

    if (queue_choose(queue, &found) &&
        printer_report_ask(CUPS_HTTP_DEFAULT, &found, &(struct job_wait){.timeout_ms = LEARNING_MS},
                           &report) &&
        *report.message)
        puts(report.message);
}

/* Epson's dialect is a generic printer's own. */
bool follow_up_dialect(const char *queue, const struct escpos_model *model)
{
    bool is_epson;

    if (model->dialect == ESCPOS_DIALECT_EPSON ||
        !prompt_if_known("Is your till software set to print to an Epson?", &is_epson))
        return true;
    return queue_configure(
        queue, (const char *[]){"-o", is_epson ? "RawDialect=Epson" : "RawDialect=Native", NULL});
}

bool follow_up_make_default(const char *queue)
{
    return queue_configure(queue, (const char *[]){"-d", queue, NULL});
}

bool follow_up_default(const char *queue)
{
    if (cupsGetDefault2(CUPS_HTTP_DEFAULT) || !prompt_confirm(true, "Make it the default queue?"))
        return true;
    return follow_up_make_default(queue);
}
