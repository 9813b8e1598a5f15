/* Noticing that files have changed. */
#ifndef SDL_PLAYER_WATCH_H
#define SDL_PLAYER_WATCH_H

#include "common/options.h"

/* Differs once a file has been written or replaced. It is 0 if there is no such file. */
uint64_t file_stamp(const char *path);

/* Over FILE, which may be NULL, and the media, ROM images and symbols that the options name. */
typedef struct Watch {
    uint64_t loaded, seen;
} Watch;

/* Takes the files as they are now to be what is loaded. */
void watch_begin(Watch *watch, const Options *options, const char *path);
/* True once after a change, when all the files are there and the same as at the last call: a build takes a while. */
bool watch_changed(Watch *watch, const Options *options, const char *path);

#endif
