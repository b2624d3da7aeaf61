#include "server/raw/client.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/clock.h"
#include "server/limits.h"
#include "server/log.h"
#include "server/raw/browser.h"

enum {
    SILENCE_MS = 500,
    BETWEEN_JOBS_MS = 50,
    BLOCK_SIZE = 64 << 10,
    BLOCKS_PER_TURN = 16,
    MAX_QUERIES = 256,
    MAX_UNREAD_ANSWERS = 64 << 10,
    SLOWEST_BYTES_PER_SECOND = 100, /* less than 1200 baud */
};

static struct splitter *new_splitter(struct server *server)
{
    struct till_dialect dialect = queue_setup_dialect(&server->queue);

    return splitter_new(&dialect);
}

void raw_client_open(struct raw_client *client, struct server *server, int fd, bool is_socket,
                     const char *name)
{
    *client = (struct raw_client){
        server,
        fd,
        is_socket,
        g_strdup(name),
        .opening = is_socket ? g_byte_array_new() : NULL,
        .splitter = new_splitter(server),
        .heard_at = clock_ms(),
    };
    client->answers = (struct answers){server, .client = client->name};
}

/* `bytes` may be NULL. */
static void submit(struct raw_client *client, GBytes *bytes)
{
    g_autofree char *title = bytes ? g_strconcat("Raw job from ", client->name, NULL) : NULL;

    if (!bytes)
        return;
    answers_add_job(&client->answers, spooler_add(client->server->spooler, title, bytes,
                                                  splitter_is_native(client->splitter)));
    client->job_began_at = client->job_grew_at = clock_ms();
}

static bool has_room(const struct raw_client *client)
{
    const struct server *server = client->server;

    return server->stopping || (client->answers.queries < MAX_QUERIES &&
                                spooler_has_room(server->spooler, server->flags.max_jobs));
}

/* A client that is blocked is not read, as by a printer whose buffer is full. One that has sent no
 * job may still ask why. */
static bool split(struct raw_client *client)
{
    struct till_query query;
    GBytes *job;

    for (;;) {
        enum splitter_event event = splitter_next(client->splitter, &job, &query);

        submit(client, job);
        if (event == SPLITTER_QUERY && query.kind != TILL_ASKS_UNKNOWN)
            answers_add_query(&client->answers, &query);
        if (event == SPLITTER_TOO_LARGE)
            return LOG_FAILURE("refused a job from %s: a job may have %d MiB, and one command 8",
                               client->name, MAX_JOB_MIB);
        client->blocked = (job || client->answers.queries >= MAX_QUERIES) && !has_room(client);
        if (client->blocked || event == SPLITTER_NEEDS_MORE)
            return true;
    }
}

static void feed(struct raw_client *client, const uint8_t *bytes, size_t size)
{
    if (!splitter_held(client->splitter)) {
        struct till_dialect dialect = queue_setup_dialect(&client->server->queue);

        splitter_set_dialect(client->splitter, &dialect);
    }
    splitter_feed(client->splitter, bytes, size);
}

static void accept_opening(struct raw_client *client)
{
    g_autoptr(GByteArray) opening = g_steal_pointer(&client->opening);

    if (opening && opening->len)
        feed(client, opening->data, opening->len);
}

static bool take_opening(struct raw_client *client, const uint8_t *bytes, size_t size)
{
    GByteArray *opening = g_byte_array_append(client->opening, bytes, size);
    enum browser_verdict verdict = browser_check(opening->data, opening->len);

    if (verdict == BROWSER_NO)
        accept_opening(client);
    return verdict != BROWSER_YES ||
           LOG_FAILURE("dropped a connection from %s to the raw port: it began like HTTP or TLS",
                       client->name);
}

static size_t held(const struct raw_client *client)
{
    return client->opening ? client->opening->len : splitter_held(client->splitter);
}

/* Queries are not held, so a till that keeps asking still counts as silent. */
static bool take_block(struct raw_client *client, const uint8_t *block, size_t size)
{
    size_t before = held(client);

    client->has_input = true;
    client->heard_at = clock_ms();
    if (before == 0)
        client->job_began_at = client->heard_at;
    if (!client->opening)
        feed(client, block, size);
    else if (!take_opening(client, block, size))
        return false;
    if (!split(client))
        return false;
    if (held(client) != before)
        client->job_grew_at = client->heard_at;
    return true;
}

