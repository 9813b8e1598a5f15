/* What the cassette manager tells the user, and its prompts for the recorder's keys. */
#include "os/cpc/cassette/workspace.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/services.h"
#include "os/cpc/text/text.h"

#include <stdio.h>
#include <string.h>

enum {
    PRINT_MESSAGE = 0x3A90,
    MESSAGE_PRINTED = 0x3A91,
    PROMPT_PRINTED = 0x3A92,
    WAIT_FOR_ANY_KEY = 0x3A93,
    KEY_GIVEN = 0x3A94,
    PROMPT_ANSWERED = 0x3A95,
};

/* A message's word on the stack: its number, this flag, and an error in the high byte. */
enum { NEEDS_NEW_LINE = 0x80 };

enum { TEXT_SIZE = 96, WORD_SIZE = 24, TYPE_SIGN_MASK = 0x0F };

/* Words are set in the text window, each with a space after it, and never split across lines. */
typedef struct Text {
    char characters[TEXT_SIZE];
    int length;
    int column, width;
    bool wrapped;
} Text;

static void add(Text *text, const char *characters)
{
    for (; *characters && text->length < TEXT_SIZE - 1; characters++)
        text->characters[text->length++] = *characters;
}

static void add_line_end(Text *text)
{
    add(text, "\r\n");
    text->column = 0;
}

static void add_word(Text *text, const char *word)
{
    const int length = (int)strlen(word) + 1;
    if (text->column > 0 && text->column + length > text->width) {
        add_line_end(text);
        text->wrapped = true;
    }
    add(text, word);
    add(text, " ");
    text->column += length;
}

