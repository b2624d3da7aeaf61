#include "server/epos/document.h"

#include <expat.h>

#include "server/epos/elements.h"
#include "server/limits.h"

#define NAMESPACE_END '\n'

enum { MAX_DEPTH = 8 };

enum context { TOP, ENVELOPE, HEADER, PARAMETER, BODY, PRINT, PAGE, LEAF, INVALID };

struct reader {
    XML_Parser parser;
    struct epos_document *document;
    struct epos_element element; /* the one that began last */
    enum context contexts[MAX_DEPTH + 1];
    unsigned depth;
    bool has_print, too_large;
};

/* Browsers put elements made by script into other namespaces, so only the local name counts. */
static const char *local_name(const char *name)
{
    const char *end = strrchr(name, NAMESPACE_END);

    return end ? end + 1 : name;
}

static enum context context_within(enum context outer, const char *name)
{
    static const struct {
        enum context outer;
        const char *name; /* NULL for any other */
        enum context inner;
    } nesting[] = {
        {TOP, "Envelope", ENVELOPE}, {TOP, "epos-print", PRINT},  {ENVELOPE, "Header", HEADER},
        {ENVELOPE, "Body", BODY},    {BODY, "epos-print", PRINT}, {HEADER, "parameter", PARAMETER},
        {HEADER, NULL, HEADER},      {PARAMETER, NULL, LEAF},     {PRINT, "page", PAGE},
        {PRINT, NULL, LEAF},         {PAGE, NULL, LEAF},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(nesting); i++)
        if (nesting[i].outer == outer && (!nesting[i].name || strcmp(nesting[i].name, name) == 0))
            return nesting[i].inner;
    return INVALID;
}

/* Expat may still call a handler after it has been told to stop. */
static bool has_failed(struct reader *reader)
{
    const struct escpos_buffer *out = &reader->document->printout.out;

    if (out->failed || out->size > (size_t)MAX_JOB_MIB * MIB) {
        reader->too_large = true;
        element_fail(&reader->element, "the job is larger than %d MiB", MAX_JOB_MIB);
    }
    if (*reader->document->error)
        XML_StopParser(reader->parser, false);
    return *reader->document->error;
}

static void begin_element(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;
    struct epos_element *element = &reader->element;
    enum context inner = context_within(reader->contexts[reader->depth], local_name(name));

    if (has_failed(reader))
        return;
    element->name = local_name(name);
    if (inner == INVALID || reader->depth == MAX_DEPTH || (inner == PRINT && reader->has_print)) {
        element_fail(element, "it does not belong here");
        has_failed(reader);
        return;
    }
    reader->contexts[++reader->depth] = inner;
    reader->has_print |= inner == PRINT;
    g_strfreev(element->attributes);
    element->attributes = g_strdupv((char **)attributes);
    g_string_truncate(element->content, 0);
    if (inner == PAGE)
        elements_begin_page(&reader->document->printout);
}

static void take_parameter(struct epos_document *document, struct epos_element *element)
{
    char *value = strcmp(element->name, "devid") == 0        ? document->device
                  : strcmp(element->name, "timeout") == 0    ? document->timeout
                  : strcmp(element->name, "printjobid") == 0 ? document->job_id
                                                             : NULL;

    if (value && element->content->len >= EPOS_PARAMETER_SIZE)
        element_fail(element, "it is longer than %d bytes", EPOS_PARAMETER_SIZE - 1);
    else if (value)
        g_strlcpy(value, g_strstrip(element->content->str), EPOS_PARAMETER_SIZE);
}

static void end_element(void *context, const char *name)
{
    struct reader *reader = context;
    struct epos_printout *printout = &reader->document->printout;

    reader->element.name = local_name(name);
    if (has_failed(reader))
        return;

    enum context ended = reader->contexts[reader->depth--];

    if (ended == LEAF && reader->contexts[reader->depth] == PARAMETER)
        take_parameter(reader->document, &reader->element);
    else if (ended == LEAF)
        elements_print(printout, &reader->element);
    else if (ended == PAGE)
        elements_end_page(printout);
    else if (ended == PRINT)
        elements_finish(printout);
    has_failed(reader);
}

static void take_characters(void *context, const char *text, int length)
{
    struct reader *reader = context;
    enum context within = reader->contexts[reader->depth];

    if (within == LEAF)
        g_string_append_len(reader->element.content, text, length);
    for (int i = 0; within != LEAF && within != HEADER && i < length; i++)
        if (!g_ascii_isspace(text[i]) && !*reader->document->error)
            g_strlcpy(reader->document->error, "there is text outside <text>", EPOS_ERROR_SIZE);
}

/* Without a DTD there can be no entities. */
static void refuse_doctype(void *context, const char *name, const char *system_id,
                           const char *public_id, int has_subset)
{
    struct reader *reader = context;

    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    g_strlcpy(reader->document->error, "a DTD is not allowed", EPOS_ERROR_SIZE);
    has_failed(reader);
}

static void parse(struct reader *reader, const char *xml, size_t size)
{
    XML_Parser parser = reader->parser;
    char *error = reader->document->error;

    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, begin_element, end_element);
    XML_SetCharacterDataHandler(parser, take_characters);
    XML_SetStartDoctypeDeclHandler(parser, refuse_doctype);
    if (XML_Parse(parser, xml, (int)size, true) != XML_STATUS_OK && !*error)
        g_strlcpy(error, XML_ErrorString(XML_GetErrorCode(parser)), EPOS_ERROR_SIZE);
    if (!reader->has_print && !*error)
        g_strlcpy(error, "there is no <epos-print>", EPOS_ERROR_SIZE);
}

enum epos_read_result epos_document_read(struct epos_document *document,
                                         const struct escpos_head *head, const char *xml,
                                         size_t size)
{
    struct reader reader = {XML_ParserCreateNS(NULL, NAMESPACE_END), document,
                            .element = {.content = g_string_new(NULL), .error = document->error}};

    if (!reader.parser)
        g_error("out of memory");
    *document = (struct epos_document){.printout.head = head};
    printout_reset(&document->printout);
    parse(&reader, xml, size);
    XML_ParserFree(reader.parser);
    g_strfreev(reader.element.attributes);
    g_string_free(reader.element.content, true);
    if (reader.too_large)
        return EPOS_TOO_LARGE;
    return *document->error ? EPOS_INVALID : EPOS_READ;
}

void epos_document_free(struct epos_document *document)
{
    escpos_buffer_free(&document->printout.out);
}
