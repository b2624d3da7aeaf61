#include "backend/discover.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "backend/usb_scan.h"
#include "escpos/command.h"
#include "escpos/status.h"

enum { ANSWER_MS = 2000, BAUD_ANSWER_MS = 400, TICK_MS = 20 };

typedef void device_callback(const struct device *device, void *context);

static const struct escpos_model *model_named_in(const char *text)
{
    const struct escpos_model *model;

    for (size_t i = 0; (model = escpos_model_at(i)); i++)
        if (model->usb.vendor && strcasestr(text, model->product))
            return model;
    return NULL;
}

/* Receipt printers name their language in many ways or not at all, so the others are ruled out. */
static bool is_another_kind(const char *device_id)
{
    static const char *const languages[] = {"PCL", "POSTSCRIPT", "PDF", "URF", "PWG", "PJL",
                                            "BDC", "BJL",        "SPL", "GDI", "ZPL", "HBP"};
    const char *list = strcasestr(device_id, "CMD:");
    char commands[URI_SIZE];

    if (!list && !(list = strcasestr(device_id, "COMMAND SET:")))
        return false;
    snprintf(commands, sizeof commands, "%.*s", (int)strcspn(list, ";"), list);
    if (strcasestr(commands, "ESC/POS") || strcasestr(commands, "ESCPOS"))
        return false;
    for (size_t i = 0; i < sizeof languages / sizeof *languages; i++)
        if (strcasestr(commands, languages[i]))
            return true;
    return false;
}

/* NULL if it is not a receipt printer. */
static const struct escpos_model *usb_model(const struct usb_printer *printer)
{
    const struct escpos_model *model = printer->model;
    char device_id[URI_SIZE];

    if (model || (model = model_named_in(printer->name)))
        return model;
    usb_read_device_id(printer, device_id);
    if (is_another_kind(device_id))
        return NULL;
    if ((model = model_named_in(device_id)))
        return model;
    return strstr(printer->name, "58") ? escpos_model_named("generic58") : escpos_default_model();
}

static size_t count_alike(const struct usb_scan *scan, const struct usb_printer *printer)
{
    size_t count = 0;

    for (const struct usb_printer *other = scan->printers; other < scan->printers + scan->count;
         other++)
        count += other->vendor == printer->vendor && other->product == printer->product &&
                 strcmp(other->serial, printer->serial) == 0;
    return count;
}

/* A native printer gets the URI that it will have in printer-class mode. */
static void usb_uri(const struct usb_scan *scan, const struct usb_printer *printer,
                    char uri[URI_SIZE])
{
    bool by_serial = *printer->serial && count_alike(scan, printer) == 1;

    snprintf(uri, URI_SIZE, "escpos://usb/%04x:%04x?%s=", printer->vendor,
             printer->native ? printer->model->usb.product : printer->product,
             by_serial ? "serial" : "port");
    uri_append_encoded(uri, by_serial ? printer->serial : printer->port);
}

static void discover_usb(device_callback *found, void *context)
{
    struct usb_scan scan;
    char uri[URI_SIZE], description[URI_SIZE];

    usb_scan(&scan);
    for (size_t i = 0; i < scan.count; i++) {
        const struct usb_printer *printer = &scan.printers[i];
        struct device device = {URI_USB, uri, description, usb_model(printer), NULL};

        if (!device.model)
            continue;
        if (printer->native)
            device.problem = "It is in native USB mode. " USB_NATIVE_REMEDY;
        usb_uri(&scan, printer, uri);
        snprintf(description, sizeof description, "%s at USB port %s",
                 *printer->name ? printer->name : device.model->product, printer->port);
        found(&device, context);
    }
    usb_scan_free(&scan);
}

