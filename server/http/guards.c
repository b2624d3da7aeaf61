#include "server/http/guards.h"

#include "server/network.h"

static bool contains(GPtrArray *texts, const char *text)
{
    return g_ptr_array_find_with_equal_func(texts, text, g_str_equal, NULL);
}

/* The Host header's name, without its port, brackets or final dot. */
static char *host_name(const char *host)
{
    bool bracketed = *host == '[';
    size_t length = strcspn(host + bracketed, bracketed ? "]" : ":");

    if (length && host[bracketed + length - 1] == '.')
        length--;
    return g_ascii_strdown(host + bracketed, (gssize)length);
}

/* In DNS rebinding a stranger's name comes to mean this computer. An address cannot. */
static bool is_own_name(const struct flags *flags, const char *name)
{
    g_autofree char *computer = g_ascii_strdown(g_get_host_name(), -1);
    g_autofree char *local = g_strdup_printf("%.*s.local", (int)strcspn(computer, "."), computer);
    struct address address;

    return address_parse(name, false, &address) || strcmp(name, "localhost") == 0 ||
           strcmp(name, computer) == 0 || strcmp(name, local) == 0 || contains(flags->hosts, name);
}

static bool is_allowed_origin(const struct flags *flags, const char *origin)
{
    return contains(flags->origins, origin) || contains(flags->origins, "*");
}

static bool is_own_origin(const struct flags *flags, const char *origin, const char *host)
{
    g_autofree char *own = g_strconcat(flags->certificate ? "https://" : "http://", host, NULL);

    return host && g_ascii_strcasecmp(origin, own) == 0;
}

char *guards_check(const struct request *request)
{
    const struct flags *flags = &request->server->flags;
    const char *host = request_header(request, MHD_HTTP_HEADER_HOST);
    const char *origin = request_header(request, "Origin");
    g_autofree char *name = host ? host_name(host) : NULL;

    if (name && !is_own_name(flags, name))
        return g_strdup_printf("The server does not know the name %.200s as its own; "
                               "--allow-host %.200s would allow it.",
                               name, name);
    if (origin && !is_allowed_origin(flags, origin) && !is_own_origin(flags, origin, host))
        return g_strdup_printf(
            "Pages from %.200s may not use the printer; --allow-origin %.200s would allow them.",
            origin, origin);
    return NULL;
}

void guards_add_headers(const struct request *request, bool is_preflight,
                        struct MHD_Response *response)
{
    const char *origin = request_header(request, "Origin");
    const char *asked = request_header(request, "Access-Control-Request-Headers");

    MHD_add_response_header(response, MHD_HTTP_HEADER_VARY, "Origin");
    if (!origin || !is_allowed_origin(&request->server->flags, origin))
        return;
    MHD_add_response_header(response, "Access-Control-Allow-Origin", origin);
    if (!is_preflight)
        return;
    MHD_add_response_header(response, "Access-Control-Allow-Methods", "GET, POST, OPTIONS");
    MHD_add_response_header(response, "Access-Control-Allow-Headers",
                            asked ? asked : "Content-Type, If-Modified-Since, SOAPAction");
    MHD_add_response_header(response, "Access-Control-Allow-Private-Network", "true");
    MHD_add_response_header(response, "Access-Control-Max-Age", "600");
}
