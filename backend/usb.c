/* The USB transport. One transfer each way stays pending for as long as it takes: a transfer that
 * is never timed out can neither lose a byte nor repeat one. */
#include "backend/transport.h"

#include <string.h>

#include "backend/usb_scan.h"

enum {
    TRANSFER_SIZE = 1024,
    EMPTY_READ_PAUSE_MS = 10, /* some printers answer every read at once, with nothing */
    MAX_STALLS = 3,
    CLOSE_MS = 2000,
};

struct pipe {
    struct libusb_transfer *transfer;
    bool pending;
    uint8_t data[TRANSFER_SIZE];
    size_t size; /* still to send, or still to hand over */
    unsigned stalls;
};

struct usb {
    struct usb_scan scan;
    const struct usb_printer *printer;
    libusb_device_handle *handle;
    bool claimed;
    struct pipe out, in;
    int64_t next_read;
};

static bool is_alike(const struct usb_printer *printer, const struct uri *uri)
{
    bool same_product = printer->product == uri->usb.product ||
                        (printer->native && printer->model->usb.product == uri->usb.product);

    return printer->vendor == uri->usb.vendor && same_product &&
           (!*uri->usb.serial || strcmp(uri->usb.serial, printer->serial) == 0);
}

/* The only printer of its kind is followed to another port, unless it is known to be one of two:
 * the other may just be switched off. */
static enum link_result choose_printer(struct link *link, const struct uri *uri)
{
    struct usb *usb = link->state;
    const struct usb_printer *alike[USB_MAX_PRINTERS];
    size_t count = 0;

    usb_scan(&usb->scan);
    for (size_t i = 0; i < usb->scan.count; i++)
        if (is_alike(&usb->scan.printers[i], uri))
            alike[count++] = &usb->scan.printers[i];
    if (count > 1 && !*uri->usb.port)
        return link_fail(link, LINK_REFUSED,
                         "The device URI fits the printers at USB ports %s and %s. Add serial= "
                         "or port= to it, as lpinfo -v shows.",
                         alike[0]->port, alike[1]->port);
    link->memory.has_twin |= count > 1;
    for (size_t i = 0; i < count; i++)
        if (!link->memory.has_twin || !*uri->usb.port || strcmp(uri->usb.port, alike[i]->port) == 0)
            usb->printer = alike[i];
    if (!usb->printer)
        return link_fail(link, LINK_ABSENT,
                         "Cannot find the %s. Check that it is switched on and plugged in.",
                         link->name);
    if (usb->printer->native)
        return link_fail(link, LINK_REFUSED, "The %s is in native USB mode. " USB_NATIVE_REMEDY,
                         usb->printer->model->product);
    return LINK_OK;
}

static enum link_result open_error(struct link *link, int error)
{
    if (error == LIBUSB_ERROR_ACCESS)
        return link_forbidden(link);
    if (error == LIBUSB_ERROR_BUSY)
        return link_in_use(link);
    return link_fail(link, LINK_ABSENT, "Cannot open the %s (%s).", link->name,
                     libusb_strerror(error));
}

/* Claiming takes the interface from usblp, and releasing gives it back. */
static int claim(struct usb *usb)
{
    const struct usb_printer *printer = usb->printer;
    int error = libusb_open(printer->device, &usb->handle);

    if (error)
        return error;
    libusb_set_auto_detach_kernel_driver(usb->handle, 1);
    error = libusb_claim_interface(usb->handle, printer->interface);
    usb->claimed = !error;
    if (!error && printer->alternate)
        error =
            libusb_set_interface_alt_setting(usb->handle, printer->interface, printer->alternate);
    return error;
}

static void LIBUSB_CALL transfer_ended(struct libusb_transfer *transfer)
{
    struct pipe *pipe = transfer->user_data;
    size_t done = (size_t)transfer->actual_length;

    pipe->pending = false;
    if (done)
        pipe->stalls = 0;
    if (transfer->endpoint & LIBUSB_ENDPOINT_IN) {
        pipe->size = done;
    } else {
        pipe->size -= done;
        memmove(pipe->data, pipe->data + done, pipe->size);
    }
}

static bool prepare(struct usb *usb, struct pipe *pipe, uint8_t endpoint)
{
    pipe->transfer = libusb_alloc_transfer(0);
    if (pipe->transfer)
        libusb_fill_bulk_transfer(pipe->transfer, usb->handle, endpoint, pipe->data, 0,
                                  transfer_ended, pipe, 0);
    return pipe->transfer != NULL;
}

static enum link_result usb_open(struct link *link, const struct uri *uri)
{
    struct usb *usb = link->state;
    enum link_result result = choose_printer(link, uri);

    if (result != LINK_OK)
        return result;

    int error = claim(usb);

