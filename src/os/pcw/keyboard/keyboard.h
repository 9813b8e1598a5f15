/* The keyboard manager: scanning, shift states, repeats, translation and expansion. */
#ifndef OS_PCW_KEYBOARD_KEYBOARD_H
#define OS_PCW_KEYBOARD_KEYBOARD_H

#include "os/pcw/memory.h"

enum { NO_KEY = -1 };

extern const Manager pcw_keyboard_manager;

void pcw_keyboard_initialise(Guest *guest);
/* For the timer interrupt. */
void pcw_keyboard_scan(Guest *guest);

/* The next character, or NO_KEY. */
int pcw_keyboard_peek(Guest *guest);
int pcw_keyboard_take(Guest *guest);
/* Makes a character from elsewhere the next one. */
void pcw_keyboard_supply(Guest *guest, int code, bool from_host);
/* Whether the last character came from the host's input. */
bool pcw_keyboard_last_was_from_host(const Guest *guest);
/* Whether another key can be pressed without being lost. */
bool pcw_keyboard_has_room(const Guest *guest);

#endif
