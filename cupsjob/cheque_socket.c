#include "cupsjob/cheque_socket.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { SOCKET_TYPE = SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, BACKLOG = 16 };

struct letter {
    char secret[CHEQUE_SOCKET_WORD_LENGTH];
    struct reply reply;
};

/* An address that begins with a zero byte is in no file system. */
static struct sockaddr_un address_of(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "escposctl-cheque-%s", name);
    return address;
}

static bool make_word(char word[CHEQUE_SOCKET_WORD_LENGTH + 1])
{
    uint8_t bytes[CHEQUE_SOCKET_WORD_LENGTH / 2];

    if (getentropy(bytes, sizeof bytes) != 0)
        return false;
    for (size_t i = 0; i < sizeof bytes; i++)
        snprintf(word + 2 * i, sizeof "ff", "%02x", bytes[i]);
    return true;
}

bool cheque_socket_open(struct cheque_socket *cheque_socket)
{
    if (!make_word(cheque_socket->name) || !make_word(cheque_socket->secret))
        return false;

    struct sockaddr_un address = address_of(cheque_socket->name);

    cheque_socket->socket = socket(AF_UNIX, SOCKET_TYPE, 0);
    return cheque_socket->socket >= 0 &&
           bind(cheque_socket->socket, (struct sockaddr *)&address, sizeof address) == 0 &&
           listen(cheque_socket->socket, BACKLOG) == 0;
}

/* A job that was tried again has called more than once. */
bool cheque_socket_collect(struct cheque_socket *cheque_socket, struct reply *reply)
{
    struct letter letter;
    bool found = false;

    for (int caller; !found && (caller = accept(cheque_socket->socket, NULL, NULL)) >= 0;) {
        found = recv(caller, &letter, sizeof letter, MSG_DONTWAIT) == sizeof letter &&
                memcmp(letter.secret, cheque_socket->secret, sizeof letter.secret) == 0;
        close(caller);
    }
    close(cheque_socket->socket);
    if (found)
        *reply = letter.reply;
    return found;
}

bool cheque_socket_is_word(const char *text)
{
    return strspn(text, "0123456789abcdef") == CHEQUE_SOCKET_WORD_LENGTH &&
           !text[CHEQUE_SOCKET_WORD_LENGTH];
}

int cheque_socket_connect(const char *name, uid_t owner)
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

bool cheque_socket_send(int socket, const char *secret, const struct reply *reply)
{
    struct letter letter = {.reply = *reply};

    memcpy(letter.secret, secret, sizeof letter.secret);
    return send(socket, &letter, sizeof letter, MSG_NOSIGNAL) == sizeof letter;
}
