/* Device URIs: escpos://usb/..., escpos://serial/... and escpos://tcp/... */
#ifndef BACKEND_URI_H
#define BACKEND_URI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum uri_transport { URI_USB, URI_SERIAL, URI_TCP };
enum uri_parity { URI_PARITY_NONE, URI_PARITY_EVEN, URI_PARITY_ODD };
enum uri_flow { URI_FLOW_NONE, URI_FLOW_SOFT, URI_FLOW_HARD, URI_FLOW_DTRDSR };

enum { URI_SIZE = 1024, URI_PART_SIZE = 256, URI_ERROR_SIZE = 512 };

/* Only the part for `transport` is filled in. */
struct uri {
    enum uri_transport transport;
    bool write_only; /* status=off */
    struct {
        uint16_t vendor, product;
        char serial[URI_PART_SIZE]; /* empty: any */
        char port[URI_PART_SIZE];   /* such as "1-2.3"; empty: any */
    } usb;
    struct {
        char path[URI_PART_SIZE];
        unsigned baud;
        unsigned bits, stop_bits;
        enum uri_parity parity;
        enum uri_flow flow;
    } serial;
    struct {
        char host[URI_PART_SIZE];
        uint16_t port;
    } tcp;
};

/* `tcp_port` stands in where the URI gives none. On failure, `error` names the part at fault. */
bool uri_parse(const char *text, uint16_t tcp_port, struct uri *uri, char error[URI_ERROR_SIZE]);

/* Words for the device, without its settings: "USB printer 0aa7:0306 at port 1-2". */
void uri_describe(const struct uri *uri, char text[URI_SIZE]);

/* The rates that a URI may give, fastest first; 0 past the last. */
unsigned uri_baud_at(size_t index);

/* Gives the URI in `text` that parameter, in place of any that it has of that name. */
void uri_set_parameter(char text[URI_SIZE], const char *name, const char *value);

/* Appends `value`, percent-encoded, to the URI in `text`, as far as it fits. */
void uri_append_encoded(char text[URI_SIZE], const char *value);

#endif
