#include "backend/uri.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SCHEME "escpos://"
#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define COMPLAIN(error, ...) (snprintf(error, URI_ERROR_SIZE, __VA_ARGS__), false)

/* The place of `value` in a list such as "a, b, c", or -1. */
static int index_in(const char *list, const char *value)
{
    for (int index = 0; *list; index++) {
        size_t length = strcspn(list, ",");

        if (length == strlen(value) && strncasecmp(list, value, length) == 0)
            return index;
        list += length + strspn(list + length, ", ");
    }
    return -1;
}

static bool made_of(const char *text, const char *characters)
{
    return *text && !text[strspn(text, characters)];
}

/* Undoes percent-encoding. False for a bad escape, a control character or too long a text. */
static bool decode(const char *text, char part[URI_PART_SIZE])
{
    size_t length = 0;

    for (; *text; text++) {
        char c = *text;

        if (c == '%') {
            if (strspn(text + 1, HEX_DIGITS) < 2)
                return false;
            c = (char)strtoul((char[]){text[1], text[2], '\0'}, NULL, 16);
            text += 2;
        }
        if (iscntrl((unsigned char)c) || length == URI_PART_SIZE - 1)
            return false;
        part[length++] = c;
    }
    part[length] = '\0';
    return length > 0;
}

static bool parse_usb_address(char *address, struct uri *uri)
{
    enum { ID_DIGITS = 4 };
    const char *vendor = strsep(&address, ":");

    if (!address || strlen(vendor) != ID_DIGITS || strlen(address) != ID_DIGITS ||
        !made_of(vendor, HEX_DIGITS) || !made_of(address, HEX_DIGITS))
        return false;
    uri->usb.vendor = (uint16_t)strtoul(vendor, NULL, 16);
    uri->usb.product = (uint16_t)strtoul(address, NULL, 16);
    return true;
}

static bool parse_serial_address(char *address, struct uri *uri)
{
    /* The slash that ends "serial/" is also the path's first. */
    return *address && decode(address - 1, uri->serial.path);
}

static bool parse_tcp_address(char *address, struct uri *uri)
{
    bool bracketed = *address == '[';
    char *rest = address + bracketed;
    const char *host = strsep(&rest, bracketed ? "]" : ":");

    if (!decode(host, uri->tcp.host) || strpbrk(uri->tcp.host, "/@ "))
        return false;
    if (!rest || (bracketed && !*rest))
        return bracketed == (rest != NULL);
    if (bracketed && *rest++ != ':')
        return false;

    unsigned long port = strtoul(rest, NULL, 10);

    uri->tcp.port = (uint16_t)port;
    return made_of(rest, DIGITS) && port > 0 && port <= UINT16_MAX;
}

static const struct transport {
    const char *prefix;
    bool (*parse_address)(char *address, struct uri *uri);
    const char *example;
} transports[] = {
    [URI_USB] = {SCHEME "usb/", parse_usb_address, "0aa7:0306"},
    [URI_SERIAL] = {SCHEME "serial/", parse_serial_address, "dev/ttyS0"},
    [URI_TCP] = {SCHEME "tcp/", parse_tcp_address, "192.0.2.7:9001"},
};

enum parameter_id { STATUS, SERIAL_NUMBER, PORT, BAUD, BITS, PARITY, STOP, FLOW, PARAMETER_COUNT };
enum { ANY_TRANSPORT = -1 };

static const struct parameter {
    const char *name;
    int transport;
    const char *choices; /* NULL if it is free text */
    const char *expected;
} parameters[] = {
    [STATUS] = {"status", ANY_TRANSPORT, "on, off", NULL},
    [SERIAL_NUMBER] = {"serial", URI_USB, NULL, "the printer's serial number"},
    [PORT] = {"port", URI_USB, NULL, "a USB port such as 1-2.3"},
    [BAUD] = {"baud", URI_SERIAL, "1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400",
              NULL},
    [BITS] = {"bits", URI_SERIAL, "7, 8", NULL},
    [PARITY] = {"parity", URI_SERIAL, "none, even, odd", NULL},
    [STOP] = {"stop", URI_SERIAL, "1, 2", NULL},
    [FLOW] = {"flow", URI_SERIAL, "none, soft, hard, dtrdsr", NULL},
};

static bool set_parameter(struct uri *uri, enum parameter_id id, const char *value)
{
    int choice = parameters[id].choices ? index_in(parameters[id].choices, value) : 0;
    unsigned number = (unsigned)strtoul(value, NULL, 10);

    if (choice < 0)
        return false;
    if (id == SERIAL_NUMBER)
        return decode(value, uri->usb.serial);
    if (id == PORT)
        return made_of(value, DIGITS "-.") && strchr(value, '-') && decode(value, uri->usb.port);
    if (id == STATUS)
        uri->write_only = choice;
    else if (id == BITS)
        uri->serial.bits = number;
    else if (id == STOP)
        uri->serial.stop_bits = number;
    else if (id == PARITY)
        uri->serial.parity = (enum uri_parity)choice;
    else if (id == FLOW)
        uri->serial.flow = (enum uri_flow)choice;
    else
        uri->serial.baud = number;
    return true;
}

