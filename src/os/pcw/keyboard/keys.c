#include "os/pcw/keyboard/keys.h"

/* The tokens, named after the keys that give them. */
enum {
    STOP = PCW_FIRST_TOKEN,
    F1,
    F2,
    F3,
    F4,
    F5,
    F6,
    F7,
    F8,
    DELETE_RIGHT,
    DELETE_LEFT,
    CANCEL,
    CUT,
    PASTE,
    FIND,
    LINE,
    END_OF_LINE,
    UP,
    PLUS,
    LEFT,
    RIGHT,
    RELAY,
    DOWN,
    DELETE_TO_END,
    MINUS,
    NEW_ROW,
    DELETE_TO_START,
    NONE = PCW_NO_CHARACTER
};

const char *const pcw_default_expansions[PCW_TOKENS] = {
    "\x03",         /* STOP */
    "\x1A",         /* F1 */
    "\x1A",         /* F2 */
    "\x11",         /* F3 */
    "\x11",         /* F4 */
    "\x13",         /* F5 */
    "\x13",         /* F6 */
    "\x10",         /* F7 */
    "\x10",         /* F8 */
    "\x07",         /* DELETE_RIGHT */
    "\x7F",         /* DELETE_LEFT */
    "\x08",         /* CANCEL */
    "\x15",         /* CUT */
    "\x17",         /* PASTE */
    "\x1D",         /* FIND */
    "\x06\x02\x02", /* LINE */
    "\x06\x02",     /* END_OF_LINE */
    "\x1F",         /* UP */
    "\x16",         /* PLUS */
    "\x01",         /* LEFT */
    "\x06",         /* RIGHT */
    "\x12",         /* RELAY */
    "\x1E",         /* DOWN */
    "\x0B",         /* DELETE_TO_END */
    "\x1C",         /* MINUS */
    "\x05",         /* NEW_ROW */
    "\x18",         /* DELETE_TO_START */
};