    if (error)
        return open_error(link, error);
    if (!prepare(usb, &usb->out, usb->printer->out_endpoint) ||
        !prepare(usb, &usb->in, usb->printer->in_endpoint))
        return open_error(link, LIBUSB_ERROR_NO_MEM);
    link->write_only |= !usb->printer->in_endpoint;
    return LINK_OK;
}

/* False if the pipe's last transfer failed for good. A halted endpoint is started again; the IN
 * endpoint however often, since some printers halt it whenever they have nothing to say. */
static bool usable(struct usb *usb, struct pipe *pipe)
{
    struct libusb_transfer *transfer = pipe->transfer;

    if (!pipe->pending && transfer->status == LIBUSB_TRANSFER_STALL &&
        (pipe == &usb->in || pipe->stalls++ < MAX_STALLS) &&
        libusb_clear_halt(usb->handle, transfer->endpoint) == 0)
        transfer->status = LIBUSB_TRANSFER_COMPLETED;
    return pipe->pending || transfer->status == LIBUSB_TRANSFER_COMPLETED;
}

static bool submit(struct pipe *pipe, size_t size)
{
    pipe->transfer->length = (int)size;
    pipe->pending = libusb_submit_transfer(pipe->transfer) == 0;
    return pipe->pending;
}

/* A read of one packet ends as soon as anything comes. */
static bool keep_reading(struct link *link)
{
    struct usb *usb = link->state;
    size_t packet = usb->printer->in_packet_size;

    if (link->write_only || usb->in.pending || usb->in.size || link_clock() < usb->next_read)
        return true;
    usb->next_read = link_clock() + EMPTY_READ_PAUSE_MS;
    return submit(&usb->in, packet < TRANSFER_SIZE ? packet : TRANSFER_SIZE);
}

static enum link_result keep_going(struct link *link)
{
    struct usb *usb = link->state;

    libusb_handle_events_timeout(usb->scan.context, &(struct timeval){0});
    if (usable(usb, &usb->out) && usable(usb, &usb->in) && keep_reading(link) &&
        (usb->out.pending || !usb->out.size || submit(&usb->out, usb->out.size)))
        return LINK_OK;
    return link_fail(link, LINK_ABSENT, "Lost the %s.", link->name);
}

static enum link_result usb_write(struct link *link, const uint8_t *data, size_t size,
                                  size_t *taken)
{
    struct pipe *out = &((struct usb *)link->state)->out;

    if (out->size == 0) {
        *taken = out->size = size < TRANSFER_SIZE ? size : TRANSFER_SIZE;
        memcpy(out->data, data, out->size);
    }
    return keep_going(link);
}

static enum link_result usb_read(struct link *link, uint8_t *data, size_t size, size_t *count)
{
    struct usb *usb = link->state;
    enum link_result result = keep_going(link);

    if (usb->in.size == 0)
        return result;
    *count = size < usb->in.size ? size : usb->in.size;
    memcpy(data, usb->in.data, *count);
    usb->in.size -= *count;
    memmove(usb->in.data, usb->in.data + *count, usb->in.size);
    usb->next_read = 0;
    return LINK_OK;
}

static size_t usb_queued(struct link *link)
{
    return ((const struct usb *)link->state)->out.size;
}

static size_t usb_watch(struct link *link, bool writing, struct pollfd *fds, int *timeout_ms)
{
    struct usb *usb = link->state;
    const struct libusb_pollfd **watched = libusb_get_pollfds(usb->scan.context);
    size_t count = 0;

    for (; watched && watched[count] && count < LINK_MAX_WATCHED; count++)
        fds[count] = (struct pollfd){.fd = watched[count]->fd, .events = watched[count]->events};
    libusb_free_pollfds(watched);
    if (usb->in.size || (writing && !usb->out.size))
        *timeout_ms = 0;
    else if (!link->write_only && !usb->in.pending)
        link_wake_within(timeout_ms, usb->next_read ? EMPTY_READ_PAUSE_MS : 0);
    return count;
}

static void end_pipe(struct usb *usb, struct pipe *pipe)
{
    int64_t deadline = link_clock() + CLOSE_MS;

    if (pipe->pending)
        libusb_cancel_transfer(pipe->transfer);
    while (pipe->pending && link_clock() < deadline)
        libusb_handle_events_timeout(usb->scan.context, &(struct timeval){.tv_usec = 100000});
}

static void usb_close(struct link *link)
{
    struct usb *usb = link->state;

    end_pipe(usb, &usb->out);
    end_pipe(usb, &usb->in);
    if (usb->claimed)
        libusb_release_interface(usb->handle, usb->printer->interface);
    libusb_close(usb->handle);
    libusb_free_transfer(usb->out.transfer);
    libusb_free_transfer(usb->in.transfer);
    usb_scan_free(&usb->scan);
}

const struct link_ops link_usb = {
    .state_size = sizeof(struct usb),
    .open = usb_open,
    .write = usb_write,
    .read = usb_read,
    .queued = usb_queued,
    .watch = usb_watch,
    .close = usb_close,
};
