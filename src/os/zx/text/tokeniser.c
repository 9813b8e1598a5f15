/* Tokenises one line of host text. Keywords may be in either case. A command is found at the start of a statement
 * whatever follows it; any other keyword must not be part of a longer name. */
#include "os/zx/text/tokeniser.h"

#include "base/text.h"
#include "os/zx/text/codes.h"
#include "os/zx/text/escapes.h"
#include "os/zx/text/listing.h"

#include <string.h>

typedef struct Match {
    int token;
    size_t length; /* 0 for no match */
} Match;

typedef enum Place { AT_STATEMENT, IN_STATEMENT, IN_NAME, IN_QUOTES, IN_REMARK } Place;

typedef struct Tokeniser {
    const ZxVocabulary *vocabulary;
    const char *text;
    Place place;
    Bytes *line;
    JbError *error;
} Tokeniser;

static bool is_lower_case(int character)
{
    return character >= 'a' && character <= 'z';
}

/* How much of `text` spells a keyword, whose inner space may be left out; or 0. */
static size_t spelled_length(const char *text, const char *keyword)
{
    const char *at = text;
    for (; *keyword; keyword++) {
        if (*keyword == ' ')
            at += strspn(at, " \t");
        else if (ascii_upper(*at++) != *keyword)
            return 0;
    }
    return (size_t)(at - text);
}

static Match longest_keyword(const char *text)
{
    const int initial = ascii_upper(*text);
    Match best = {TOKEN_RANDOMIZE, spelled_length(text, "RANDOMISE")};
    for (int token = ZX_FIRST_KEYWORD; token <= TOKEN_COPY; token++) {
        const char *keyword = zx_keyword(token);
        const size_t length = *keyword == initial ? spelled_length(text, keyword) : 0;
        if (length > best.length)
            best = (Match){token, length};
    }
    return best;
}

/* Whether the letters go on after a keyword. A change to lower case, as in "INTx", ends the keyword. */
static bool runs_on(const char *text, Match match)
{
    const int last = (uint8_t)text[match.length - 1], next = (uint8_t)text[match.length];
    return zx_is_letter(last) && zx_is_letter(next) && (is_lower_case(last) || !is_lower_case(next));
}

static ZxWord word_at(const char *text)
{
    ZxWord word = {text, 0};
    while (zx_is_alphanumeric(text[word.length]))
        word.length++;
    return word;
}

ZxWord zx_label_at(const char *text)
{
    ZxWord label = {text + 1, 0};
    while (zx_is_alphanumeric(label.text[label.length]) || label.text[label.length] == '_')
        label.length++;
    return label;
}

static bool is_lookalike(const ZxVocabulary *vocabulary, ZxWord word)
{
    for (int i = 0; i < vocabulary->lookalike_count; i++) {
        const ZxWord known = vocabulary->lookalikes[i];
        if (known.length == word.length && memcmp(known.text, word.text, word.length) == 0)
            return true;
    }
    return false;
}

/* `command` is the LET, READ or INPUT before the name. A name that is a keyword to the letter, and in the same case as
 * that command, stays a keyword. */
static void learn_variable(ZxVocabulary *vocabulary, const char *command, const char *name)
{
    const ZxWord word = word_at(name);
    const Match match = longest_keyword(name);
    const char *after = name + word.length + strspn(name + word.length, " \t");
    if (!word.length || !match.length || runs_on(name, match) || !strchr("=,:\n", *after))
        return;
    if (match.length >= word.length && is_lower_case(command[1]) == is_lower_case(name[1]))
        return;
    if (vocabulary->lookalike_count < ZX_LOOKALIKES && !is_lookalike(vocabulary, word))
        vocabulary->lookalikes[vocabulary->lookalike_count++] = word;
}

void zx_learn_variables(ZxVocabulary *vocabulary, const char *text)
{
    static const int givers[] = {TOKEN_LET, TOKEN_READ, TOKEN_INPUT};
    bool quoted = false;
    for (const char *at = text; *at; at++) {
        quoted = *at != '\n' && quoted != (*at == '"');
        if (quoted || (at > text && zx_is_letter(at[-1])))
            continue;
        for (size_t i = 0; i < COUNT_OF(givers); i++) {
            const size_t length = spelled_length(at, zx_keyword(givers[i]));
            if (length)
                learn_variable(vocabulary, at, at + length + strspn(at + length, " \t"));
        }
    }
}