/* Alone, with SHIFT, ALT, SHIFT and ALT, and EXTRA. */
const uint8_t pcw_default_translations[PCW_KEYS][PCW_LAYERS] = {
    {F3, F4, NONE, NONE, NONE},                                         /* 0 f3 */
    {RELAY, RELAY, NONE, NONE, '0'},                                    /* 1 RELAY */
    {F1, F2, NONE, NONE, NONE},                                         /* 2 f1 */
    {PASTE, PASTE, NONE, NONE, NONE},                                   /* 3 PASTE */
    {NONE, NONE, NONE, NONE, '9'},                                      /* 4 PARA */
    {RIGHT, RIGHT, NONE, NONE, '6'},                                    /* 5 CHAR */
    {RIGHT, RIGHT, NONE, NONE, '3'},                                    /* 6 right */
    {NONE, NONE, NONE, NONE, '2'},                                      /* 7 matrix */
    {0x1B, 0x1B, 0x1B, 0x1B, 0x1B},                                     /* 8 EXIT */
    {NONE, NONE, NONE, NONE, NONE},                                     /* 9 PTR */
    {CUT, CUT, NONE, NONE, NONE},                                       /* 10 CUT */
    {PASTE, PASTE, NONE, NONE, NONE},                                   /* 11 COPY */
    {NONE, NONE, NONE, NONE, '8'},                                      /* 12 PAGE */
    {LINE, END_OF_LINE, NONE, NONE, '4'},                               /* 13 LINE */
    {UP, UP, NONE, NONE, '5'},                                          /* 14 up */
    {LEFT, LEFT, NONE, NONE, '1'},                                      /* 15 left */
    {DELETE_RIGHT, DELETE_RIGHT, DELETE_TO_END, DELETE_TO_END, NONE},   /* 16 DEL-right */
    {']', '}', 0x1D, 0x1D, NONE},                                       /* 17 ] */
    {0x0D, 0x0D, 0x0D, 0x0D, 0x0D},                                     /* 18 RETURN */
    {'#', '>', 0xDC, 0xFC, 0xAC},                                       /* 19 # */
    {FIND, FIND, NONE, NONE, '7'},                                      /* 20 FIND */
    {NONE, NONE, NONE, NONE, NONE},                                     /* 21 SHIFT */
    {0xA9, '@', 0x00, 0x00, '\\'},                                      /* 22 ½ */
    {PLUS, PLUS, NONE, NONE, NONE},                                     /* 23 [+] */
    {'=', '+', 0xDF, 0xFF, 0xDE},                                       /* 24 = */
    {'-', '_', 0x1F, 0x1F, '~'},                                        /* 25 - */
    {'[', '{', 0x1B, 0x1B, NONE},                                       /* 26 [ */
    {'p', 'P', 0x10, 0x10, 0xA5},                                       /* 27 P */
    {0xA6, '<', 0xDD, 0xFD, 0xAB},                                      /* 28 § */
    {';', ':', 0x1E, 0x1E, '^'},                                        /* 29 ; */
    {'/', '?', 0x1C, 0x1C, 0xAE},                                       /* 30 / */
    {'.', '.', 0xBB, 0xBC, '|'},                                        /* 31 . */
    {'0', ')', 0xF8, 0xD8, 0x7F},                                       /* 32 0 */
    {'9', '(', 0xF6, 0xD6, 0xFE},                                       /* 33 9 */
    {'o', 'O', 0x0F, 0x0F, 0xA1},                                       /* 34 O */
    {'i', 'I', 0x09, 0x09, NONE},                                       /* 35 I */
    {'l', 'L', 0x0C, 0x0C, NONE},                                       /* 36 L */
    {'k', 'K', 0x0B, 0x0B, NONE},                                       /* 37 K */
    {'m', 'M', 0x0D, 0x0D, NONE},                                       /* 38 M */
    {',', ',', 0xF5, 0xD5, NONE},                                       /* 39 , */
    {'8', '*', 0xF7, 0xD7, '`'},                                        /* 40 8 */
    {'7', '&', 0xB9, NONE, 0xB4},                                       /* 41 7 */
    {'u', 'U', 0x15, 0x15, '^'},                                        /* 42 U */
    {'y', 'Y', 0x19, 0x19, 0xBD},                                       /* 43 Y */
    {'h', 'H', 0x08, 0x08, NONE},                                       /* 44 H */
    {'j', 'J', 0x0A, 0x0A, NONE},                                       /* 45 J */
    {'n', 'N', 0x0E, 0x0E, NONE},                                       /* 46 N */
    {' ', ' ', ' ', ' ', ' '},                                          /* 47 space */
    {'6', '\'', 0xAA, NONE, 0xB3},                                      /* 48 6 */
    {'5', '%', 0xB8, NONE, 0xA2},                                       /* 49 5 */
    {'r', 'R', 0x12, 0x12, 0xBE},                                       /* 50 R */
    {'t', 'T', 0x14, 0x14, 0xBF},                                       /* 51 T */
    {'g', 'G', 0x07, 0x07, NONE},                                       /* 52 G */
    {'f', 'F', 0x06, 0x06, 0xB0},                                       /* 53 F */
    {'b', 'B', 0x02, 0x02, 0xBA},                                       /* 54 B */
    {'v', 'V', 0x16, 0x16, NONE},                                       /* 55 V */
    {'4', '$', 0xA9, NONE, 0xB1},                                       /* 56 4 */
    {'3', 0xA3, 0xB7, NONE, 0xAD},                                      /* 57 3 */
    {'e', 'E', 0x05, 0x05, NONE},                                       /* 58 E */
    {'w', 'W', 0x17, 0x17, NONE},                                       /* 59 W */
    {'s', 'S', 0x13, 0x13, 0xBA},                                       /* 60 S */
    {'d', 'D', 0x04, 0x04, 0xA7},                                       /* 61 D */
    {'c', 'C', 0x03, 0x03, 0xA4},                                       /* 62 C */
    {'x', 'X', 0x18, 0x18, NONE},                                       /* 63 X */
    {'1', '!', 0xB6, NONE, 0xAF},                                       /* 64 1 */
    {'2', '"', 0xA8, NONE, 0xB2},                                       /* 65 2 */
    {STOP, STOP, NONE, NONE, 0x1B},                                     /* 66 STOP */
    {'q', 'Q', 0x11, 0x11, NONE},                                       /* 67 Q */
    {0x09, 0x09, 0x09, 0x09, 0x09},                                     /* 68 TAB */
    {'a', 'A', 0x01, 0x01, 0xA0},                                       /* 69 A */
    {NONE, NONE, NONE, NONE, NONE},                                     /* 70 SHIFT LOCK */
    {'z', 'Z', 0x1A, 0x1A, NONE},                                       /* 71 Z */
    {DELETE_LEFT, DELETE_LEFT, DELETE_TO_START, DELETE_TO_START, NONE}, /* 72 DEL-left */
    {F5, F6, NONE, NONE, NONE},                                         /* 73 f5 */
    {NONE, NONE, NONE, NONE, NONE},                                     /* 74 EXTRA */
    {CANCEL, CANCEL, NONE, NONE, NONE},                                 /* 75 CAN */
    {MINUS, MINUS, NONE, NONE, NONE},                                   /* 76 [-] */
    {F7, F8, NONE, NONE, NONE},                                         /* 77 f7 */
    {0x0D, 0x0D, NONE, NONE, 0x0D},                                     /* 78 ENTER */
    {DOWN, DOWN, NEW_ROW, NEW_ROW, '.'},                                /* 79 down */
    {NONE, NONE, NONE, NONE, NONE},                                     /* 80 ALT */
};
