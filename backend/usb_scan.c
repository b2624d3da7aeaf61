#include "backend/usb_scan.h"

#include <stdio.h>
#include <string.h>

enum { PROTOCOL_ONE_WAY = 1, PROTOCOL_TWO_WAY = 2, MAX_HUB_DEPTH = 7 };

static void name_port(struct usb_printer *printer)
{
    uint8_t ports[MAX_HUB_DEPTH];
    int depth = libusb_get_port_numbers(printer->device, ports, MAX_HUB_DEPTH);
    size_t length = (size_t)snprintf(printer->port, sizeof printer->port, "%u",
                                     libusb_get_bus_number(printer->device));

    for (int i = 0; i < depth; i++)
        length += (size_t)snprintf(printer->port + length, sizeof printer->port - length, "%c%u",
                                   i ? '.' : '-', ports[i]);
}

/* The kernel's copy of a string needs no permission, and no word with a busy printer. */
static void read_string(const char *port, const char *name, char text[URI_PART_SIZE])
{
    char path[URI_PART_SIZE];

    snprintf(path, sizeof path, "/sys/bus/usb/devices/%s/%s", port, name);

    FILE *file = fopen(path, "re");

    if (!file || !fgets(text, URI_PART_SIZE, file))
        *text = '\0';
    if (file)
        fclose(file);
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '\0';
}

static void read_strings(struct usb_printer *printer)
{
    char maker[URI_PART_SIZE], product[URI_PART_SIZE];

    read_string(printer->port, "serial", printer->serial);
    read_string(printer->port, "manufacturer", maker);
    read_string(printer->port, "product", product);
    snprintf(printer->name, sizeof printer->name, "%.120s%s%.120s", maker,
             *maker && *product ? " " : "", product);
}

static const struct libusb_endpoint_descriptor *
bulk_endpoint(const struct libusb_interface_descriptor *setting, uint8_t direction)
{
    for (size_t i = 0; i < setting->bNumEndpoints; i++) {
        const struct libusb_endpoint_descriptor *endpoint = &setting->endpoint[i];

        if ((endpoint->bmAttributes & LIBUSB_TRANSFER_TYPE_MASK) == LIBUSB_TRANSFER_TYPE_BULK &&
            (endpoint->bEndpointAddress & LIBUSB_ENDPOINT_DIR_MASK) == direction)
            return endpoint;
    }
    return NULL;
}

/* Epson's TM printers leave the factory in vendor class, where the pipes work just the same. */
static bool carries_print_data(const struct usb_printer *printer,
                               const struct libusb_interface_descriptor *setting)
{
    enum { EPSON = 0x04b8, EPSON_TM = 0x0202 };
    uint8_t protocol = setting->bInterfaceProtocol;

    if (setting->bInterfaceClass == LIBUSB_CLASS_VENDOR_SPEC)
        return printer->vendor == EPSON && printer->product == EPSON_TM;
    return setting->bInterfaceClass == LIBUSB_CLASS_PRINTER &&
           (protocol == PROTOCOL_ONE_WAY || protocol == PROTOCOL_TWO_WAY);
}

/* Keeps the first two-way printer interface, or failing that the first one-way one. */
static void consider_setting(struct usb_printer *printer,
                             const struct libusb_interface_descriptor *setting)
{
    const struct libusb_endpoint_descriptor *out = bulk_endpoint(setting, LIBUSB_ENDPOINT_OUT);
    const struct libusb_endpoint_descriptor *in = bulk_endpoint(setting, LIBUSB_ENDPOINT_IN);

    if (!out || !carries_print_data(printer, setting))
        return;
    if (printer->in_endpoint || (printer->out_endpoint && !in))
        return;
    printer->interface = setting->bInterfaceNumber;
    printer->alternate = setting->bAlternateSetting;
    printer->out_endpoint = out->bEndpointAddress;
    if (in) {
        printer->in_endpoint = in->bEndpointAddress;
        printer->in_packet_size = in->wMaxPacketSize;
    }
}

static void find_interface(struct usb_printer *printer)
{
    struct libusb_config_descriptor *configuration;

    if (libusb_get_active_config_descriptor(printer->device, &configuration) != 0)
        return;
    for (size_t i = 0; i < configuration->bNumInterfaces; i++)
        for (int j = 0; j < configuration->interface[i].num_altsetting; j++)
            consider_setting(printer, &configuration->interface[i].altsetting[j]);
    libusb_free_config_descriptor(configuration);
}

static void find_model(struct usb_printer *printer)
{
    const struct escpos_model *model;

    for (size_t i = 0; printer->product && (model = escpos_model_at(i)); i++) {
        bool native = model->usb.native_product == printer->product;

        if (model->usb.vendor == printer->vendor &&
            (native || model->usb.product == printer->product)) {
            printer->model = model;
            printer->native = native;
        }
    }
}

static bool examine(libusb_device *device, struct usb_printer *printer)
{
    struct libusb_device_descriptor descriptor;

    if (libusb_get_device_descriptor(device, &descriptor) != 0)
        return false;
    *printer = (struct usb_printer){
        .device = device, .vendor = descriptor.idVendor, .product = descriptor.idProduct};
    find_model(printer);
    find_interface(printer);
    if (!printer->out_endpoint && !printer->native)
        return false;
    name_port(printer);
    read_strings(printer);
    return true;
}

void usb_scan(struct usb_scan *scan)
{
    scan->context = NULL;
    scan->devices = NULL;
    scan->count = 0;
    if (libusb_init(&scan->context) != 0) {
        scan->context = NULL;
        return;
    }

    ssize_t count = libusb_get_device_list(scan->context, &scan->devices);

    for (ssize_t i = 0; i < count && scan->count < USB_MAX_PRINTERS; i++)
        scan->count += examine(scan->devices[i], &scan->printers[scan->count]);
}

void usb_scan_free(struct usb_scan *scan)
{
    if (scan->devices)
        libusb_free_device_list(scan->devices, 1);
    if (scan->context)
        libusb_exit(scan->context);
}

/* Linux lets this one request through while usblp has the interface. */
void usb_read_device_id(const struct usb_printer *printer, char id[URI_SIZE])
{
    enum { GET_DEVICE_ID = 0, LENGTH_BYTES = 2, TIMEOUT_MS = 1000 };
    const uint8_t type =
        LIBUSB_ENDPOINT_IN | LIBUSB_REQUEST_TYPE_CLASS | LIBUSB_RECIPIENT_INTERFACE;
    unsigned char reply[URI_SIZE];
    libusb_device_handle *handle;

    *id = '\0';
    if (printer->native || libusb_open(printer->device, &handle) != 0)
        return;

    int size = libusb_control_transfer(handle, type, GET_DEVICE_ID, 0,
                                       (uint16_t)(printer->interface << 8 | printer->alternate),
                                       reply, sizeof reply, TIMEOUT_MS);

    if (size > LENGTH_BYTES)
        snprintf(id, URI_SIZE, "%.*s", size - LENGTH_BYTES, (char *)reply + LENGTH_BYTES);
    libusb_close(handle);
}