static bool take_keyword(Tokeniser *tokeniser)
{
    const char *text = tokeniser->text;
    const Match match = longest_keyword(text);
    if (!match.length)
        return false;
    const bool is_command = tokeniser->place == AT_STATEMENT && match.token >= FIRST_COMMAND;
    if (zx_is_letter(*text) && !is_command &&
        (tokeniser->place == IN_NAME || runs_on(text, match) || is_lookalike(tokeniser->vocabulary, word_at(text))))
        return false;
    bytes_append_byte(tokeniser->line, match.token);
    tokeniser->text += match.length;
    tokeniser->place = match.token == TOKEN_THEN ? AT_STATEMENT : IN_STATEMENT;
    if (match.token == TOKEN_REM) {
        tokeniser->place = IN_REMARK;
        tokeniser->text += *tokeniser->text == ' ';
    }
    return true;
}

static bool take_escape(Tokeniser *tokeniser)
{
    const ZxEscape escape = zx_read_escape(tokeniser->text);
    bytes_append(tokeniser->line, escape.codes, escape.count);
    tokeniser->text += escape.length;
    return escape.length > 0;
}

static bool take_label(Tokeniser *tokeniser)
{
    const ZxVocabulary *vocabulary = tokeniser->vocabulary;
    const ZxWord label = zx_label_at(tokeniser->text);
    const int number = vocabulary->find_label(vocabulary->context, label);
    if (number < 0)
        return error_set(tokeniser->error, "no line has the label @%.*s", (int)label.length, label.text);
    bytes_printf(tokeniser->line, "%d", number);
    tokeniser->text = label.text + label.length;
    tokeniser->place = IN_STATEMENT;
    return true;
}

static Place place_after(Place place, int code)
{
    if (place == IN_REMARK)
        return IN_REMARK;
    if (place == IN_QUOTES)
        return code == '"' ? IN_STATEMENT : IN_QUOTES;
    if (code == '"')
        return IN_QUOTES;
    if (code == ':' || (place == AT_STATEMENT && (code == ' ' || zx_is_digit(code))))
        return AT_STATEMENT;
    return zx_is_letter(code) ? IN_NAME : IN_STATEMENT;
}

static bool take_character(Tokeniser *tokeniser)
{
    const uint32_t character = utf8_next(&tokeniser->text);
    const int known = zx_from_unicode(character);
    const int code = known == ZX_NO_CHARACTER && tokeniser->place == IN_REMARK ? '?' : known;
    if (code == ZX_NO_CHARACTER)
        return error_set(tokeniser->error, "the Spectrum has no character U+%04X; write a code as \\{number}",
                         (unsigned)character);
    if (code != ' ' || tokeniser->place >= IN_QUOTES)
        bytes_append_byte(tokeniser->line, code);
    tokeniser->place = place_after(tokeniser->place, code);
    return true;
}

bool zx_tokenise_with(const ZxVocabulary *vocabulary, const char *text, Bytes *line, JbError *error)
{
    Tokeniser tokeniser = {vocabulary, text, AT_STATEMENT, line, error};
    while (*tokeniser.text && *tokeniser.text != '\n') {
        const bool in_code = tokeniser.place < IN_QUOTES;
        if (take_escape(&tokeniser) || (in_code && take_keyword(&tokeniser)))
            continue;
        const bool at_label = in_code && *tokeniser.text == '@' && vocabulary->find_label;
        if (!(at_label ? take_label(&tokeniser) : take_character(&tokeniser)))
            return false;
    }
    return !line->failed || error_set(error, "out of memory");
}

bool zx_tokenise(const char *text, Bytes *line, JbError *error)
{
    ZxVocabulary vocabulary = {0};
    zx_learn_variables(&vocabulary, text);
    return zx_tokenise_with(&vocabulary, text, line, error);
}
