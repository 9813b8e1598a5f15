#include "os/pcw/characters.h"

#include <string.h>

enum { FIRST_ASCII = 0x20, FIRST_EXTRA = 0x7F };

static const uint_least32_t symbols[] = U"∞⊙ΓΔ⊗×÷∴Π↓Σ←→±↔Ω"
                                        U"αβγδεθλμπρστφχψω";

/* 7F is a zero without a slash. */
static const uint_least32_t extras[] = U"𝟶"
                                       U"□╨╞╚╥║╔╠╡╝═╩╗╣╦╬"
                                       U"·╵╶└╷│┌├╴┘─┴┐┤┬┼"
                                       U"ªº°£©¶§†¼½¾«»₧¿¡"
                                       U"ƒ¢¨´ˆ‰⅛⅜⅝⅞ß○•¥®™"
                                       U"ÁÉÍÓÚÂÊÎÔÛÀÈÌÒÙŸ"
                                       U"ÄËÏÖÜÇÆÅØÑÃÕ≥≤≠≃"
                                       U"áéíóúâêîôûàèìòùÿ"
                                       U"äëïöüçæåøñãõ⇒⇐⇔≡";

/* Pairs of codes: American, French, German, British, Danish, Swedish, Italian, Spanish. */
static const char *const exchanges[PCW_LANGUAGES] = {
    "",
    "@\xEA[\xA2\\\xF5]\xA6{\xE1|\xEE}\xEB~\xB2",
    "@\xA6[\xD0\\\xD3]\xD4{\xF0|\xF3}\xF4~\xBA",
    "#\xA3",
    "[\xD6\\\xD8]\xD7{\xF6|\xF8}\xF7",
    "@\xC1[\xD0\\\xD3]\xD7^\xD4`\xE1{\xF0|\xF3}\xF7~\xF4",
    "[\xA2]\xE1`\xEE{\xEA|\xED}\xEB~\xEC",
    "#\xAD[\xAF\\\xD9]\xAE{\xB2|\xF9",
};

uint32_t pcw_to_unicode(int code)
{
    code &= PCW_CHARACTERS - 1;
    if (code < FIRST_ASCII)
        return symbols[code];
    return code < FIRST_EXTRA ? (uint32_t)code : extras[code - FIRST_EXTRA];
}

int pcw_from_unicode(uint32_t character)
{
    if (character >= FIRST_ASCII && character < FIRST_EXTRA)
        return (int)character;
    for (int code = FIRST_EXTRA + 1; code < PCW_CHARACTERS; code++)
        if (pcw_to_unicode(code) == character)
            return code;
    return -1;
}

int pcw_language_partner(int language, int code)
{
    const char *pairs = exchanges[language & (PCW_LANGUAGES - 1)];
    const char *found = code > 0 && code < PCW_CHARACTERS ? strchr(pairs, code) : NULL;
    return found ? (uint8_t)pairs[(found - pairs) ^ 1] : code;
}
