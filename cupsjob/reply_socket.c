#include "cupsjob/reply_socket.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { SOCKET_TYPE = SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK };

struct packet {
    char secret[REPLY_SOCKET_WORD_LENGTH];
    unsigned topic;
    struct reply reply;
};

/* An address that begins with a zero byte is in no file system. */
static struct sockaddr_un address_of(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "escposctl-cheque-%s", name);
    return address;
}

static bool make_word(char word[REPLY_SOCKET_WORD_LENGTH + 1])
{
    uint8_t bytes[REPLY_SOCKET_WORD_LENGTH / 2];

    if (getentropy(bytes, sizeof bytes) != 0)
        return false;
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(word + 2 * i, sizeof "ff", "%02x", bytes[i]);
    return true;
}

bool reply_socket_open(struct reply_socket *reply_socket)
{
    *reply_socket = (struct reply_socket){0};
    if (!make_word(reply_socket->name) || !make_word(reply_socket->secret))
        return false;

    struct sockaddr_un address = address_of(reply_socket->name);

    reply_socket->listener = socket(AF_UNIX, SOCKET_TYPE, 0);
    return reply_socket->listener >= 0 &&
           bind(reply_socket->listener, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(reply_socket->listener, REPLY_SOCKET_CALLERS) == 0;
}

/* False once the caller has hung up, or has shown that it is not the job. */
static bool take_packets(struct reply_socket *reply_socket, int caller)
{
    struct packet packet;
    ssize_t size;

    while ((size = recv(caller, &packet, sizeof packet, MSG_DONTWAIT)) == sizeof packet) {
        if (memcmp(packet.secret, reply_socket->secret, sizeof packet.secret) != 0 ||
            packet.topic >= REPLY_SOCKET_TOPICS || packet.reply.size > sizeof packet.reply.bytes)
            return false;
        reply_socket->replies[packet.topic] = packet.reply;
    }
    return size < 0 && errno == EAGAIN;
}

void reply_socket_collect(struct reply_socket *reply_socket)
{
    size_t kept = 0;

    for (int caller; reply_socket->caller_count < REPLY_SOCKET_CALLERS &&
                     (caller = accept4(reply_socket->listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;)
        reply_socket->callers[reply_socket->caller_count++] = caller;
    for (size_t i = 0; i < reply_socket->caller_count; i++) {
        if (take_packets(reply_socket, reply_socket->callers[i]))
            reply_socket->callers[kept++] = reply_socket->callers[i];
        else
            close(reply_socket->callers[i]);
    }
    reply_socket->caller_count = kept;
}

void reply_socket_close(struct reply_socket *reply_socket)
{
    reply_socket_collect(reply_socket);
    while (reply_socket->caller_count > 0)
        close(reply_socket->callers[--reply_socket->caller_count]);
    close(reply_socket->listener);
}

bool reply_socket_is_word(const char *text)
{
    return strspn(text, "0123456789abcdef") == REPLY_SOCKET_WORD_LENGTH &&
           !text[REPLY_SOCKET_WORD_LENGTH];
}

int reply_socket_connect(const char *name, uid_t owner)
{
    struct sockaddr_un address = address_of(name);
    struct ucred peer;
    socklen_t size = sizeof peer;
    int link = socket(AF_UNIX, SOCKET_TYPE, 0);

    if (link < 0)
        return -1;
    if (connect(link, (struct sockaddr *)&address, sizeof address) == 0 &&
        getsockopt(link, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == owner)
        return link;
    close(link);
    return -1;
}

bool reply_socket_send(int connection, const char *secret, unsigned topic,
                       const struct reply *reply)
{
    struct packet packet;

    memset(&packet, 0, sizeof packet);
    memcpy(packet.secret, secret, sizeof packet.secret);
    packet.topic = topic;
    packet.reply = *reply;
    return send(connection, &packet, sizeof packet, MSG_NOSIGNAL) == sizeof packet;
}