static bool read_input(struct raw_client *client)
{
    uint8_t block[BLOCK_SIZE];

    client->has_input = false;
    if (client->blocked) {
        client->job_began_at = client->job_grew_at = client->heard_at = clock_ms();
        if (has_room(client) && !split(client))
            return false;
    }
    for (int i = 0; i < BLOCKS_PER_TURN && !client->blocked && !client->at_end; i++) {
        ssize_t size = read(client->fd, block, sizeof block);

        if (size < 0 && (errno == EAGAIN || errno == EINTR))
            break;
        client->at_end = size <= 0;
        if (size > 0 && !take_block(client, block, size))
            return false;
    }
    return true;
}

static void finish_job(struct raw_client *client)
{
    accept_opening(client);
    do
        split(client);
    while (client->blocked);
    submit(client, splitter_finish(client->splitter));
}

void raw_client_pause(struct raw_client *client)
{
    submit(client, splitter_pause(client->splitter));
}

/* A line that is unfinished waits for its end as on a printer, but not for ever. */
static bool mind_clock(struct raw_client *client)
{
    gint64 now = clock_ms(), patience = 1000L * client->server->flags.client_timeout;
    gint64 allowed = patience + (gint64)held(client) * 1000 / SLOWEST_BYTES_PER_SECOND;
    bool stalled = now - client->job_grew_at >= patience;

    if (held(client) == 0 || client->blocked)
        return true;
    if (now - client->job_grew_at >= SILENCE_MS || now - client->job_began_at >= allowed)
        raw_client_pause(client);
    if (held(client) == 0 || (!stalled && now - client->job_began_at < allowed))
        return true;

    bool in_command = splitter_in_command(client->splitter);

    finish_job(client);
    return !in_command ||
           LOG_FAILURE("%s stalled within a command; what was whole is printed", client->name);
}

/* A client that reads no answers loses them, and its jobs print all the same. */
static void write_answers(struct raw_client *client)
{
    struct escpos_buffer *out = &client->answers.out;

    answers_update(&client->answers);

    ssize_t sent = out->size ? write(client->fd, out->data, out->size) : 0;

    if ((sent < 0 && errno != EAGAIN) || out->size > MAX_UNREAD_ANSWERS || out->failed) {
        escpos_buffer_free(out);
    } else if (sent > 0) {
        out->size -= sent;
        memmove(out->data, out->data + sent, out->size);
    }
    /* An Epson would stay silent; the end of the stream spares the till its timeout. */
    if (client->answers.refused && client->is_socket)
        shutdown(client->fd, SHUT_WR);
    client->answers.refused = false;
}

enum client_state raw_client_serve(struct raw_client *client)
{
    if (!read_input(client) || !mind_clock(client)) {
        raw_client_drop_job(client);
        return CLIENT_REFUSED;
    }
    if (client->at_end && client->is_socket)
        finish_job(client);
    write_answers(client);
    return client->at_end && !(client->is_socket && client->answers.queries) ? CLIENT_FINISHED
                                                                             : CLIENT_OPEN;
}

void raw_client_drop_job(struct raw_client *client)
{
    if (client->opening)
        g_byte_array_unref(client->opening);
    client->opening = NULL;
    splitter_free(client->splitter);
    client->splitter = new_splitter(client->server);
    client->blocked = false;
}

void raw_client_close(struct raw_client *client)
{
    finish_job(client);
    answers_clear(&client->answers);
    splitter_free(client->splitter);
    g_free(client->name);
}

struct pollfd raw_client_poll(const struct raw_client *client)
{
    short events =
        (client->blocked || client->at_end ? 0 : POLLIN) | (client->answers.out.size ? POLLOUT : 0);

    return (struct pollfd){events ? client->fd : -1, .events = events};
}

bool raw_client_needs_clock(const struct raw_client *client)
{
    return held(client) || client->blocked || client->answers.report_mask;
}

bool raw_client_is_sending(const struct raw_client *client)
{
    return !client->at_end &&
           (client->blocked || splitter_in_job(client->splitter) ||
            (!client->answers.queries && clock_ms() - client->job_grew_at < BETWEEN_JOBS_MS));
}
