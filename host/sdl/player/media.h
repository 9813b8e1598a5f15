/* The file behind each disc, tape and cartridge, and the safe keeping of what the machine has written to them. */
#ifndef SDL_PLAYER_MEDIA_H
#define SDL_PLAYER_MEDIA_H

#include "common/output_file.h"
#include "sdl/player/notes.h"

typedef struct Medium {
    char *name;      /* for the user; NULL if it came from no file */
    char *path;      /* NULL if it cannot be written back */
    char *member;    /* of the archive at `path`, if one was picked */
    uint64_t stamp;  /* of the file, when it was read or last written */
    LockedFile lock; /* held with --write, which then writes changes back unasked */
    bool unsaved;
    bool discarded; /* the user has let the changes go, for the action in hand */
    int frames_since_write;
} Medium;

/* "Drive A" and the like. */
const char *slot_title(JbSlot slot);
/* "disc", "tape" or "cartridge". */
const char *slot_content(JbSlot slot);

/* Notes where a medium has just come from. It takes over `lock`, which may be NULL. */
void medium_adopt(Medium *medium, const char *path, const char *member, LockedFile *lock);
void medium_forget(Medium *medium);

/* After each frame: takes over the machine's mark of a change. Returns whether there was one. */
bool medium_notice_write(Medium *medium, JbMachine *machine, JbSlot slot);

/* Whether its file is a plain image that nothing else has changed, and can be replaced. */
bool medium_can_write_back(const Medium *medium);
bool medium_write_back(Medium *medium, JbMachine *machine, JbSlot slot, JbError *error);
/* Writes it to a new file in the data folder, which is its file from then on, and says where. */
bool medium_keep_copy(Medium *medium, JbMachine *machine, JbSlot slot, Notes *notes);
/* Makes it safe to drop, without asking: it is written back if --write allows, and otherwise a copy is kept. */
bool medium_secure(Medium *medium, JbMachine *machine, JbSlot slot, Notes *notes);

#endif
