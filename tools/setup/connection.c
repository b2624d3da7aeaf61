#include "tools/setup/connection.h"

#include <glib.h>
#include <stdio.h>

#include "backend/discover.h"
#include "tools/setup/address.h"

unsigned connection_port_at(const struct escpos_model *model, size_t index)
{
    unsigned first = (model ? model : escpos_default_model())->tcp_port;

    for (size_t i = 0; index == 1 && (model = escpos_model_at(i)); i++)
        if (model->tcp_port != first)
            return model->tcp_port;
    return index == 0 ? first : 0;
}

static enum link_result open_uri(struct link *link, const char *text,
                                 const struct escpos_model *model, struct uri *uri)
{
    *link = (struct link){0};
    return uri_parse(text, connection_port_at(model, 0), uri, link->error)
               ? link_open(link, uri, NULL)
               : LINK_REFUSED;
}

bool connection_find_port(char uri[URI_SIZE], const struct escpos_model *model)
{
    char tried[URI_SIZE];
    struct uri parsed;
    struct link link;
    unsigned port;

    for (size_t i = 0; (port = connection_port_at(model, i)); i++) {
        address_with_port(uri, port, tried);
        if (open_uri(&link, tried, model, &parsed) == LINK_OK) {
            link_close(&link);
            g_strlcpy(uri, tried, URI_SIZE);
            return true;
        }
    }
    return false;
}

/* Some cables bring the printer's ready signal to CTS. Without either, XON/XOFF is what is left. */
static void choose_flow_without_dsr(char uri[URI_SIZE])
{
    struct uri parsed;
    struct link link;

    uri_set_parameter(uri, "flow", "hard");

    bool has_cts = open_uri(&link, uri, NULL, &parsed) == LINK_OK && !link_paused(&link);

    link_close(&link);
    if (!has_cts)
        uri_set_parameter(uri, "flow", "soft");
    printf("The cable has no DSR wire, so the queue uses %s.\n",
           has_cts ? "RTS/CTS" : "XON/XOFF. Set the printer to that too");
}

static void take_baud(char uri[URI_SIZE], const struct link *link)
{
    char baud[sizeof "4294967295"];

    snprintf(baud, sizeof baud, "%u", link->memory.baud);
    if (link->memory.baud != link->memory.uri_baud)
        uri_set_parameter(uri, "baud", baud);
    printf("The printer answers at %s baud.\n", baud);
}

bool connection_try(char uri[URI_SIZE], const struct escpos_model *model)
{
    const struct escpos_model *asked_as = model ? model : escpos_default_model();
    struct uri parsed;
    struct link link;
    enum link_result result = open_uri(&link, uri, model, &parsed);

    if (result != LINK_OK || parsed.transport != URI_SERIAL || link.write_only) {
        link_close(&link);
        return result != LINK_ABSENT;
    }

    bool answers = discover_baud(&link, asked_as);
    bool lacks_dsr = answers && parsed.serial.flow == URI_FLOW_DTRDSR &&
                     discover_is_online(&link, asked_as) && link_paused(&link) &&
                     !link.line_is_high;

    if (answers)
        take_baud(uri, &link);
    else
        puts("The printer answers at no baud rate. Jobs will wait until it does: check its power "
             "and cable. If it cannot answer, give baud= and status=off in the URI.");
    link_close(&link);
    if (lacks_dsr)
        choose_flow_without_dsr(uri);
    return answers;
}
