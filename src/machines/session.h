/* The course of a run: a script of things to do at the prompt, then the program with its transcript, then the prompt
 * again. It answers the Guest's calls to the host. A machine with a user's ROM makes the same calls on its behalf, from
 * System.watched. */
#ifndef MACHINES_SESSION_H
#define MACHINES_SESSION_H

#include "guest/guest.h"

typedef struct Session {
    Bytes script;
    uint32_t next_step;
    Bytes pasted;          /* UTF-8 that guest_take_input gives before it asks the host */
    bool awaiting_command; /* a line of the script has been taken, and EVENT_COMMAND is still to come */
    bool in_program;       /* between EVENT_COMMAND and EVENT_PROMPT */
    bool started;          /* the script is done, or there was none and the prompt has come: the typist may begin */
    bool muted;            /* the line in hand only prepares for the program */
    bool scripted;         /* it came from the script, and not from the keyboard */
    bool failed;
    bool prompt_reported;
    bool end_of_input_reported;
} Session;

extern const GuestHost session_host;

/* Steps of the script. At each guest_take_command they are done in order, up to and including the next line. Only the
 * last line's output is the program's text, unless a line is `shown`. */
void session_add_line(JbMachine *machine, const uint8_t *line, size_t length, bool shown);
void session_add_load(JbMachine *machine, int address, const uint8_t *data, size_t size);
/* For System.perform. Actions are numbered for good: a script is part of a saved state. */
void session_add_action(JbMachine *machine, int action, const uint8_t *data, size_t size);

/* The program has started without a prompt: a snapshot, or a disc that boots. */
void session_begin_program(JbMachine *machine);

/* Drops the script and ends the run with JB_STOP_BAD_INPUT. */
void session_reject(JbMachine *machine, const JbError *why);

/* Back to the state at power on, with no script. */
void session_clear(Session *session);
void session_archive(Session *session, Archive *archive);

#endif