static void add_words(Text *text, const char *words)
{
    while (*words) {
        char word[WORD_SIZE];
        const size_t length = strcspn(words, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        add_word(text, word);
        words += length + (words[length] == ' ');
    }
}

/* Control codes in a name are shown as spaces. */
static void add_name(Text *text, const Guest *guest, int header, bool padded)
{
    char name[CPC_TAPE_NAME_SIZE + 1] = {0};
    if (peek(guest, header + CPC_TAPE_NAME) == 0) {
        add_word(text, "Unnamed");
        add_word(text, "file    ");
        return;
    }
    for (int i = 0; i < CPC_TAPE_NAME_SIZE && (padded || peek(guest, header + CPC_TAPE_NAME + i) != 0); i++)
        name[i] = (char)max_int(peek(guest, header + CPC_TAPE_NAME + i), ' ');
    add_word(text, name);
}

static void add_block(Text *text, const Guest *guest, int header, bool padded)
{
    char number[WORD_SIZE];
    snprintf(number, sizeof number, "%d", peek(guest, header + CPC_TAPE_BLOCK_NUMBER));
    add_name(text, guest, header, padded);
    add_word(text, "block");
    add_word(text, number);
}

/* The line stays open for the next block to write over, unless this is the last or it took two lines. */
static void add_progress(Text *text, const Guest *guest, const char *verb, int header)
{
    add(text, "\r");
    add_word(text, verb);
    add_block(text, guest, header, false);
    if (text->wrapped || peek(guest, header + CPC_TAPE_LAST_BLOCK))
        add_line_end(text);
}

static void add_catalogue_entry(Text *text, const Guest *guest, int header)
{
    add_block(text, guest, header, true);
    add_word(text, (char[]){(char)('$' + (peek(guest, header + CPC_TAPE_TYPE) & TYPE_SIGN_MASK)), '\0'});
}

static void add_error(Text *text, const char *words, int error)
{
    add_words(text, words);
    add(text, (char[]){(char)('a' + error - TAPE_OVERRUN), '\0'});
    add_line_end(text);
}

static void compose(Text *text, const Guest *guest, int message)
{
    const int found = cassette_variable(guest, HEADER_FOUND);
    if (message & NEEDS_NEW_LINE)
        add_line_end(text);
    switch (low_byte(message) & ~NEEDS_NEW_LINE) {
    case SAY_FOUND: add_progress(text, guest, "Found  ", found); break;
    case SAY_LOADING: add_progress(text, guest, "Loading", found); break;
    case SAY_SAVING: add_progress(text, guest, "Saving", header_field(guest, OUTPUT_STREAM, 0)); break;
    case SAY_OK: add(text, "Ok \r\n"); break;
    case SAY_PRESS_PLAY: add_words(text, "Press PLAY then any key:"); break;
    case SAY_PRESS_RECORD: add_words(text, "Press REC and PLAY then any key:"); break;
    case SAY_CATALOGUE_ENTRY: add_catalogue_entry(text, guest, found); break;
    case SAY_REWIND: add(text, "Rewind tape \r\n"); break;
    case SAY_READ_ERROR: add_error(text, "Read error", high_byte(message)); break;
    case SAY_WRITE_ERROR: add_error(text, "Write error", high_byte(message)); break;
    default: add_line_end(text); break;
    }
}

static Step print_message(Guest *guest)
{
    const CellBox window = text_window(guest);
    Text text = {.width = window.right - window.left + 1};
    compose(&text, guest, stacked(guest, MESSAGE_DEPTH));
    /* As a control code, a return would skip a line after one that is full. */
    for (int at = stacked(guest, 0); at < text.length && text.characters[at] == '\r'; at++) {
        text_store_cursor(guest, (Cell){window.left, text_cursor(guest).row});
        set_stacked(guest, 0, at + 1);
    }
    return cpc_continue_message(guest, text.characters, PRINT_MESSAGE);
}

static Step message_printed(Guest *guest)
{
    drop(guest, 1);
    return finish(guest, 0);
}

static bool is_noisy(const Guest *guest)
{
    return peek(guest, cassette_variable(guest, MESSAGES_OFF)) == 0;
}

Step cpc_cassette_say(Guest *guest, CassetteMessage message, int error, int resume)
{
    const bool in_mid_line = text_cursor(guest).column != text_window(guest).left;
    if (message < SAY_REWIND && !is_noisy(guest))
        return jump(guest, resume);
    push(guest, resume);
    push(guest, make_word(error, (int)message | (message >= SAY_PRESS_PLAY && in_mid_line ? NEEDS_NEW_LINE : 0)));
    return cpc_call_message(guest, PRINT_MESSAGE, MESSAGE_PRINTED);
}

/* ---- The prompts ---- */

Step cpc_cassette_prompt(Guest *guest, int keys, int resume)
{
    const int prompted = cassette_variable(guest, PROMPTED_FOR);
    const bool needed = peek(guest, prompted) != keys && is_noisy(guest);
    poke(guest, prompted, keys);
    set_flag(guest, FLAG_C, true);
    if (!needed)
        return jump(guest, resume);
    push(guest, resume);
    return cpc_cassette_say(guest, keys == PROMPTED_PLAY ? SAY_PRESS_PLAY : SAY_PRESS_RECORD, 0, PROMPT_PRINTED);
}

static Step prompt_printed(Guest *guest)
{
    cpc_keys_flush(guest);
    push(guest, WAIT_FOR_ANY_KEY);
    return cpc_txt_cur_on(guest);
}

static Step wait_for_any_key(Guest *guest)
{
    const bool to_play = peek(guest, cassette_variable(guest, PROMPTED_FOR)) == PROMPTED_PLAY;
    const int key = to_play && cpc_services(guest)->play_is_pressed(guest) ? ' ' : cpc_keys_read_key(guest, true);
    if (key == NO_KEY)
        return wait_at(guest, WAIT_FOR_ANY_KEY);
    push(guest, key);
    push(guest, KEY_GIVEN);
    return cpc_txt_cur_off(guest);
}

static Step key_given(Guest *guest)
{
    if (stacked(guest, 0) == CHARACTER_ESCAPE && cpc_has_firmware_11(guest))
        return jump(guest, PROMPT_ANSWERED);
    return cpc_cassette_say(guest, SAY_NEW_LINE, 0, PROMPT_ANSWERED);
}

static Step prompt_answered(Guest *guest)
{
    set_flag(guest, FLAG_C, pop(guest) != CHARACTER_ESCAPE);
    return finish(guest, 0);
}

static const ResumePoint points[] = {
    RESUME_POINT(PRINT_MESSAGE, print_message),   RESUME_POINT(MESSAGE_PRINTED, message_printed),
    RESUME_POINT(PROMPT_PRINTED, prompt_printed), RESUME_POINT(WAIT_FOR_ANY_KEY, wait_for_any_key),
    RESUME_POINT(KEY_GIVEN, key_given),           RESUME_POINT(PROMPT_ANSWERED, prompt_answered),
};

const Manager cpc_tape_messages_manager = {.name = "cassette", MANAGER_POINTS(points)};
