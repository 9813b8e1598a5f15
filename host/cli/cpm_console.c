#include "cli/cpm_console.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

enum { ESCAPE = 0x1B, CONTROL_D = 4, CONTROL_W = 0x17, CONTROL_Z = 0x1A };

/* What the PCW's own keys give. */
enum { KEY_LEFT = 0x01, KEY_LINE = 0x02, KEY_RIGHT = 0x06, KEY_DELETE = 0x07, KEY_DOWN = 0x1E, KEY_UP = 0x1F };

/* Microseconds. After a wait for a key the machine may hurry for a while, so that an editor answers at once. */
enum { FRAME = 20000, MOST_HURRY = 500000 };

static void take_keys(CpmConsole *console)
{
    standard_input_take_control_keys(console->input, console->shows_prompt || console->whole_screen);
}

void cpm_console_write(CpmConsole *console, const char *text, bool at_prompt)
{
    if (strcmp(text, JB_WHOLE_SCREEN_BEGINS) == 0 || strcmp(text, JB_WHOLE_SCREEN_ENDS) == 0) {
        console->whole_screen = strcmp(text, JB_WHOLE_SCREEN_BEGINS) == 0;
        take_keys(console);
    } else if (at_prompt && !console->shows_prompt && !console->whole_screen) {
        return;
    }
    if (*text != ESCAPE && *text != '\a')
        console->line_open = *text != '\n';
    fputs(text, stdout);
}

/* A terminal sends a whole sequence at once, so an ESC with nothing behind it is the key itself. */
static int32_t read_sequence(CpmConsole *console)
{
    StandardInput *input = console->input;
    if (input->next >= input->size || (input->buffer[input->next] != '[' && input->buffer[input->next] != 'O'))
        return ESCAPE;
    standard_input_read(input, false);
    const int32_t first = standard_input_read(input, false);
    int32_t last = first;
    while (last >= ' ' && last < '@')
        last = standard_input_read(input, false);
    switch (last == '~' ? first : last) {
    case 'A': return KEY_UP;
    case 'B': return KEY_DOWN;
    case 'C': return KEY_RIGHT;
    case 'D': return KEY_LEFT;
    case 'H':
    case 'F':
    case '1':
    case '4': return KEY_LINE;
    case '3': return KEY_DELETE;
    default: return JB_INPUT_NONE;
    }
}

/* At the prompt, the up arrow brings back the last line and Ctrl-D leaves. */
static int32_t read_key(CpmConsole *console, bool waiting, bool at_prompt)
{
    int32_t key;
    take_keys(console);
    do {
        key = standard_input_read(console->input, waiting);
        if (key != ESCAPE)
            break;
        key = read_sequence(console);
    } while (waiting && (key == JB_INPUT_NONE || (at_prompt && key == KEY_DOWN)));
    if (at_prompt && key == KEY_UP)
        return CONTROL_W;
    return at_prompt && key == CONTROL_D ? JB_INPUT_END : key;
}

int32_t cpm_console_read(CpmConsole *console, bool waiting, bool at_prompt)
{
    if (!console->input->usable)
        return JB_INPUT_END;
    const int32_t key =
        console->interactive ? read_key(console, waiting, at_prompt) : standard_input_read(console->input, waiting);
    if (key != JB_INPUT_END || at_prompt || console->end_marked ||
        !(console->input->begun ? console->marks_end : console->marks_empty_end))
        return key;
    console->end_marked = true;
    return CONTROL_Z;
}

static int64_t host_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

uint64_t cpm_console_pace(CpmConsole *console, const JbMachine *machine, uint64_t microseconds)
{
    if (!console->interactive)
        return microseconds;
    fflush(stdout);
    const int64_t lead = host_microseconds() - (int64_t)jb_time(machine);
    if (!console->whole_screen || !console->paces)
        console->lead = lead;
    else if (lead < console->lead)
        nanosleep(&(struct timespec){0, (long)(console->lead - lead) % 1000000 * 1000}, NULL);
    else if (lead > console->lead + MOST_HURRY)
        console->lead = lead - MOST_HURRY;
    return microseconds < FRAME ? microseconds : FRAME;
}

void cpm_console_close(CpmConsole *console)
{
    if (console->whole_screen)
        fputs("\033[?25h\033[999H" JB_WHOLE_SCREEN_ENDS, stdout);
    if (console->whole_screen || console->line_open)
        fputs("\033[m\n", stdout);
    *console = (CpmConsole){.input = console->input};
}
