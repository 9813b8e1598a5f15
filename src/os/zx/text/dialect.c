/* Tells Sinclair BASIC from Locomotive BASIC: every statement begins with one of its commands, and something in the
 * listing is its own. */
#include "os/zx/text/listing.h"

#include "os/zx/text/codes.h"

#include <string.h>

typedef struct Tally {
    int own, foreign;
} Tally;

static bool is_sinclairs_own(int token)
{
    static const uint8_t own[] = {TOKEN_AT,    TOKEN_ATTR,   TOKEN_SCREEN, TOKEN_USR,    TOKEN_CODE,
                                  TOKEN_POINT, TOKEN_BEEP,   TOKEN_CIRCLE, TOKEN_FLASH,  TOKEN_BRIGHT,
                                  TOKEN_OVER,  TOKEN_LPRINT, TOKEN_PAUSE,  TOKEN_INVERSE};
    return memchr(own, token, sizeof own) != NULL;
}

/* Locomotive BASIC needs no LET, so "pause=1" and "overdue=2" may be its assignments. */
static bool is_assignment(const uint8_t *codes, size_t count)
{
    size_t at = 1;
    while (at < count && (zx_is_alphanumeric(codes[at]) || codes[at] == '$' || codes[at] == '%'))
        at++;
    return at < count && codes[at] == '=' && codes[0] != TOKEN_LET && codes[0] != TOKEN_FOR && codes[0] != TOKEN_IF &&
           codes[0] != TOKEN_PRINT;
}

static void judge_line(Tally *tally, const uint8_t *codes, size_t count)
{
    bool quoted = false, at_statement = true;
    for (size_t i = 0; i < count && (quoted || codes[i] != TOKEN_REM); i++) {
        const int code = codes[i];
        quoted = quoted != (code == '"');
        if (quoted || code == ':') {
            at_statement = !quoted;
        } else if (!(at_statement && zx_is_digit(code))) {
            const bool foreign = at_statement && (code < FIRST_COMMAND || is_assignment(codes + i, count - i));
            tally->foreign += foreign;
            tally->own += !foreign && is_sinclairs_own(code);
            at_statement = code == TOKEN_THEN;
        }
    }
}

bool zx_listing_is_sinclair(const char *text)
{
    static const char *const habits[] = {"GO TO ", "GO SUB ", "go to ", "go sub ", "\n@"};
    Tally tally = {0};
    Bytes source = {0}, line = {0};
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        tally.own += strstr(text, habits[i]) != NULL;
    for (const char *end = text; *end; text = end + (*end != '\0')) {
        end = text + strcspn(text, "\n");
        text += strspn(text, " \t");
        if (text == end || *text == '#' || *text == '@')
            continue;
        bytes_truncate(&source, 0);
        bytes_truncate(&line, 0);
        bytes_append(&source, text, (size_t)(end - text));
        if (!source.failed && zx_tokenise((const char *)source.data, &line, NULL) && zx_is_digit(*text))
            judge_line(&tally, line.data, line.size);
    }
    bytes_free(&source);
    bytes_free(&line);
    return tally.own > tally.foreign * 4;
}
