/* Typed text to tokens. Syntax is not checked: what makes no sense is stored, and fails when it is run. */
#include "os/cpc/basic/tokeniser.h"

#include "base/text.h"
#include "os/cpc/basic/keywords.h"
#include "os/cpc/basic/numerals.h"

typedef struct Tokeniser {
    TypedLine *line;
    const uint8_t *text;
    bool is_11;
    bool line_numbers; /* a number here is a line's */
} Tokeniser;

/* Other ways to type a keyword. A space stands for any number of them. */
static const struct {
    const char *spelling;
    int token;
    bool only_11;
} other_spellings[] = {
    {"?", TOKEN_PRINT, false},         {"GO TO", TOKEN_GOTO, false},     {"GO SUB", TOKEN_GOSUB, false},
    {"> =", TOKEN_NOT_LESS, false},    {"= >", TOKEN_NOT_LESS, false},   {"< >", TOKEN_UNEQUAL, false},
    {"< =", TOKEN_NOT_GREATER, false}, {"= <", TOKEN_NOT_GREATER, true},
};

static void emit(Tokeniser *tokeniser, int byte)
{
    TypedLine *line = tokeniser->line;
    if (line->length < TOKEN_ROOM)
        line->tokens[line->length++] = low_byte(byte);
}

static void emit_with_word(Tokeniser *tokeniser, int token, int word)
{
    emit(tokeniser, token);
    emit(tokeniser, word);
    emit(tokeniser, high_byte(word));
}

static bool is_name_character(int character)
{
    return is_letter(character) || is_digit(character) || character == '.';
}

static void copy_string(Tokeniser *tokeniser)
{
    do
        emit(tokeniser, *tokeniser->text++);
    while (*tokeniser->text && *tokeniser->text != '"');
    if (*tokeniser->text)
        emit(tokeniser, *tokeniser->text++);
}

static void take_character(Tokeniser *tokeniser)
{
    const int character = *tokeniser->text++;
    if (character == ':') {
        emit(tokeniser, TOKEN_COLON);
        tokeniser->line_numbers = false;
    } else if (character < FIRST_KEYWORD_TOKEN) {
        emit(tokeniser, max_int(character, ' '));
    }
}

static void copy_statement(Tokeniser *tokeniser)
{
    while (*tokeniser->text && *tokeniser->text != ':') {
        if (*tokeniser->text == '"')
            copy_string(tokeniser);
        else
            take_character(tokeniser);
    }
}

/* ---- Keywords ---- */

typedef struct Match {
    int keyword;
    const uint8_t *end;
} Match;

static void try_spelling(Match *best, const uint8_t *text, const char *spelling, int keyword)
{
    for (; *spelling; spelling++) {
        if (*spelling == ' ')
            text = past_blanks(text);
        else if (ascii_upper(*text++) != *spelling)
            return;
    }
    const bool runs_on = is_name_character(text[-1]) && is_name_character(*text) && keyword != TOKEN_FN;
    if (!runs_on && text > best->end)
        *best = (Match){keyword, text};
}

static Match longest_keyword(const Tokeniser *tokeniser)
{
    Match best = {-1, tokeniser->text};
    const int initial = ascii_upper(*tokeniser->text);
    for (int number = 0; number < TOKEN_FUNCTION; number++) {
        const Keyword *keyword = &basic_keywords[number];
        if (keyword->spelling && keyword->spelling[0] == initial && (tokeniser->is_11 || !(keyword->flags & ONLY_11)))
            try_spelling(&best, tokeniser->text, keyword->spelling, number);
    }
    for (size_t i = 0; i < COUNT_OF(other_spellings); i++)
        if (tokeniser->is_11 || !other_spellings[i].only_11)
            try_spelling(&best, tokeniser->text, other_spellings[i].spelling, other_spellings[i].token);
    return best;
}

static bool take_keyword(Tokeniser *tokeniser)
{
    const Match match = longest_keyword(tokeniser);
    if (match.keyword < 0)
        return false;
    const Keyword *keyword = &basic_keywords[match.keyword];
    if (is_letter(*tokeniser->text) || match.keyword == TOKEN_PRINT)
        tokeniser->line_numbers = keyword->flags & LINE_NUMBERS;
    tokeniser->text = match.end;
    if (match.keyword < FIRST_KEYWORD_TOKEN)
        emit(tokeniser, TOKEN_FUNCTION);
    if (match.keyword == TOKEN_ELSE || match.keyword == TOKEN_APOSTROPHE)
        emit(tokeniser, TOKEN_COLON);
    emit(tokeniser, match.keyword);
    if (keyword->flags & VERBATIM)
        copy_statement(tokeniser);
    while (keyword->flags & REMARK && *tokeniser->text)
        emit(tokeniser, *tokeniser->text++);
    return true;
}

