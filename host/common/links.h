/* What is at the other end of an Interface 1's cables: files on the serial line, and a second Spectrum on the network.
 */
#ifndef COMMON_LINKS_H
#define COMMON_LINKS_H

#include "common/launch.h"

typedef struct Links {
    FILE *serial_in;
    OutputFile serial_out;
    Launch station; /* its machine is NULL if there is none */
    bool station_done;
} Links;

/* Opens what the options ask for. Whether or not it succeeds, links_close follows. */
bool links_open(Links *links, const Options *options, JbMachine *machine, JbError *error);

/* For the machine's serial hooks. */
void links_send(Links *links, uint8_t byte);
int32_t links_receive(Links *links);

/* As jb_run, but with a station it runs for only one short turn. */
JbStop links_run(Links *links, JbMachine *machine, uint64_t microseconds);

/* Gives the station a moment to use what it was sent last, and completes the output file. */
bool links_finish(Links *links, JbError *error);
void links_close(Links *links);

#endif
