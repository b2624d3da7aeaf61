#include "server/http/query_options.h"

#include "cupsjob/options.h"

enum { LONGEST_VALUE = 100, MAX_COPIES = 100 };

/* Those that the filters read, besides the table in cupsjob/options.c. */
static const char *const other_options[] = {
    "copies",
    "raw",
    "document-format",
    "PageSize",
    "media",
    "PaperWidth",
    "print-color-mode",
    "page-ranges",
    "page-set",
    "outputorder",
    "landscape",
    "orientation-requested",
    "fit-to-page",
    "print-scaling",
    "natural-scaling",
    "TextEncoding",
    "RawCodePage",
    "cpi",
    "lpi",
    "Resolution",
};

struct reading {
    const struct escpos_model *model;
    struct job_document *document;
    char *error;
};

static const struct option_spec *driver_option(const char *name)
{
    const struct option_spec *option;

    for (size_t i = 0; (option = option_at(i)); i++)
        if (g_ascii_strcasecmp(option->name, name) == 0)
            break;
    return option;
}

static const char *option_name(const char *name)
{
    const struct option_spec *option = driver_option(name);

    for (size_t i = 0; i < G_N_ELEMENTS(other_options); i++)
        if (g_ascii_strcasecmp(other_options[i], name) == 0)
            return other_options[i];
    return option ? option->name : NULL;
}

/* CUPS joins a job's options into one string, where a value must not be able to begin another. */
static bool is_one_word(const char *value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (!g_ascii_isalnum(value[i]) && (!value[i] || !strchr(".,:/_+-", value[i])))
            return false;
    return size <= LONGEST_VALUE;
}

static char *check_value(const struct escpos_model *model, const char *name, const char *value)
{
    const struct option_spec *option = driver_option(name);
    int number;
    enum option_result result = option ? option_parse(option, value, model, &number) : OPTION_OK;

    if (result == OPTION_UNKNOWN)
        return g_strdup_printf("%s has no choice \"%s\".", name, value);
    if (result == OPTION_UNSUPPORTED)
        return g_strdup_printf("The %s cannot do %s=%s.", model->product, name, value);
    if (strcmp(name, "copies") == 0 &&
        !g_ascii_string_to_unsigned(value, 10, 1, MAX_COPIES, NULL, NULL))
        return g_strdup_printf("copies takes a whole number from 1 to %d.", MAX_COPIES);
    return NULL;
}

static enum MHD_Result take_option(void *context, enum MHD_ValueKind kind, const char *key,
                                   size_t key_size, const char *value, size_t value_size)
{
    struct reading *reading = context;
    struct job_document *document = reading->document;
    const char *name = option_name(key);

    (void)kind;
    if (key_size == 0 || strcmp(key, "title") == 0 || strcmp(key, "timeout") == 0)
        return MHD_YES;
    if (value_size == 0)
        value = "true";
    if (!name)
        reading->error = g_strdup_printf("\"%.100s\" is not a job option.", key);
    else if (!is_one_word(value, value_size))
        reading->error = g_strdup_printf("The value of %s is not one plain word.", name);
    else
        reading->error = check_value(reading->model, name, value);
    if (reading->error)
        return MHD_NO;
    document->option_count = cupsAddOption(name, value, document->option_count, &document->options);
    return MHD_YES;
}

/* ASCII is what some clients claim for any text. */
static void take_charset(const struct request *request, struct job_document *document)
{
    static const char parameter[] = "charset=";
    const char *header = request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
    g_autofree char *type = g_ascii_strdown(header ? header : "", -1);
    char *charset = strstr(type, parameter);

    if (!charset || !g_str_has_prefix(type, "text/"))
        return;
    charset += strlen(parameter);
    charset += *charset == '"';
    charset[strcspn(charset, "\"; \t")] = '\0';
    if (*charset && is_one_word(charset, strlen(charset)) && strcmp(charset, "us-ascii") != 0)
        document->option_count =
            cupsAddOption("TextEncoding", charset, document->option_count, &document->options);
}

char *query_options_read(const struct request *request, struct job_document *document)
{
    struct till_dialect dialect = queue_setup_dialect(&request->server->queue);
    struct reading reading = {dialect.model, .document = document};

    if (!dialect.native)
        job_document_add_options(document, (const char *[]){"RawDialect=Epson", NULL});
    take_charset(request, document);
    MHD_get_connection_values_n(request->connection, MHD_GET_ARGUMENT_KIND, take_option, &reading);
    return reading.error;
}
