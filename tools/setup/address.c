#include "tools/setup/address.h"

#include <glib.h>
#include <stdio.h>

/* What follows the host in a socket:// URI is for CUPS's own backend. */
static char *from_host(const char *text)
{
    g_autofree char *host = g_strndup(text, strcspn(text, "/?"));
    bool is_bare_ipv6 = *host != '[' && strchr(host, ':') != strrchr(host, ':');

    return g_strdup_printf(is_bare_ipv6 ? "escpos://tcp/[%s]" : "escpos://tcp/%s", host);
}

static char *from_path(const char *text)
{
    g_autofree char *path = g_strndup(text, strcspn(text, "?"));
    char encoded[URI_SIZE] = "";

    uri_append_encoded(encoded, path);
    return g_strconcat("escpos://serial", encoded, text + strlen(path), NULL);
}

static char *convert(const char *text)
{
    if (g_str_has_prefix(text, "socket://"))
        return from_host(text + strlen("socket://"));
    if (g_str_has_prefix(text, "serial:/"))
        return from_path(text + strlen("serial:"));
    if (*text == '/')
        return from_path(text);
    return strpbrk(text, "/?") ? g_strdup(text) : from_host(text);
}

bool address_to_uri(const char *text, char uri[URI_SIZE])
{
    g_autofree char *converted = convert(text);

    return g_strlcpy(uri, converted, URI_SIZE) < URI_SIZE;
}

bool address_lacks_port(const char *uri)
{
    char error[URI_ERROR_SIZE];
    struct uri parsed;

    return uri_parse(uri, 0, &parsed, error) && parsed.transport == URI_TCP && !parsed.tcp.port;
}

void address_with_port(const char *uri, unsigned port, char with_port[URI_SIZE])
{
    int address_length = (int)strcspn(uri, "?");

    snprintf(with_port, URI_SIZE, "%.*s:%u%s", address_length, uri, port, uri + address_length);
}
