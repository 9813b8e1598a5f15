/* Which of a machine's keys a host key stands for. Host keys go by their place, as SDL's scancodes. */
#ifndef SDL_PLAYER_KEY_TABLES_H
#define SDL_PLAYER_KEY_TABLES_H

#include "jumpblock.h"

/* For a key that types no character: cursor, editing, modifier and keypad keys. The count is 0 for any other. */
JbChord special_key(const JbMachine *machine, int scancode, bool by_position);
/* For a key that does: the machine's key in the same place. */
JbChord key_in_place(const JbMachine *machine, int scancode);
/* The joystick switch of a cursor or fire key, or 0. */
unsigned cursor_switch(int scancode);

#endif
