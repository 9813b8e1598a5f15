/* Tokens to text. */
#include "os/cpc/basic/keywords.h"
#include "os/cpc/basic/numerals.h"
#include "os/cpc/basic/tokeniser.h"

typedef struct Lister {
    Listed *listed;
    const uint8_t *line;
    int size, at;
    bool is_11;
    bool after_word; /* a word that followed now would run into the last */
} Lister;

static int look(const Lister *lister)
{
    return lister->at < lister->size ? lister->line[lister->at] : TOKEN_END_OF_LINE;
}

static int take_byte(Lister *lister)
{
    const int byte = look(lister);
    lister->at++;
    return byte;
}

static int take_word(Lister *lister)
{
    const int low = take_byte(lister);
    return make_word(take_byte(lister), low);
}

static void put(Lister *lister, int character)
{
    Listed *listed = lister->listed;
    if (listed->length + 1 < (int)sizeof listed->text)
        listed->text[listed->length++] = low_byte(character);
    lister->after_word = false;
}

static void put_word(Lister *lister, const char *prefix, const char *text)
{
    if (lister->after_word && (*prefix || is_letter(*text) || is_digit(*text)))
        put(lister, ' ');
    while (*prefix)
        put(lister, *prefix++);
    while (*text)
        put(lister, *text++);
    lister->after_word = is_letter(text[-1]) || is_digit(text[-1]);
}

static void put_number(Lister *lister, Value number)
{
    char text[NUMERAL_SIZE];
    basic_format_number(text, number, ALL_FIGURES);
    put_word(lister, "", text);
}

static void put_radix(Lister *lister, const char *prefix, int radix)
{
    char text[NUMERAL_SIZE];
    basic_format_radix(text, take_word(lister), radix, 1);
    put_word(lister, prefix, text);
}

static void list_constant(Lister *lister, int token)
{
    uint8_t bytes[REAL_SIZE];
    switch (token) {
    case TOKEN_BYTE: put_number(lister, integer_value(take_byte(lister))); break;
    case TOKEN_WORD: put_number(lister, integer_value(signed_word(take_word(lister)))); break;
    case TOKEN_BINARY: put_radix(lister, "&X", 2); break;
    case TOKEN_HEXADECIMAL: put_radix(lister, "&", 16); break;
    case TOKEN_LINE_ADDRESS:
    case TOKEN_LINE_NUMBER: put_number(lister, integer_value(take_word(lister))); break;
    case TOKEN_REAL:
        for (int i = 0; i < REAL_SIZE; i++)
            bytes[i] = low_byte(take_byte(lister));
        put_number(lister, real_value(real_load(bytes)));
        break;
    default: put_number(lister, integer_value(token - TOKEN_ZERO));
    }
}

static void list_name(Lister *lister)
{
    for (int letter = 0; look(lister) && !(letter & LAST_LETTER);) {
        letter = take_byte(lister);
        put(lister, letter & ~LAST_LETTER);
    }
    lister->after_word = true;
}

static void list_variable(Lister *lister, int token)
{
    if (lister->after_word)
        put(lister, ' ');
    take_word(lister);
    list_name(lister);
    if (token <= TOKEN_REAL_VARIABLE)
        put(lister, "%$!"[token - TOKEN_INTEGER_VARIABLE]);
}

static void list_string(Lister *lister)
{
    put(lister, '"');
    for (int character = 0; look(lister) && character != '"';) {
        character = take_byte(lister);
        put(lister, character);
    }
}

static void list_keyword(Lister *lister, int token)
{
    const Keyword *keyword = &basic_keywords[token == TOKEN_FUNCTION ? take_byte(lister) : token];
    if (!keyword->spelling || (keyword->flags & ONLY_11 && !lister->is_11)) {
        lister->listed->broken = true;
        return;
    }
    put_word(lister, "", keyword->spelling);
    if (token == TOKEN_FN)
        lister->after_word = false;
    while (keyword->flags & REMARK && look(lister))
        put(lister, take_byte(lister));
    while (keyword->flags & VERBATIM && look(lister) > TOKEN_COLON)
        put(lister, take_byte(lister));
}

static void list_item(Lister *lister)
{
    const int token = take_byte(lister);
    if (token == TOKEN_COLON) {
        if (look(lister) != TOKEN_ELSE && look(lister) != TOKEN_APOSTROPHE)
            put(lister, ':');
    } else if (is_variable_token(token)) {
        list_variable(lister, token);
    } else if (token <= TOKEN_REAL) {
        list_constant(lister, token);
    } else if (token == '"') {
        list_string(lister);
    } else if (token == TOKEN_RSX) {
        put(lister, token);
        if (take_byte(lister) == 0)
            list_name(lister);
    } else if (token < FIRST_KEYWORD_TOKEN) {
        if (lister->after_word && (token == '%' || token == '$' || token == '!'))
            put(lister, ' ');
        put(lister, token);
    } else {
        list_keyword(lister, token);
    }
}

void basic_list_line(Listed *listed, const uint8_t *line, int size, bool is_11)
{
    Lister lister = {listed, line, size, LINE_NUMBER, is_11, false};
    listed->length = 0;
    listed->broken = false;
    put_number(&lister, integer_value(take_word(&lister)));
    put(&lister, ' ');
    while (look(&lister) && !listed->broken)
        list_item(&lister);
    listed->text[listed->length] = 0;
}
