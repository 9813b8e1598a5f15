/* The CPC's characters to and from Unicode. */
#include "os/cpc/characters.h"

enum { FIRST_PRINTABLE = ' ', FIRST_BEYOND_PRINTABLE = 0x7F, FIRST_BEYOND_ASCII = 0x80 };

/* Common symbols are chosen over exact ones that few fonts have. */
static const uint_least32_t control_likenesses[] = U"◻⎾⏊⏌⌁⊠✓⍾←→↓↑↡↲⊗⊙⊟◷◶◵◴⍻⎍⊣⧖⍿⸮⊖◰◱◲◳";
static const uint_least32_t upper_likenesses[] = U"░"
                                                 U"\u00A0▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
                                                 U"·╵╶└╷│┌├╴┘─┴┐┤┬┼"
                                                 U"ˆ´¨£©¶§‘¼½¾±÷¬¿¡"
                                                 U"αβγδεθλμπσφψχωΣΩ"
                                                 U"◜◝◞◟∧≻∨≺⫽⑊◇╳╱╲▦▒"
                                                 U"▔▕▁▏◤◥◢◣⬒◨⬓◧◸◹◿◺"
                                                 U"☺☹♣♦♥♠○●□■♂♀♩♪☼⇞"
                                                 U"⇧⇩⇦⇨▲▼▶◀🯅🯆🯇🯈☌♆↕↔";

uint32_t cpc_character_to_unicode(int code)
{
    code = low_byte(code);
    if (code < FIRST_PRINTABLE)
        return control_likenesses[code];
    return code < FIRST_BEYOND_PRINTABLE ? (uint32_t)code : upper_likenesses[code - FIRST_BEYOND_PRINTABLE];
}

int cpc_character_from_unicode(uint32_t character)
{
    if (character < FIRST_BEYOND_ASCII)
        return (int)character;
    if (character == U'↑') /* the sign for a power, as the screen and the manuals show it */
        return '^';
    for (int code = 0; code < CPC_CHARACTER_COUNT; code++) {
        if (cpc_character_to_unicode(code) == character)
            return code;
    }
    return -1;
}
