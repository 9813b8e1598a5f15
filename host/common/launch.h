/* A machine set up as the options ask, with its media and FILE started. Every command that runs one begins here. */
#ifndef COMMON_LAUNCH_H
#define COMMON_LAUNCH_H

#include "common/options.h"
#include "common/output_file.h"

typedef struct Launch {
    JbMachine *machine;
    JbFolder folder;
    const char *paths[JB_SLOT_COUNT]; /* as given for each slot, FILE's too; they last as long as the options */
    LockedFile media[JB_SLOT_COUNT];  /* with --write, the file behind each slot */
    JbFileKind file_kind;
    JbSlot file_slot; /* where FILE went; JB_SLOT_COUNT if it is not a medium */
} Launch;

/* `path` is FILE, or NULL. `config` brings the caller's hooks and sample rate; the options give the rest. Whether or
 * not it succeeds, launch_close follows. */
bool launch_open(Launch *launch, const Options *options, const char *path, JbConfig config, JbError *error);

/* Writes changed media back to their files, where --write allows. One that cannot be written is saved elsewhere, and
 * the message says where. */
bool launch_write_media(Launch *launch, JbError *error);

void launch_close(Launch *launch);

/* A number or a loaded symbol, with an optional offset as in "table+2". `option` is for the message. */
bool launch_address(const Launch *launch, const char *option, const char *text, uint16_t *address, JbError *error);

/* The slot that a kind of file goes in; JB_SLOT_COUNT if none. */
JbSlot slot_for_kind(JbFileKind kind);

#endif