static void discover_serial(device_callback *found, void *context)
{
    char path[URI_SIZE], uri[2 * URI_SIZE], description[URI_SIZE];
    glob_t ports = {0};

    glob("/dev/serial/by-id/*", 0, NULL, &ports);
    for (size_t i = 0; i < ports.gl_pathc; i++) {
        const char *name = strrchr(ports.gl_pathv[i], '/') + 1;

        *path = '\0';
        uri_append_encoded(path, ports.gl_pathv[i]);
        snprintf(uri, sizeof uri, "escpos://serial%s?baud=115200", path);
        snprintf(description, sizeof description, "Receipt printer on serial port %s", name);
        found(&(struct device){URI_SERIAL, uri, description, model_named_in(name), NULL}, context);
    }
    globfree(&ports);
}

void discover(device_callback *found, void *context)
{
    discover_usb(found, context);
    discover_serial(found, context);
}

static const struct escpos_model *model_with_id(uint8_t id)
{
    const struct escpos_model *model;

    for (size_t i = 0; id && (model = escpos_model_at(i)); i++)
        if (model->printer_id == id)
            return model;
    return escpos_default_model();
}

/* Sends the query and frees it. `*reply` is the first byte of that kind to come back, or -1. */
static enum link_result ask(struct link *link, struct escpos_buffer *query, enum escpos_reply kind,
                            int wait_ms, int *reply)
{
    struct escpos_reply_reader reader = {0};
    int64_t deadline = link_clock() + wait_ms;
    enum link_result result = LINK_OK;
    size_t sent = 0, count;
    uint8_t byte;

    *reply = -1;
    while (*reply < 0 && !link->write_only && result == LINK_OK && link_clock() < deadline) {
        link_wait(link, sent < query->size, NULL, 0, TICK_MS);
        result = link_write_urgently(link, query->data + sent, query->size - sent, &count);
        sent += count;
        if (result == LINK_OK && (result = link_read(link, &byte, 1, &count)) == LINK_OK && count &&
            escpos_read_reply(&reader, byte) == kind)
            *reply = byte;
    }
    escpos_buffer_free(query);
    return result;
}

enum link_result discover_model(struct link *link, const struct escpos_model **model)
{
    struct escpos_buffer query = {0};
    int id;

    escpos_ask_printer_id(&query);

    enum link_result result = ask(link, &query, ESCPOS_REPLY_IN_ORDER, ANSWER_MS, &id);

    *model = id < 0 ? NULL : model_with_id((uint8_t)id);
    return result;
}

/* The reply, or -1. */
static int ask_status(struct link *link, const struct escpos_model *model, bool after_reset)
{
    struct escpos_buffer query = {0};
    int reply;

    if (after_reset)
        escpos_reset(&query);
    escpos_ask_status(&query, model, ESCPOS_TOPIC_DRAWER);
    return ask(link, &query, ESCPOS_REPLY_REALTIME, BAUD_ANSWER_MS, &reply) == LINK_OK ? reply : -1;
}

bool discover_is_online(struct link *link, const struct escpos_model *model)
{
    int reply = ask_status(link, model, false);

    return reply >= 0 && !escpos_shows_offline((uint8_t)reply);
}

/* Noise can pass for one reply, but hardly for two. The reset drops what the printer has made of
 * the queries at other rates. */
static bool answers_at(struct link *link, const struct escpos_model *model, unsigned baud)
{
    link_set_baud(link, baud);
    if (ask_status(link, model, false) < 0 ||
        ask_status(link, model, baud != link->memory.baud) < 0)
        return false;
    link->memory.baud = baud;
    return true;
}

/* Fastest first: three bytes sent too fast arrive as one at most, but sent too slowly as many. */
bool discover_baud(struct link *link, const struct escpos_model *model)
{
    unsigned first = link->memory.baud, baud;

    if (answers_at(link, model, first))
        return true;
    for (size_t i = 0; (baud = uri_baud_at(i)); i++)
        if (baud != first && answers_at(link, model, baud))
            return true;
    link_set_baud(link, first);
    return false;
}

void discover_device_id(const struct escpos_model *model, char id[URI_PART_SIZE])
{
    snprintf(id, URI_PART_SIZE, "MFG:%s;MDL:%s;", model->manufacturer, model->product);
}
