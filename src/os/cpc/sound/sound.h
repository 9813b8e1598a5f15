/* The sound manager: three queues of sounds, their envelopes and rendezvous. */
#ifndef OS_CPC_SOUND_SOUND_H
#define OS_CPC_SOUND_SOUND_H

#include "os/cpc/firmware.h"

extern const Manager cpc_sound_manager;

/* Queues the sound of control code 7. Changes no register, and charges its time. */
void cpc_sound_bell(Guest *guest);
/* Puts the envelope of sounds that have none into the lower ROM's image. */
void cpc_sound_build(Rom *rom);
/* SOUND RESET. */
void cpc_sound_reset(Guest *guest);
/* For each interrupt to call. Changes no register, and charges its time. */
void cpc_sound_tick(Guest *guest);

#endif
