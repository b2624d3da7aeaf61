#include "cupsjob/command_document.h"

#include "cupsjob/command_names.h"

struct job_document command_document(const char *title, const char *command, unsigned timeout)
{
    char *file = g_strconcat(COMMAND_FILE_START "\n", command, "\n", NULL);
    struct job_document document = {title, CUPS_FORMAT_COMMAND, file, .size = strlen(file)};

    /* The queue's own defaults might add a banner, or hold the job until the evening. */
    document.option_count =
        cupsParseOptions("job-sheets=none copies=1 job-hold-until=no-hold", 0, &document.options);
    job_document_expire(&document, timeout);
    return document;
}

void command_document_free(struct job_document *document)
{
    g_free((void *)document->data);
    cupsFreeOptions(document->option_count, document->options);
}
