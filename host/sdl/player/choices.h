/* What the user may pick from when a file does not settle what to start. */
#ifndef SDL_PLAYER_CHOICES_H
#define SDL_PLAYER_CHOICES_H

#include "common/report.h"

/* Whether the file is an archive with several members that could be meant. */
bool archive_needs_choice(const char *path);
void list_members(const char *path, void (*found)(void *context, const char *name), void *context);

/* The programs on the disc or cartridge in a slot, each with the line that starts it. */
void list_programs(const JbMachine *machine, JbSlot slot,
                   void (*found)(void *context, const char *name, const char *command), void *context);

#endif
