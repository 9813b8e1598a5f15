/* Which of a machine's keys each key of the host's keyboard stands for, in the window, the web page and the libretro
 * core alike. Letters and digits stand for themselves, and have no row. */
#ifndef COMMON_KEY_PLACES_H
#define COMMON_KEY_PLACES_H

#include "jumpblock.h"

/* What a key is to the host, while the user types by character. */
typedef enum KeyRole {
    ROLE_TYPES,   /* it gives a character */
    ROLE_LAYOUT,  /* it changes the characters that others give */
    ROLE_SPECIAL, /* neither, so it is always the machine's */
} KeyRole;

/* A place is named as in a browser's KeyboardEvent.code. Then come its names after SDL_SCANCODE_ and RETROK_, its role,
 * and for a CPC, a Spectrum and a PCW the name of a key, or else a character. */
/* clang-format off */
#define KEY_PLACES(X) \
    X("Enter",          RETURN,         RETURN,       SPECIAL, "ENTER",     "ENTER",      "ENTER") \
    X("Escape",         ESCAPE,         ESCAPE,       SPECIAL, "ESC",       "BREAK",      "EXIT") \
    X("Pause",          PAUSE,          PAUSE,        SPECIAL, "ESC",       "BREAK",      "STOP") \
    X("Backspace",      BACKSPACE,      BACKSPACE,    SPECIAL, "DEL",       "DEL",        "DEL") \
    X("Delete",         DELETE,         DELETE,       SPECIAL, "CLR",       "CLR",        "CLR") \
    X("Tab",            TAB,            TAB,          SPECIAL, "TAB",       "EXTEND",     "TAB") \
    X("ArrowUp",        UP,             UP,           SPECIAL, "UP",        "UP",         "UP") \
    X("ArrowDown",      DOWN,           DOWN,         SPECIAL, "DOWN",      "DOWN",       "DOWN") \
    X("ArrowLeft",      LEFT,           LEFT,         SPECIAL, "LEFT",      "LEFT",       "LEFT") \
    X("ArrowRight",     RIGHT,          RIGHT,        SPECIAL, "RIGHT",     "RIGHT",      "RIGHT") \
    X("Insert",         INSERT,         INSERT,       SPECIAL, "COPY",      "GRAPHICS",   "PASTE") \
    X("Home",           HOME,           HOME,         SPECIAL, "",          "EDIT",       "CAN") \
    X("End",            END,            END,          SPECIAL, "COPY",      "EXTEND",     "STOP") \
    X("PageUp",         PAGEUP,         PAGEUP,       SPECIAL, "",          "TRUE VIDEO", "PLUS") \
    X("PageDown",       PAGEDOWN,       PAGEDOWN,     SPECIAL, "",          "INV VIDEO",  "MINUS") \
    X("ShiftLeft",      LSHIFT,         LSHIFT,       SPECIAL, "SHIFT",     "SHIFT",      "SHIFT") \
    X("ShiftRight",     RSHIFT,         RSHIFT,       SPECIAL, "SHIFT",     "SHIFT",      "SHIFT") \
    X("ControlLeft",    LCTRL,          LCTRL,        SPECIAL, "CTRL",      "SYMBOL",     "ALT") \
    X("ControlRight",   RCTRL,          RCTRL,        SPECIAL, "CTRL",      "SYMBOL",     "ALT") \
    X("AltLeft",        LALT,           LALT,         LAYOUT,  "COPY",      "SYMBOL",     "EXTRA") \
    X("AltRight",       RALT,           RALT,         LAYOUT,  "PAD ENTER", "SYMBOL",     "ALT") \
    X("CapsLock",       CAPSLOCK,       CAPSLOCK,     LAYOUT,  "CAPS LOCK", "CAPS LOCK",  "SHIFT LOCK") \
    X("Space",          SPACE,          SPACE,        TYPES,   "SPACE",     "SPACE",      "SPACE") \
    X("Minus",          MINUS,          MINUS,        TYPES,   "-",         "-",          "-") \
    X("Equal",          EQUALS,         EQUALS,       TYPES,   "^",         "=",          "=") \
    X("BracketLeft",    LEFTBRACKET,    LEFTBRACKET,  TYPES,   "@",         "(",          "[") \
    X("BracketRight",   RIGHTBRACKET,   RIGHTBRACKET, TYPES,   "[",         ")",          "]") \
    X("Semicolon",      SEMICOLON,      SEMICOLON,    TYPES,   ":",         ";",          ";") \
    X("Quote",          APOSTROPHE,     QUOTE,        TYPES,   ";",         "\"",         "SECTION") \
    X("Backslash",      BACKSLASH,      BACKSLASH,    TYPES,   "]",         ":",          "#") \
    X("Backquote",      GRAVE,          BACKQUOTE,    TYPES,   "\\",        "EDIT",       "HALF") \
    X("IntlBackslash",  NONUSBACKSLASH, OEM_102,      TYPES,   "\\",        "<",          "HALF") \
    X("Comma",          COMMA,          COMMA,        TYPES,   ",",         ",",          ",") \
    X("Period",         PERIOD,         PERIOD,       TYPES,   ".",         ".",          ".") \
    X("Slash",          SLASH,          SLASH,        TYPES,   "/",         "/",          "/") \
    X("F1",             F1,             F1,           SPECIAL, "F1",        "",           "F1") \
    X("F2",             F2,             F2,           SPECIAL, "F2",        "",           "F2") \
    X("F3",             F3,             F3,           SPECIAL, "F3",        "",           "F3") \
    X("F4",             F4,             F4,           SPECIAL, "F4",        "",           "F4") \
    X("F5",             F5,             F5,           SPECIAL, "F5",        "",           "F5") \
    X("F6",             F6,             F6,           SPECIAL, "F6",        "",           "F6") \
    X("F7",             F7,             F7,           SPECIAL, "F7",        "",           "F7") \
    X("F8",             F8,             F8,           SPECIAL, "F8",        "",           "F8") \
    X("F9",             F9,             F9,           SPECIAL, "F9",        "",           "PTR") \
    X("F10",            F10,            F10,          SPECIAL, "F0",        "",           "") \
    X("Numpad0",        KP_0,           KP0,          SPECIAL, "F0",        "0",          "RELAY") \
    X("Numpad1",        KP_1,           KP1,          SPECIAL, "F1",        "1",          "LEFT") \
    X("Numpad2",        KP_2,           KP2,          SPECIAL, "F2",        "2",          "MATRIX") \
    X("Numpad3",        KP_3,           KP3,          SPECIAL, "F3",        "3",          "RIGHT") \
    X("Numpad4",        KP_4,           KP4,          SPECIAL, "F4",        "4",          "LINE") \
    X("Numpad5",        KP_5,           KP5,          SPECIAL, "F5",        "5",          "UP") \
    X("Numpad6",        KP_6,           KP6,          SPECIAL, "F6",        "6",          "CHAR") \
    X("Numpad7",        KP_7,           KP7,          SPECIAL, "F7",        "7",          "FIND") \
    X("Numpad8",        KP_8,           KP8,          SPECIAL, "F8",        "8",          "PAGE") \
    X("Numpad9",        KP_9,           KP9,          SPECIAL, "F9",        "9",          "PARA") \
    X("NumpadDecimal",  KP_PERIOD,      KP_PERIOD,    SPECIAL, "F.",        ".",          "DOWN") \
    X("NumpadEnter",    KP_ENTER,       KP_ENTER,     SPECIAL, "PAD ENTER", "ENTER",      "PAD ENTER") \
    X("NumpadAdd",      KP_PLUS,        KP_PLUS,      TYPES,   "+",         "+",          "COPY") \
    X("NumpadSubtract", KP_MINUS,       KP_MINUS,     TYPES,   "-",         "-",          "CUT")
/* clang-format on */

/* The count is 0 if the machine has nothing for that place. "KeyA" and "Digit1" are places too. */
JbChord key_at_place(const JbMachine *machine, const char *place);
KeyRole role_of_place(const char *place);

#endif
