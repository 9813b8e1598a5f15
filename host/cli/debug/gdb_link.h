/* The packets of GDB's remote protocol, over TCP on the loopback address only. */
#ifndef CLI_DEBUG_GDB_LINK_H
#define CLI_DEBUG_GDB_LINK_H

#include "common/report.h"

enum { GDB_PACKET_SIZE = 0x1000 };

typedef struct GdbLink {
    int socket;
    bool acknowledging;
    char packet[GDB_PACKET_SIZE + 1]; /* the last one received */
    char buffer[GDB_PACKET_SIZE];
    size_t next, size;
} GdbLink;

/* Says where it listens, and waits for one client. Returns its socket, or -1 on failure. */
int gdb_link_accept(const char *port, JbError *error);

/* False once the client has gone. */
bool gdb_link_receive(GdbLink *link);
void gdb_link_send(GdbLink *link, const char *packet);

/* Whether the client has asked to interrupt, or has gone. It does not wait. */
bool gdb_link_interrupted(void *link);

#endif
