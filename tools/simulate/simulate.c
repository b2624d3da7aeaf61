/* escposctl simulate: joins the live printer to a port, a folder and standard input. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/param.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#include "tools/cli.h"
#include "tools/commands.h"
#include "tools/printer_options.h"
#include "tools/simulate/console.h"
#include "tools/simulate/port.h"
#include "tools/simulate/records.h"

enum {
    MICROSECONDS = 1000000,
    BITS_PER_BYTE = 10, /* with start and stop bits */
    READS_PER_SECOND = 200,
    DEVICE_RETRY = 20000,
    DEFAULT_BUFFER = 4096,
    DEFAULT_SPEED = 150,
    SLOW_SPEED = 30,
    EPSON_BAUD = 38400,
    PERSONALITY_FLAG = 0x100, /* times an enum personality, as getopt_long() returns it */
};

enum { WATCH_HOST, WATCH_LISTENER, WATCH_CONSOLE, WATCH_SIGNALS, WATCH_COUNT };

static const char help[] =
    "Usage: escposctl simulate [OPTION]... --tcp [ADDRESS:]PORT | --pty LINK | --device PATH\n"
    "Acts as a printer until interrupted, and saves each receipt and form as a picture.\n"
    "The first line of output is its URI.\n\n"
    "      --tcp PORT       listen on a loopback address; port 0 takes any that is free\n"
    "      --pty LINK       make a serial port, and a link to it\n"
    "      --device PATH    serve a character device, such as a USB gadget's\n" //
    PRINTER_OPTIONS_HELP "      --buffer BYTES   the size of the receive buffer (4096)\n"
    "      --baud RATE      the speed of the link (0, for no limit)\n"
    "      --speed MM       millimetres printed in a second (150; 0 for no limit)\n"
    "      --xonxoff        send XOFF and XON as the buffer fills and drains\n"
    "  -d, --folder FOLDER  where the pictures go (here)\n"
    "      --no-pictures    save none\n"
    "      --record         also keep a log, the dots and the bytes there\n"
    "  -q, --quiet          do not list what happens\n\n"
    "Personalities, which may be combined:\n"
    "      --epson-serial   send XOFF while offline too, hear only a host at the --baud\n"
    "                       rate (38400), and lack GS ( H\n"
    "      --clone          lack GS P, GS a, GS I and GS ( H, and print their operands\n"
    "      --mute           answer nothing\n"
    "      --chatty         answer nothing, but send a zero ten times a second\n"
    "      --slow           print 30 mm in a second at most\n"
    "      --no-gs-r        lack GS r and GS ( H\n\n"
    "Orders, a line each on standard input:\n"
    "  FAULT on|off [after BYTES | after-printing BYTES]\n"
    "      paper-out, paper-low, cover-open, knife-jam, slip-jam, overheated, no-form,\n"
    "      drawer-open, mute, stalled, unplugged, power-off, form-left, no-reader\n"
    "  cheque STATUS LINE   what the cheque reader will read\n"
    "  flip CODE            how a flip will end, in hexadecimal (00, success)\n"
    "  diagnostic CODE [VALUE]\n"
    "                       what 1D 49 40 CODE will answer; without VALUE, nothing\n"
    "  tear                 save paper that has not been cut\n"
    "  state, quit\n\n"
    "Example:\n"
    "  escposctl simulate -m a776 --tcp 9001 -d receipts\n";

struct simulator {
    struct printer_options options;
    struct device device;
    struct port port;
    struct records records;
    struct console console;
    unsigned baud;
    int64_t next_read; /* when the link will have carried what was last read */
    int signals;
    bool help;
};

static int64_t clock_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * MICROSECONDS + now.tv_nsec / 1000;
}

static bool is_readable(int fd)
{
    return poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, 0) > 0;
}

static bool host_has_bytes(const struct simulator *simulator)
{
    return !simulator->port.host_finished && is_readable(simulator->port.fd);
}

static void take_bytes(struct simulator *simulator, int64_t now)
{
    uint8_t bytes[DEFAULT_BUFFER];
    size_t room = MIN(sizeof bytes, device_room(&simulator->device));
    unsigned rate = simulator->baud / BITS_PER_BYTE;

    if (rate)
        room = MIN(room, rate / READS_PER_SECOND + 1);

    size_t size = port_read(&simulator->port, bytes, room);

    if (size == 0 && simulator->port.kind == PORT_DEVICE)
        simulator->next_read = now + DEVICE_RETRY; /* its host has gone, and may come back */
    else if (rate)
        simulator->next_read = MAX(simulator->next_read, now - MICROSECONDS / READS_PER_SECOND) +
                               (int64_t)size * MICROSECONDS / rate;
    if (size == 0 || !device_is_reachable(&simulator->device) ||
        ((simulator->device.personality & PERSONALITY_EPSON_SERIAL) &&
         !port_is_at_rate(&simulator->port, simulator->baud)))
        return;
    records_received(&simulator->records, bytes, size);
    device_receive(&simulator->device, bytes, size, now);
}

