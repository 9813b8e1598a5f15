#include "cli/debug/gdb_link.h"

#include "common/options.h"
#include "common/signals.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { INTERRUPT = 0x03 };

static int accept_client(int listener, uint16_t port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int on = 1;
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 1) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        return -1;
    tell("waiting for GDB: target remote 127.0.0.1:%u", ntohs(address.sin_port));
    const int client = accept(listener, NULL, NULL);
    if (client >= 0)
        setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return client;
}

int gdb_link_accept(const char *port, JbError *error)
{
    long number;
    if (!parse_number(port, &number) || number > UINT16_MAX) {
        fail(error, "--gdb %s: not a port number from 0 to 65535", port);
        return -1;
    }
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    const int client = listener < 0 ? -1 : accept_client(listener, (uint16_t)number);
    if (client < 0)
        fail(error, "--gdb %s: cannot serve on that port: %s", port, strerror(errno));
    if (listener >= 0)
        close(listener);
    return client;
}

/* -1 once the client has gone. */
static int next_byte(GdbLink *link)
{
    if (link->next == link->size) {
        const ssize_t count = signals_caught() ? 0 : recv(link->socket, link->buffer, sizeof link->buffer, 0);
        if (count <= 0)
            return -1;
        link->next = 0;
        link->size = (size_t)count;
    }
    return (unsigned char)link->buffer[link->next++];
}

static void send_text(const GdbLink *link, const char *text)
{
    for (ssize_t count = 1; *text && count > 0; text += count > 0 ? count : 0)
        count = send(link->socket, text, strlen(text), MSG_NOSIGNAL);
}

/* After the '$'. Returns whether the packet is whole and its checksum right. */
static bool receive_body(GdbLink *link)
{
    size_t length = 0;
    unsigned sum = 0;
    for (int byte; (byte = next_byte(link)) >= 0 && byte != '#'; length++) {
        sum += (unsigned)byte;
        if (length < GDB_PACKET_SIZE)
            link->packet[length] = (char)byte;
    }
    char digits[3] = "";
    digits[0] = (char)next_byte(link);
    digits[1] = (char)next_byte(link);
    link->packet[length <= GDB_PACKET_SIZE ? length : 0] = 0;
    return length <= GDB_PACKET_SIZE && strtoul(digits, NULL, 16) == (sum & 0xFF);
}

bool gdb_link_receive(GdbLink *link)
{
    for (int byte; (byte = next_byte(link)) >= 0;) {
        if (byte != '$')
            continue;
        const bool valid = receive_body(link);
        if (link->acknowledging)
            send_text(link, valid ? "+" : "-");
        if (valid)
            return true;
    }
    return false;
}

void gdb_link_send(GdbLink *link, const char *packet)
{
    unsigned sum = 0;
    for (const char *at = packet; *at; at++)
        sum += (unsigned char)*at;
    char *framed = format_text("$%s#%02x", packet, sum & 0xFF);
    send_text(link, framed);
    free(framed);
}

bool gdb_link_interrupted(void *link)
{
    GdbLink *own = link;
    struct pollfd source = {own->socket, POLLIN, 0};
    while (own->next < own->size || poll(&source, 1, 0) > 0) {
        const int byte = next_byte(own);
        if (byte < 0 || byte == INTERRUPT)
            return true;
    }
    return false;
}