static bool parse_parameter(char *pair, struct uri *uri, char *error)
{
    const char *name = strsep(&pair, "=");
    const char *value = pair ? pair : "";

    for (enum parameter_id id = 0; id < PARAMETER_COUNT; id++) {
        const struct parameter *known = &parameters[id];

        if (strcasecmp(known->name, name) != 0 ||
            (known->transport != ANY_TRANSPORT && known->transport != (int)uri->transport))
            continue;
        return set_parameter(uri, id, value) ||
               COMPLAIN(error, "The device URI has %s=%.80s, but %s must be %s%s.", known->name,
                        value, known->name, known->choices ? "one of " : "",
                        known->choices ? known->choices : known->expected);
    }
    return COMPLAIN(error, "The device URI has \"%.80s\", which is not a parameter of %s.", name,
                    transports[uri->transport].prefix);
}

static bool parse_address(char *text, struct uri *uri, char *error)
{
    for (size_t i = 0; i < sizeof transports / sizeof *transports; i++) {
        const struct transport *transport = &transports[i];
        size_t length = strlen(transport->prefix);

        if (strncasecmp(text, transport->prefix, length) != 0)
            continue;
        uri->transport = (enum uri_transport)i;
        return transport->parse_address(text + length, uri) ||
               COMPLAIN(error, "The device URI has a bad address; it must be like %s%s.",
                        transport->prefix, transport->example);
    }
    return COMPLAIN(error, "The device URI must begin with %s, %s or %s.",
                    transports[URI_USB].prefix, transports[URI_SERIAL].prefix,
                    transports[URI_TCP].prefix);
}

bool uri_parse(const char *text, uint16_t tcp_port, struct uri *uri, char error[URI_ERROR_SIZE])
{
    char copy[URI_SIZE];
    char *rest = copy;

    *uri = (struct uri){
        .serial = {.baud = 115200, .bits = 8, .stop_bits = 1, .flow = URI_FLOW_DTRDSR},
        .tcp.port = tcp_port,
    };
    if (snprintf(copy, sizeof copy, "%s", text) >= URI_SIZE)
        return COMPLAIN(error, "The device URI is longer than %d characters.", URI_SIZE - 1);
    if (!parse_address(strsep(&rest, "?"), uri, error))
        return false;
    while (rest) {
        char *pair = strsep(&rest, "&+");

        if (*pair && !parse_parameter(pair, uri, error))
            return false;
    }
    return true;
}

void uri_describe(const struct uri *uri, char text[URI_SIZE])
{
    if (uri->transport == URI_SERIAL)
        snprintf(text, URI_SIZE, "serial port %s", uri->serial.path);
    else if (uri->transport == URI_TCP)
        snprintf(text, URI_SIZE, "printer at %s port %u", uri->tcp.host, uri->tcp.port);
    else
        snprintf(text, URI_SIZE, "USB printer %04x:%04x%s%s%s%s", uri->usb.vendor, uri->usb.product,
                 *uri->usb.serial ? " with serial number " : "", uri->usb.serial,
                 *uri->usb.port ? " at port " : "", uri->usb.port);
}

unsigned uri_baud_at(size_t index)
{
    const char *list = parameters[BAUD].choices;

    for (size_t at = strlen(list); at-- > 0;)
        if ((at == 0 || list[at - 1] == ' ') && index-- == 0)
            return (unsigned)strtoul(list + at, NULL, 10);
    return 0;
}

static void append_pair(char text[URI_SIZE], const char *name, const char *value)
{
    size_t length = strlen(text);

    snprintf(text + length, URI_SIZE - length, "%c%s=%s", strchr(text, '?') ? '&' : '?', name,
             value);
}

void uri_set_parameter(char text[URI_SIZE], const char *name, const char *value)
{
    char copy[URI_SIZE];
    char *rest = copy;

    snprintf(copy, sizeof copy, "%s", text);
    text[strlen(strsep(&rest, "?"))] = '\0';
    while (rest) {
        char *old_value = strsep(&rest, "&+");
        const char *old_name = strsep(&old_value, "=");

        if (old_value && strcasecmp(old_name, name) != 0)
            append_pair(text, old_name, old_value);
    }
    append_pair(text, name, value);
}

void uri_append_encoded(char text[URI_SIZE], const char *value)
{
    size_t length = strlen(text);

    for (; *value && length + sizeof "%00" <= URI_SIZE; value++) {
        unsigned char c = (unsigned char)*value;
        bool plain = isalnum(c) || strchr("-._~/:", c);

        length += (size_t)snprintf(text + length, sizeof "%00", plain ? "%c" : "%%%02X", c);
    }
}
