#include "server/http/routes.h"

#include "server/http/epos_service.h"
#include "server/http/guards.h"
#include "server/http/json_service.h"
#include "server/http/page.h"
#include "server/limits.h"
#include "server/log.h"

#define GET MHD_HTTP_METHOD_GET
#define POST MHD_HTTP_METHOD_POST

static void refuse_in_words(struct request *request, unsigned status, const char *reason)
{
    fprintf(request_reply(request, status, TYPE_TEXT), "%s\n", reason);
}

static const struct route routes[] = {
    {EPOS_PATH, POST, MAX_XML_MIB, epos_service_handle, epos_service_refuse},
    {"/print", POST, MAX_JOB_MIB, json_service_print, json_service_refuse},
    {"/status", GET, 0, json_service_status, json_service_refuse},
    {"/", GET, 0, page_show, refuse_in_words},
    {TEST_PRINT_PATH, POST, 0, page_test_print, refuse_in_words},
    {.refuse = refuse_in_words},
};

const struct route *route_for(const char *path)
{
    const struct route *route = routes;

    while (route->path && strcmp(route->path, path) != 0)
        route++;
    return route;
}

void route_refuse(const struct route *route, struct request *request, unsigned status,
                  const char *reason)
{
    log_line("refused a request from %s: %s", request->client, reason);
    route->refuse(request, status, reason);
}

void route_refuse_size(const struct route *route, struct request *request)
{
    g_autofree char *reason = g_strdup_printf("The body is larger than the %u MiB that %s takes.",
                                              route->max_body_mib, route->path);

    route_refuse(route, request, MHD_HTTP_CONTENT_TOO_LARGE, reason);
}

static bool takes_method(const struct route *route, const char *method)
{
    return strcmp(route->method, strcmp(method, MHD_HTTP_METHOD_HEAD) == 0 ? GET : method) == 0;
}

bool route_admit(const struct route *route, struct request *request, const char *method)
{
    const char *length = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    g_autofree char *forbidden = guards_check(request);

    if (forbidden) {
        route_refuse(route, request, MHD_HTTP_FORBIDDEN, forbidden);
    } else if (!route->path) {
        route->refuse(request, MHD_HTTP_NOT_FOUND, "There is no such page.");
    } else if (strcmp(method, MHD_HTTP_METHOD_OPTIONS) == 0) {
        request_reply(request, MHD_HTTP_NO_CONTENT, NULL);
    } else if (!takes_method(route, method)) {
        route->refuse(request, MHD_HTTP_METHOD_NOT_ALLOWED, "The method is not allowed here.");
        request->header_name = MHD_HTTP_HEADER_ALLOW;
        request->header_value = route->method;
    } else if (length && g_ascii_strtoull(length, NULL, 10) > (guint64)route->max_body_mib * MIB) {
        route_refuse_size(route, request);
    }
    return request->status == 0;
}
