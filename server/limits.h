/* What the server takes from its clients. docs/server.md gives the same figures. */
#ifndef SERVER_LIMITS_H
#define SERVER_LIMITS_H

enum {
    MIB = 1 << 20,
    MAX_JOB_MIB = 16,
    MAX_XML_MIB = 8,
    MAX_HELD_MIB = 64,         /* each: of raw jobs arriving, of raw jobs waiting, of HTTP bodies */
    MAX_CONNECTIONS = 64,      /* to each port */
    MAX_WAITING_REQUESTS = 32, /* each has a connection to cupsd, which allows 100 */
    DEFAULT_MAX_JOBS = 1024,
    DEFAULT_CLIENT_TIMEOUT = 10, /* seconds */
    DEFAULT_PRINT_MS = 60000,
    MAX_PRINT_MS = 300000,
};

#endif
