#include "server/flags.h"

#include "config.h"

#include <getopt.h>
#include <stdint.h>
#include <stdio.h>

#include "server/limits.h"
#include "server/log.h"
#include "server/network.h"

static const char help[] =
    "Usage: escpos-server --queue QUEUE [--raw PORT] [--http PORT] [--pty PATH] [OPTION]...\n"
    "Makes a CUPS queue of this driver a network receipt printer.\n"
    "\n"
    "  -d, --queue QUEUE         the queue that gets the jobs\n"
    "  --raw PORT                take ESC/POS on a TCP port; tills expect 9100\n"
    "  --http PORT               serve ePOS-Print, /print, /status and a status page\n"
    "  --pty PATH                take ESC/POS on a serial device made at PATH\n"
    "  --tls-cert FILE           make the HTTP port HTTPS, with this PEM certificate\n"
    "  --tls-key FILE            and this PEM key\n"
    "\nThese four can be repeated:\n"
    "  --listen ADDRESS          listen there, not on loopback; 0.0.0.0 and :: are all\n"
    "  --allow-from NETWORK      serve only these clients, as in 192.168.1.0/24\n"
    "  --allow-origin ORIGIN     let that site's pages print, as in https://pos.example.com\n"
    "  --allow-host NAME         answer HTTP requests made to this name too\n"
    "\n"
    "  --accept-unconfirmed      tell tills \"printed\" even if the printer cannot confirm\n"
    "  --max-jobs NUMBER         refuse jobs while so many are waiting (default 1024)\n"
    "  --client-timeout SECONDS  how long a client may stall (default 10)\n"
    "  --spool FOLDER            where raw jobs are kept until CUPS has them\n"
    "\nExample:\n"
    "  escpos-server --queue till --raw 9100 --http 8080\n";

static const struct option long_flags[] = {
    {"queue", required_argument, NULL, 'd'},
    {"raw", required_argument, NULL, 'r'},
    {"http", required_argument, NULL, 'w'},
    {"pty", required_argument, NULL, 'p'},
    {"tls-cert", required_argument, NULL, 'c'},
    {"tls-key", required_argument, NULL, 'k'},
    {"listen", required_argument, NULL, 'l'},
    {"allow-from", required_argument, NULL, 'f'},
    {"allow-origin", required_argument, NULL, 'o'},
    {"allow-host", required_argument, NULL, 'n'},
    {"accept-unconfirmed", no_argument, NULL, 'u'},
    {"max-jobs", required_argument, NULL, 'j'},
    {"client-timeout", required_argument, NULL, 't'},
    {"spool", required_argument, NULL, 's'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},
    {0},
};

static bool take_number(const char *flag, int least, int most, int *number)
{
    gint64 value;

    if (!g_ascii_string_to_signed(optarg, 10, least, most, &value, NULL))
        return LOG_FAILURE("%s takes a whole number from %d to %d, not \"%s\"", flag, least, most,
                           optarg);
    *number = (int)value;
    return true;
}

static bool take_address(GArray *addresses, bool is_network)
{
    struct address address;

    if (!address_parse(optarg, is_network, &address))
        return LOG_FAILURE("%s, not \"%s\"",
                           is_network ? "--allow-from takes a network such as 192.168.1.0/24"
                                      : "--listen takes an address such as 192.168.1.5 or ::",
                           optarg);
    g_array_append_val(addresses, address);
    return true;
}

/* Browsers send an origin in lower case, with no final slash and no default port. */
static bool take_origin(GPtrArray *origins)
{
    g_autofree char *origin = g_ascii_strdown(optarg, -1);

    if (!g_regex_match_simple("^(\\*|null|[a-z][a-z0-9+.-]*://[][a-z0-9._:-]+/?)$", origin, 0, 0))
        return LOG_FAILURE("--allow-origin takes a scheme, a host and perhaps a port, such as "
                           "https://pos.example.com:8069, not \"%s\"",
                           optarg);
    if (g_str_has_suffix(origin, "/"))
        *strrchr(origin, '/') = '\0';
    if ((g_str_has_prefix(origin, "http:") && g_str_has_suffix(origin, ":80")) ||
        (g_str_has_prefix(origin, "https:") && g_str_has_suffix(origin, ":443")))
        *strrchr(origin, ':') = '\0';
    if (!strstr(origin, "://"))
        log_line("warning: with --allow-origin %s, any web page can print and open the drawer",
                 origin);
    g_ptr_array_add(origins, g_steal_pointer(&origin));
    return true;
}