static void send_replies(struct simulator *simulator)
{
    struct escpos_buffer *replies = &simulator->device.replies;

    if (replies->size) {
        size_t sent = port_write(&simulator->port, replies->data, replies->size);

        replies->size -= sent;
        memmove(replies->data, replies->data + sent, replies->size);
    }
}

/* A serial cable stays where it is when the power goes; a network connection does not. */
static bool follow_cable(struct simulator *simulator)
{
    const struct device *device = &simulator->device;
    struct port *port = &simulator->port;

    if (port->host_finished && (device->starved || !device->input.size) && !device->replies.size)
        port_hang_up(port);
    return port_plug(port, port->kind == PORT_TCP ? device_is_reachable(device)
                                                  : !device->faults[FAULT_UNPLUGGED]);
}

static void wait_for_news(struct simulator *simulator, int64_t wake, struct pollfd *watched)
{
    int64_t now = clock_now();
    bool wants_bytes = !simulator->port.host_finished && device_room(&simulator->device) > 0;
    short events = 0;

    if (wants_bytes && now >= simulator->next_read)
        events |= POLLIN;
    else if (wants_bytes)
        wake = MIN(wake, simulator->next_read);
    if (simulator->device.replies.size)
        events |= POLLOUT;
    watched[WATCH_HOST] = (struct pollfd){events ? simulator->port.fd : -1, events, 0};
    watched[WATCH_LISTENER] = (struct pollfd){port_listener(&simulator->port), POLLIN, 0};
    watched[WATCH_CONSOLE] = (struct pollfd){simulator->console.closed ? -1 : 0, POLLIN, 0};
    watched[WATCH_SIGNALS] = (struct pollfd){simulator->signals, POLLIN, 0};

    int64_t wait = MAX(wake - now, 0);
    struct timespec timeout = {wait / MICROSECONDS, wait % MICROSECONDS * 1000};

    ppoll(watched, WATCH_COUNT, wake == NEVER ? NULL : &timeout, NULL);
}

static void take_news(struct simulator *simulator, const struct pollfd *watched, bool resting)
{
    int64_t now = clock_now();
    bool bytes_wait = host_has_bytes(simulator);

    if ((watched[WATCH_HOST].events & POLLIN) && bytes_wait)
        take_bytes(simulator, now);
    else if (watched[WATCH_LISTENER].revents)
        port_accept(&simulator->port);
    else if (!bytes_wait)
        device_note_silence(&simulator->device, now);
    if (watched[WATCH_CONSOLE].revents) {
        bool can_take = (bytes_wait && (watched[WATCH_HOST].events & POLLIN ||
                                        device_room(&simulator->device) > 0)) ||
                        watched[WATCH_LISTENER].revents;

        /* The order may well be about the bytes just taken. */
        device_work(&simulator->device, now);
        console_read(&simulator->console, &simulator->device, resting && !can_take);
    }
    if (watched[WATCH_SIGNALS].revents)
        simulator->console.quit = true;
}

/* The records are flushed first, so that whoever hears a reply finds the paper in them. */
static bool serve(struct simulator *simulator)
{
    struct pollfd watched[WATCH_COUNT];

    for (;;) {
        int64_t wake = device_work(&simulator->device, clock_now());
        int64_t chatter = device_chatter(&simulator->device, clock_now());

        if (simulator->console.quit)
            printer_tear_off(simulator->device.printer);
        if (!records_flush(&simulator->records))
            return false;
        send_replies(simulator);
        if (!follow_cable(simulator))
            return false;
        console_answer(&simulator->console);
        if (simulator->console.quit)
            return true;
        wait_for_news(simulator, MIN(wake, chatter), watched);
        take_news(simulator, watched, wake == NEVER);
    }
}

static int catch_signals(void)
{
    sigset_t stopping;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGTTIN, SIG_IGN); /* in the background there are just no orders */
    sigemptyset(&stopping);
    sigaddset(&stopping, SIGINT);
    sigaddset(&stopping, SIGTERM);
    sigaddset(&stopping, SIGHUP);
    sigprocmask(SIG_BLOCK, &stopping, NULL);
    return signalfd(-1, &stopping, SFD_CLOEXEC);
}

