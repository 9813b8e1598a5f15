#include "cli/standard_input.h"

#include "common/signals.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_FOR_PIPE = 1000, CONTROL_D = 4, BYTE_ORDER_MARK = 0xFEFF };

void standard_input_open(StandardInput *input)
{
    struct stat status;
    *input = (StandardInput){0};
    if (fstat(STDIN_FILENO, &status) != 0)
        return;
    input->terminal = isatty(STDIN_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp();
    input->usable = input->terminal || S_ISFIFO(status.st_mode) || S_ISREG(status.st_mode) || S_ISSOCK(status.st_mode);
    input->patience = input->terminal ? 0 : PATIENCE_FOR_PIPE;
}

static void make_raw(StandardInput *input)
{
    if (!input->terminal || input->raw || tcgetattr(STDIN_FILENO, &input->cooked) != 0)
        return;
    struct termios raw = input->cooked;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    if (input->control_keys) {
        raw.c_iflag &= ~(tcflag_t)IXON;
        raw.c_lflag &= ~(tcflag_t)IEXTEN;
        raw.c_cc[VINTR] = raw.c_cc[VQUIT];
        raw.c_cc[VQUIT] = raw.c_cc[VSUSP] = _POSIX_VDISABLE;
    }
    input->raw = tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
}

/* A signal that comes just before the wait does not end it, so a wait without limit looks for one now and then. */
static bool is_readable(int milliseconds)
{
    enum { LOOK_INTERVAL = 250 };
    struct pollfd source = {STDIN_FILENO, POLLIN, 0};
    int ready;
    do
        ready = poll(&source, 1, milliseconds < 0 ? LOOK_INTERVAL : milliseconds);
    while (ready == 0 && milliseconds < 0 && !signals_caught());
    return ready > 0;
}

static bool has_byte(StandardInput *input, bool waiting)
{
    if (input->next < input->size || input->ended)
        return input->next < input->size;
    make_raw(input);
    fflush(stdout);
    if (!is_readable(waiting ? -1 : input->patience)) {
        input->patience = 0;
        return false;
    }
    const ssize_t count = read(STDIN_FILENO, input->buffer, sizeof input->buffer);
    input->ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    input->next = 0;
    input->size = count > 0 ? (size_t)count : 0;
    return count > 0;
}

/* UTF-8, but a byte that cannot be is taken for Latin-1. */
static int32_t next_character(StandardInput *input)
{
    const int first = input->buffer[input->next++];
    const int more = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : first >= 0xC2 ? 1 : 0;
    int32_t character = more ? first & (0x3F >> more) : first;
    for (int i = 0; i < more; i++) {
        if (!has_byte(input, true) || (input->buffer[input->next] & 0xC0) != 0x80)
            return first;
        character = character << 6 | (input->buffer[input->next++] & 0x3F);
    }
    return character;
}

int32_t standard_input_read(StandardInput *input, bool waiting)
{
    while (input->usable && has_byte(input, waiting)) {
        const int32_t character = next_character(input);
        const bool skipped = (character == '\n' && input->after_cr) || (character == BYTE_ORDER_MARK && !input->begun);
        input->after_cr = character == '\r';
        input->begun = true;
        if (input->terminal && !input->control_keys && character == CONTROL_D) {
            input->ended = true;
            input->size = 0;
        } else if (!skipped) {
            input->line_open = character != '\r' && character != '\n';
            return character == '\r' ? '\n' : character;
        }
    }
    if (!input->ended)
        return JB_INPUT_NONE;
    const bool finish_line = input->line_open && !input->terminal;
    input->line_open = false;
    return finish_line ? '\n' : JB_INPUT_END;
}

void standard_input_take_control_keys(StandardInput *input, bool taken)
{
    if (taken == input->control_keys)
        return;
    const bool was_raw = input->raw;
    standard_input_close(input);
    input->control_keys = taken;
    if (was_raw)
        make_raw(input);
}

void standard_input_close(StandardInput *input)
{
    if (input->raw)
        tcsetattr(STDIN_FILENO, TCSANOW, &input->cooked);
    input->raw = false;
}
