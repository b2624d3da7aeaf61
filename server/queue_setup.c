#include "server/queue_setup.h"

#include <sys/mman.h>
#include <unistd.h>

#include "server/clock.h"
#include "server/log.h"

/* ppd/escpos.convs has rawtoescpos make a raw job of it, whatever the PPD says. */
#define FORMAT_TO_TRANSLATE "application/vnd.escpos-till"

enum { FRESH_MS = 1000, CUPS_TIMEOUT_SECONDS = 20 };

static const char *no_password(const char *prompt, http_t *http, const char *method,
                               const char *resource, void *context)
{
    (void)prompt, (void)http, (void)method, (void)resource, (void)context;
    return NULL;
}

http_t *queue_connect(void)
{
    http_t *http =
        httpConnect2(cupsServer(), ippPort(), NULL, AF_UNSPEC, cupsEncryption(), true, 0, NULL);

    cupsSetPasswordCB2(no_password, NULL);
    httpSetTimeout(http, CUPS_TIMEOUT_SECONDS, NULL, NULL);
    return http;
}

static GMappedFile *fetch_ppd(http_t *http, const char *queue)
{
    g_autofree char *escaped = g_uri_escape_string(queue, NULL, false);
    g_autofree char *resource = g_strdup_printf("/printers/%s.ppd", escaped);
    int fd = memfd_create("ppd", MFD_CLOEXEC);

    if (fd < 0)
        return NULL;

    bool fetched = cupsGetFd(http, resource, fd) == HTTP_STATUS_OK && write(fd, "", 1) == 1;
    GMappedFile *file = fetched ? g_mapped_file_new_from_fd(fd, false, NULL) : NULL;

    close(fd);
    return file;
}

/* lpadmin -o NAME-default=VALUE outranks the PPD's default, which -o NAME=VALUE sets. */
static char *default_of(const char *option, ipp_t *attributes, const char *ppd)
{
    g_autofree char *attribute = g_strconcat(option, "-default", NULL);
    g_autofree char *keyword = g_strconcat("\n*Default", option, ": ", NULL);
    const char *value =
        ippGetString(ippFindAttribute(attributes, attribute, IPP_TAG_ZERO), 0, NULL);

    if (!value && (value = strstr(ppd, keyword)))
        value += strlen(keyword);
    return value ? g_strndup(value, strcspn(value, " \r\n")) : g_strdup("");
}

static void read_setup(struct queue_setup *setup)
{
    const char *name = setup->name;
    static const char *const wanted[] = {"RawDialect-default", "PaperWidth-default"};
    g_autoptr(http_t) http = queue_connect();
    struct shop_queue queue;

    if (!scheduler_read_queue(http, name, &queue) || !queue.model)
        return;

    ipp_t *request = queue_request(IPP_OP_GET_PRINTER_ATTRIBUTES, name);

    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  G_N_ELEMENTS(wanted), NULL, wanted);

    g_autoptr(ipp_t) attributes = cupsDoRequest(http, request, "/");
    g_autoptr(GMappedFile) ppd = attributes ? fetch_ppd(http, name) : NULL;

    if (!ppd)
        return;

    g_autofree char *raw = default_of("RawDialect", attributes, g_mapped_file_get_contents(ppd));
    g_autofree char *width = default_of("PaperWidth", attributes, g_mapped_file_get_contents(ppd));
    const struct escpos_head *head = escpos_head_named(queue.model, width);

    setup->filters_raw_jobs = strstr(g_mapped_file_get_contents(ppd), CUPS_FORMAT_RAW);
    setup->dialect = (struct till_dialect){queue.model, head ? head : queue.model->heads,
                                           g_ascii_strcasecmp(raw, "Native") == 0};
}

bool queue_setup_open(struct queue_setup *setup, const char *name)
{
    g_autoptr(http_t) http = queue_connect();
    struct shop_queue queue;

    if (!scheduler_read_queue(http, name, &queue)) {
        if (scheduler_was_unreachable())
            return LOG_FAILURE("cannot reach CUPS at %s; is it running?", cupsServer());
        if (cupsLastError() == IPP_STATUS_ERROR_NOT_FOUND)
            return LOG_FAILURE("there is no queue \"%s\"; 'escposctl list' lists them", name);
        return LOG_FAILURE("cannot read the queue \"%s\": %s", name, cupsLastErrorString());
    }
    if (!queue.model)
        return LOG_FAILURE("the queue \"%s\" does not use this driver", name);
    g_strlcpy(setup->name, queue.name, sizeof setup->name);
    setup->dialect = (struct till_dialect){queue.model, .head = queue.model->heads};
    read_setup(setup);
    return true;
}

static void lock_fresh(struct queue_setup *setup)
{
    g_mutex_lock(&setup->mutex);
    if (clock_ms() - setup->read_at >= FRESH_MS) {
        read_setup(setup);
        setup->read_at = clock_ms();
    }
}

struct till_dialect queue_setup_dialect(struct queue_setup *setup)
{
    lock_fresh(setup);

    struct till_dialect dialect = setup->dialect;

    g_mutex_unlock(&setup->mutex);
    return dialect;
}

const char *queue_setup_raw_format(struct queue_setup *setup)
{
    lock_fresh(setup);

    const char *format = setup->filters_raw_jobs ? CUPS_FORMAT_RAW : FORMAT_TO_TRANSLATE;

    g_mutex_unlock(&setup->mutex);
    return format;
}