static int simulate(struct simulator *simulator)
{
    bool served = false;

    simulator->console.closed = fcntl(STDIN_FILENO, F_GETFD) < 0;
    simulator->signals = catch_signals();
    if (port_open(&simulator->port) && records_open(&simulator->records, &simulator->device)) {
        device_start(&simulator->device);
        port_write_uri(&simulator->port, stdout);
        served = serve(simulator);
        device_free(&simulator->device);
    }
    records_close(&simulator->records);
    port_close(&simulator->port);
    close(simulator->signals);
    return served ? CLI_OK : CLI_FAILED;
}

static bool take_number(const char *name, unsigned least, unsigned most, unsigned *number)
{
    if (parse_number(optarg, least, most, number))
        return true;
    cli_usage_error("simulate", "%s is from %u to %u, not \"%s\"", name, least, most, optarg);
    return false;
}

static bool take_port(struct port *port, int option)
{
    if (port->kind != PORT_NONE) {
        cli_usage_error("simulate", "give only one of --tcp, --pty and --device");
        return false;
    }
    port->kind = option == 'Y' ? PORT_PTY : PORT_DEVICE;
    port->path = optarg;
    if (option != 'T' || port_set_address(port, optarg))
        return true;
    cli_usage_error("simulate",
                    "--tcp takes a port, or a loopback address and port such as "
                    "127.0.0.2:9100; not \"%s\"",
                    optarg);
    return false;
}

static bool take_option(struct simulator *simulator, int option, char **argv)
{
    if (option == 'T' || option == 'Y' || option == 'D')
        return take_port(&simulator->port, option);
    if (option == 'B')
        return take_number("--buffer", 2 * BUSY_MARGIN, 1 << 20, &simulator->device.buffer_size);
    if (option == 'R')
        return take_number("--baud", 0, 100000000, &simulator->baud);
    if (option == 'S')
        return take_number("--speed", 0, 100000, &simulator->device.mm_per_second);
    if (option >= PERSONALITY_FLAG)
        simulator->device.personality |= (unsigned)option / PERSONALITY_FLAG;
    else if (option == 'X')
        simulator->device.xon_xoff = true;
    else if (option == 'd')
        simulator->records.folder = optarg;
    else if (option == 'N')
        simulator->records.no_pictures = true;
    else if (option == 'L')
        simulator->records.detailed = true;
    else if (option == 'q')
        simulator->records.quiet = true;
    else if (option == 'h')
        simulator->help = true;
    else
        return printer_option(&simulator->options, option, argv);
    return true;
}

static void settle_personality(struct simulator *simulator)
{
    struct device *device = &simulator->device;

    if (device->personality & PERSONALITY_EPSON_SERIAL) {
        device->xon_xoff = true;
        simulator->baud = simulator->baud ? simulator->baud : EPSON_BAUD;
    }
    if ((device->personality & PERSONALITY_SLOW) &&
        (!device->mm_per_second || device->mm_per_second > SLOW_SPEED))
        device->mm_per_second = SLOW_SPEED;
}

int simulate_main(int argc, char **argv)
{
    static const struct option options[] = {
        PRINTER_LONG_OPTIONS,
        {"tcp", required_argument, NULL, 'T'},
        {"pty", required_argument, NULL, 'Y'},
        {"device", required_argument, NULL, 'D'},
        {"buffer", required_argument, NULL, 'B'},
        {"baud", required_argument, NULL, 'R'},
        {"speed", required_argument, NULL, 'S'},
        {"xonxoff", no_argument, NULL, 'X'},
        {"folder", required_argument, NULL, 'd'},
        {"no-pictures", no_argument, NULL, 'N'},
        {"record", no_argument, NULL, 'L'},
        {"quiet", no_argument, NULL, 'q'},
        {"epson-serial", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_EPSON_SERIAL},
        {"clone", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_CLONE},
        {"mute", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_MUTE},
        {"chatty", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_CHATTY},
        {"slow", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_SLOW},
        {"no-gs-r", no_argument, NULL, PERSONALITY_FLAG * PERSONALITY_NO_GS_R},
        {0},
    };
    struct simulator simulator = {
        .device = {.buffer_size = DEFAULT_BUFFER, .mm_per_second = DEFAULT_SPEED},
        .records = {.folder = "."},
    };
    int option;

    while ((option = getopt_long(argc, argv, PRINTER_SHORT_OPTIONS "d:q", options, NULL)) != -1)
        if (!take_option(&simulator, option, argv))
            return CLI_USAGE;
    if (simulator.help) {
        fputs(help, stdout);
        return CLI_OK;
    }
    if (optind < argc || simulator.port.kind == PORT_NONE)
        return cli_usage_error(argv[0], "give one of --tcp, --pty and --device, and no file");
    if (!printer_options_resolve(&simulator.options, argv[0], &simulator.device.setup))
        return CLI_USAGE;
    settle_personality(&simulator);
    return simulate(&simulator);
}
