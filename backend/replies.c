#include "backend/replies.h"

#include "backend/channels.h"

static void count_for_probe(struct probe *probe, uint8_t byte)
{
    enum escpos_reply kind = escpos_read_reply(&probe->reader, byte);

    if (kind == ESCPOS_REPLY_REALTIME) {
        probe->status_varies |= probe->counts[kind] && byte != probe->status;
        probe->status = byte;
        probe->heard_status = true;
    }
    probe->counts[kind]++;
    probe->flow_bytes += kind == ESCPOS_REPLY_FLOW;
    probe->heard = true;
}

/* The byte may be part of a cheque's code line, and must reach no message. */
static void pass_to_filter(struct session *session, uint8_t byte)
{
    struct relay *relay = &session->relay;

    channel_reply(byte);
    relay->count++;
    relay->last_at = session->now;
    relay->active = relay->shape.terminated ? relay->count == 1 || byte != relay->shape.last_byte
                                            : relay->count != relay->shape.length;
}

static bool is_flow_control(const struct session *session, uint8_t byte)
{
    return session->uri.transport == URI_SERIAL &&
           (session->uri.serial.flow == URI_FLOW_SOFT || !session->link.binary_reply) &&
           escpos_read_reply(&(struct escpos_reply_reader){0}, byte) == ESCPOS_REPLY_FLOW;
}

static void note_stray(struct session *session, uint8_t byte, enum escpos_reply kind)
{
    struct strays *strays = &session->strays;

    if (session->input.opaque && session->progress.started) {
        channel_reply(byte);
    } else if (kind == ESCPOS_REPLY_REALTIME) {
        strays->statuses++;
    } else if (kind == ESCPOS_REPLY_IN_ORDER && session->can->confirmation != CONFIRM_BY_RESPONSE) {
        strays->confirmations++;
        strays->expected = true;
    }
}

/* The bytes of a long reply can look like anything, so the monitor must not see them. */
static void take_byte(struct session *session, uint8_t byte)
{
    const struct relay *relay = &session->relay;
    bool is_long = relay->active && relay->shape.length != 1;
    enum escpos_reply kind;

    if (session->probe.active) {
        count_for_probe(&session->probe, byte);
    } else if (is_long && (relay->count || !relay->shape.moves_cheque)) {
        if (!is_flow_control(session, byte))
            pass_to_filter(session, byte);
    } else if (monitor_take(&session->monitor, byte, session->now, &kind)) {
        if (relay->active && (!relay->shape.moves_cheque || kind != ESCPOS_REPLY_REALTIME))
            pass_to_filter(session, byte);
        else
            note_stray(session, byte, kind);
    }
}

void replies_take(struct session *session, const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        take_byte(session, data[i]);
}