/* ---- Names ---- */

static int name_length(const uint8_t *text)
{
    int length = 0;
    while (is_name_character(text[length]))
        length++;
    return length;
}

static void take_variable(Tokeniser *tokeniser)
{
    const uint8_t *name = tokeniser->text;
    const int length = name_length(name);
    const int token = name[length] == '%'   ? TOKEN_INTEGER_VARIABLE
                      : name[length] == '$' ? TOKEN_STRING_VARIABLE
                      : name[length] == '!' ? TOKEN_REAL_VARIABLE
                                            : TOKEN_BARE_VARIABLE;

    emit_with_word(tokeniser, token, 0);
    for (int i = 0; i < length; i++)
        emit(tokeniser, name[i] | (i == length - 1 ? LAST_LETTER : 0));
    tokeniser->text += length + (token != TOKEN_BARE_VARIABLE);
    tokeniser->line_numbers = false;
}

static void take_rsx(Tokeniser *tokeniser)
{
    const uint8_t *name = tokeniser->text + 1;
    const int length = name_length(name);
    emit(tokeniser, TOKEN_RSX);
    emit(tokeniser, length ? 0 : LAST_LETTER);
    for (int i = 0; i < length; i++)
        emit(tokeniser, ascii_upper(name[i]) | (i == length - 1 ? LAST_LETTER : 0));
    tokeniser->text = name + length;
    tokeniser->line_numbers = false;
}

/* ---- Numbers ---- */

static void emit_constant(Tokeniser *tokeniser, const Numeral *numeral)
{
    const int integer = numeral->value.integer;
    if (numeral->value.type == TYPE_REAL) {
        uint8_t bytes[REAL_SIZE];
        real_store(bytes, numeral->value.real);
        emit(tokeniser, TOKEN_REAL);
        for (int i = 0; i < REAL_SIZE; i++)
            emit(tokeniser, bytes[i]);
    } else if (numeral->radix != 10) {
        emit_with_word(tokeniser, numeral->radix == 2 ? TOKEN_BINARY : TOKEN_HEXADECIMAL, integer);
    } else if (integer < 10) {
        emit(tokeniser, TOKEN_ZERO + integer);
    } else if (integer <= UINT8_MAX) {
        emit(tokeniser, TOKEN_BYTE);
        emit(tokeniser, integer);
    } else {
        emit_with_word(tokeniser, TOKEN_WORD, integer);
    }
}

static bool take_number(Tokeniser *tokeniser)
{
    const uint8_t *end = tokeniser->text;
    const int line_number = tokeniser->line_numbers ? basic_read_line_number(&end) : 0;
    if (line_number && *end != '.') {
        tokeniser->text = end;
        emit_with_word(tokeniser, TOKEN_LINE_NUMBER, line_number);
        return true;
    }
    const Numeral numeral = basic_read_constant(tokeniser->text);
    if (numeral.error)
        return false;
    emit_constant(tokeniser, &numeral);
    tokeniser->text = numeral.end;
    return true;
}

/* ---- Lines ---- */

static void take_item(Tokeniser *tokeniser)
{
    const int character = *tokeniser->text;
    if (character == '"') {
        copy_string(tokeniser);
    } else if (character == '|') {
        take_rsx(tokeniser);
    } else if (is_digit(character) || character == '.' || character == '&') {
        if (!take_number(tokeniser))
            take_character(tokeniser);
    } else if (character == ' ' || !take_keyword(tokeniser)) {
        if (is_letter(character))
            take_variable(tokeniser);
        else
            take_character(tokeniser);
    }
}

void basic_tokenise(TypedLine *line, const uint8_t *text, bool is_11)
{
    Tokeniser tokeniser = {line, past_blanks(text), is_11, false};

    line->length = 0;
    line->number = basic_read_line_number(&tokeniser.text);
    if (line->number && *tokeniser.text == ' ')
        tokeniser.text++;
    line->empty = !*past_blanks(tokeniser.text);
    while (*tokeniser.text)
        take_item(&tokeniser);
    line->tokens[line->length++] = TOKEN_END_OF_LINE;
}
