/* The key manager: scanning, the key buffer, translation tables, expansions and breaks. */
#ifndef OS_CPC_KEYS_KEYS_H
#define OS_CPC_KEYS_KEYS_H

#include "os/cpc/firmware.h"

extern const Manager cpc_keys_manager, cpc_key_scan_manager, cpc_key_tables_manager;

enum { NO_KEY = -1, CHARACTER_ESCAPE = 0xFC, CHARACTER_BREAK_MARK = 0xEF, CHARACTER_NONE = 0xFF };

/* The helpers below change no register. They are for code in the lower ROM. */

/* KM READ CHAR and KM READ KEY; NO_KEY if there is none. A caller that will try again with wait_at says `waiting`,
 * which lets the host give its input, or end the run. */
int cpc_keys_read_char(Guest *guest, bool waiting);
int cpc_keys_read_key(Guest *guest, bool waiting);
/* KM CHAR RETURN. */
void cpc_keys_return_char(Guest *guest, int character);
/* KM FLUSH. */
void cpc_keys_flush(Guest *guest);
/* KM INITIALISE and KM RESET. */
void cpc_keys_initialise(Guest *guest);
void cpc_keys_reset(Guest *guest);
/* Takes the keys that are down, such as those that caused a reset, as already pressed. */
void cpc_keys_pass_over_held(Guest *guest);
/* Asks the hardware whether ESC is down, for code that runs with interrupts off. */
bool cpc_keys_escape_is_down(Guest *guest);

/* The address of the event block that KM ARM BREAK sets up. */
int cpc_keys_break_event(const Guest *guest);
/* What the interrupt calls to scan the keyboard. */
int cpc_keys_scan_routine(const Guest *guest);
/* Puts the default tables into the lower ROM's image. */
void cpc_keys_build(Rom *rom);

#endif