static bool take_host(GPtrArray *hosts)
{
    if (!g_regex_match_simple("^[A-Za-z0-9._-]+$", optarg, 0, 0))
        return LOG_FAILURE("--allow-host takes a name with no scheme or port, not \"%s\"", optarg);
    g_ptr_array_add(hosts, g_ascii_strdown(optarg, -1));
    return true;
}

static bool take_text(const char **text)
{
    *text = optarg;
    return true;
}

static bool take_flag(struct flags *flags, int flag, const char *as_typed)
{
    switch (flag) {
    case 'd':
        return take_text(&flags->queue);
    case 'r':
        return take_number("--raw", 0, UINT16_MAX, &flags->raw_port);
    case 'w':
        return take_number("--http", 0, UINT16_MAX, &flags->http_port);
    case 'p':
        return take_text(&flags->pty);
    case 'c':
        return take_text(&flags->certificate);
    case 'k':
        return take_text(&flags->key);
    case 'l':
        return take_address(flags->listen, false);
    case 'f':
        return take_address(flags->networks, true);
    case 'o':
        return take_origin(flags->origins);
    case 'n':
        return take_host(flags->hosts);
    case 'u':
        flags->accept_unconfirmed = true;
        return true;
    case 'j':
        return take_number("--max-jobs", 1, 100000, &flags->max_jobs);
    case 't':
        return take_number("--client-timeout", 1, 3600, &flags->client_timeout);
    case 's':
        return take_text(&flags->spool);
    case ':':
        return LOG_FAILURE("%s needs a value", as_typed);
    default:
        return LOG_FAILURE("there is no option %s", as_typed);
    }
}

static bool make_sense(const struct flags *flags)
{
    if (!flags->queue)
        return LOG_FAILURE("say with --queue which queue gets the jobs");
    if (flags->raw_port == NO_PORT && flags->http_port == NO_PORT && !flags->pty)
        return LOG_FAILURE("give at least one of --raw, --http and --pty");
    if (!flags->certificate != !flags->key)
        return LOG_FAILURE("--tls-cert and --tls-key go together");
    if (flags->certificate && flags->http_port == NO_PORT)
        return LOG_FAILURE("--tls-cert needs --http");
    return true;
}

enum flags_result flags_read(struct flags *flags, int argc, char **argv)
{
    bool right = true;

    *flags = (struct flags){
        .raw_port = NO_PORT,
        .http_port = NO_PORT,
        .listen = g_array_new(false, false, sizeof(struct address)),
        .networks = g_array_new(false, false, sizeof(struct address)),
        .origins = g_ptr_array_new_with_free_func(g_free),
        .hosts = g_ptr_array_new_with_free_func(g_free),
        .max_jobs = DEFAULT_MAX_JOBS,
        .client_timeout = DEFAULT_CLIENT_TIMEOUT,
    };
    for (int flag; right && (flag = getopt_long(argc, argv, ":d:h", long_flags, NULL)) != -1;) {
        if (flag == 'h' || flag == 'v') {
            fputs(flag == 'h' ? help : "escpos-server (" PACKAGE_NAME ") " PACKAGE_VERSION "\n",
                  stdout);
            return FLAGS_ANSWERED;
        }
        right = take_flag(flags, flag, argv[optind - 1]);
    }
    if (right && optind < argc)
        right = LOG_FAILURE("\"%s\" is one argument too many", argv[optind]);
    if (right && make_sense(flags))
        return FLAGS_READ;
    fputs("Try 'escpos-server --help'.\n", stderr);
    return FLAGS_WRONG;
}

void flags_free(struct flags *flags)
{
    g_array_unref(flags->listen);
    g_array_unref(flags->networks);
    g_ptr_array_unref(flags->origins);
    g_ptr_array_unref(flags->hosts);
}
