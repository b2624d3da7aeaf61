/* The CUPS filter for plain text and ReceiptLine markup. */
#include <glib.h>

#include "cupsjob/message.h"
#include "filter/text/document.h"

enum {
    MAX_DOCUMENT_MIB = 4,
    MAX_DOCUMENT_SIZE = MAX_DOCUMENT_MIB << 20,
};

/* `data` has room for one byte more than the limit. */
static bool read_document(struct job *job, char *data, size_t *size)
{
    for (*size = 0; *size <= MAX_DOCUMENT_SIZE;) {
        ssize_t count = job_read(job, data + *size, MAX_DOCUMENT_SIZE + 1 - *size);

        if (count <= 0)
            return count == 0;
        *size += count;
    }
    return FAIL("The document is larger than the limit of %d MiB for text", MAX_DOCUMENT_MIB);
}

static enum document_type document_type(void)
{
    return g_strcmp0(g_getenv("CONTENT_TYPE"), "text/x-receiptline") == 0 ? DOCUMENT_MARKUP
                                                                          : DOCUMENT_PLAIN;
}

static bool print_job(struct job *job)
{
    g_autofree char *data = g_malloc(MAX_DOCUMENT_SIZE + 1);
    size_t size;

    if (!read_document(job, data, &size))
        return false;

    struct printout *printout = printout_new(job);

    return printout &&
           printout_finish(printout, document_print(job, printout, document_type(), data, size));
}

int main(int argc, char **argv)
{
    return job_main(argc, argv, print_job);
}
