/* The PCW's keys by CP/M's numbers, and what each gives at first. */
#ifndef OS_PCW_KEYBOARD_KEYS_H
#define OS_PCW_KEYBOARD_KEYS_H

#include <stdint.h>

enum {
    PCW_KEY_RELAY = 1,
    PCW_KEY_EXIT = 8,
    PCW_KEY_PTR = 9,
    PCW_KEY_SHIFT = 21,
    PCW_KEY_SHIFT_LOCK = 70,
    PCW_KEY_DELETE_LEFT = 72,
    PCW_KEY_EXTRA = 74,
    PCW_KEY_ENTER = 78,
    PCW_KEY_ALT = 80,
    PCW_KEYS = 81,
};

typedef enum PcwLayer { LAYER_PLAIN, LAYER_SHIFT, LAYER_ALT, LAYER_SHIFT_ALT, LAYER_EXTRA, PCW_LAYERS } PcwLayer;

/* Translations from the first token up stand for strings. */
enum { PCW_FIRST_TOKEN = 0x80, PCW_NO_CHARACTER = 0x9F, PCW_TOKENS = PCW_NO_CHARACTER - PCW_FIRST_TOKEN };

extern const uint8_t pcw_default_translations[PCW_KEYS][PCW_LAYERS];
/* NULL is empty. */
extern const char *const pcw_default_expansions[PCW_TOKENS];

/* Eight times a key's row in the keyboard map, plus its bit. */
static inline int pcw_key_place(int key)
{
    return key < PCW_KEY_DELETE_LEFT ? key : key + 7;
}

#endif
