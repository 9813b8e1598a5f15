#include "machines/session.h"

#include "base/text.h"
#include "machines/machine.h"

#include <string.h>

/* A step of the script, which is part of a saved state: kind, a word, a 32-bit size, then that many bytes. */
typedef enum StepKind { STEP_LINE = 0, STEP_LOAD = 1, STEP_ACTION = 2 } StepKind;
enum { STEP_ARGUMENT = 1, STEP_DATA_SIZE = 3, STEP_HEADER_SIZE = 7 };

enum { MILLISECONDS_BEFORE_TYPING = 500 };

static void add_step(Machine *machine, StepKind kind, int argument, const uint8_t *data, size_t size)
{
    Session *session = &machine->session;
    bytes_append_byte(&session->script, (int)kind);
    bytes_append_le16(&session->script, argument);
    bytes_append_le32(&session->script, (uint32_t)size);
    bytes_append(&session->script, data, size);
    session->started = session->failed = session->prompt_reported = false;
}

void session_add_line(Machine *machine, const uint8_t *line, size_t length, bool shown)
{
    add_step(machine, STEP_LINE, shown, line, length);
}

void session_add_load(Machine *machine, int address, const uint8_t *data, size_t size)
{
    add_step(machine, STEP_LOAD, address, data, size);
}

void session_add_action(Machine *machine, int action, const uint8_t *data, size_t size)
{
    add_step(machine, STEP_ACTION, action, data, size);
}

static bool script_is_done(const Session *session)
{
    return session->next_step + (size_t)STEP_HEADER_SIZE > session->script.size;
}

static void drop_script(Session *session)
{
    bytes_free(&session->script);
    session->next_step = 0;
}

static void let_typist_begin(Machine *machine)
{
    if (machine->session.started)
        return;
    machine->session.started = true;
    typist_pause(machine, MILLISECONDS_BEFORE_TYPING);
}

static void enter_program(Session *session)
{
    session->in_program = true;
    session->awaiting_command = session->prompt_reported = session->end_of_input_reported = false;
}

void session_begin_program(Machine *machine)
{
    enter_program(&machine->session);
    machine->session.muted = machine->session.failed = false;
    let_typist_begin(machine);
}

void session_reject(Machine *machine, const JbError *why)
{
    machine->stop_message = *why;
    machine->session.next_step = (uint32_t)machine->session.script.size;
    machine_stop(machine, JB_STOP_BAD_INPUT);
}

static void begin_command(Machine *machine)
{
    Session *session = &machine->session;
    session->scripted = session->awaiting_command;
    if (!session->awaiting_command)
        session->muted = session->failed = false;
    enter_program(session);
    if (script_is_done(session))
        let_typist_begin(machine);
}

/* Keys that were meant for a program that has failed are not typed at the prompt. */
static void note_failure(Machine *machine)
{
    Session *session = &machine->session;
    session->failed |= !session->muted;
    if (session->scripted && !session->muted)
        typist_clear(&machine->keyboard);
}

static void report(Guest *guest, GuestEvent event, int value)
{
    Machine *machine = machine_of(guest);
    Session *session = &machine->session;
    switch (event) {
    case EVENT_PROMPT: session->in_program = session->scripted = false; break;
    case EVENT_COMMAND: begin_command(machine); break;
    case EVENT_FAILURE: note_failure(machine); break;
    case EVENT_BASIC_LINE: machine->basic_line = value; break;
    case EVENT_BASIC_STATEMENT: machine->statement_line = value; break;
    }
}

static void print(Guest *guest, uint32_t character)
{
    const Machine *machine = machine_of(guest);
    const bool is_control = (character < ' ' && character != '\n') || (character >= 0x7F && character < 0xA0);
    if (!machine->hooks.text || !machine->session.in_program || machine->session.muted || is_control)
        return;
    char encoded[UTF8_BUFFER_SIZE];
    utf8_encode(character, encoded);
    machine->hooks.text(machine->hooks.user, encoded);
}

/* An action may add steps, which moves the script; so it works on a copy of its data. */
static void perform(Machine *machine, int action, const uint8_t *data, size_t size)
{
    Bytes copy = {0};
    bytes_append(&copy, data, size);
    if (machine->system->perform && !copy.failed)
        machine->system->perform(machine, action, copy.data, size);
    bytes_free(&copy);
}

static int take_command(Guest *guest, uint8_t *line, int capacity)
{
    Machine *machine = machine_of(guest);
    Session *session = &machine->session;
    session->awaiting_command = false;
    while (!script_is_done(session)) {
        const uint8_t *step = session->script.data + session->next_step, *data = step + STEP_HEADER_SIZE;
        const int argument = load_le16(step + STEP_ARGUMENT);
        const size_t left = session->script.size - session->next_step - STEP_HEADER_SIZE;
        const size_t size = min_size(load_le32(step + STEP_DATA_SIZE), left);
        session->next_step += (uint32_t)(STEP_HEADER_SIZE + size);
        if (step[0] == STEP_LINE) {
            const size_t length = min_size(size, (size_t)capacity);
            memcpy(line, data, length);
            session->awaiting_command = true;
            session->muted = !argument && !script_is_done(session);
            return (int)length;
        }
        if (step[0] == STEP_LOAD)
            poke_block(guest, argument, data, (int)size);
        else
            perform(machine, argument, data, size);
    }
    drop_script(session);
    let_typist_begin(machine);
    return -1;
}

static void stop_once(Machine *machine, bool *reported, JbStop reason)
{
    if (!*reported)
        machine_stop(machine, reason);
    *reported = true;
}

static int32_t take_pasted(Session *session)
{
    const char *start = (const char *)session->pasted.data, *next = start;
    const uint32_t character = utf8_next(&next);
    bytes_consume(&session->pasted, next > start ? (size_t)(next - start) : 1);
    return (int32_t)character;
}

static int32_t take_input(Guest *guest, bool waiting)
{
    Machine *machine = machine_of(guest);
    Session *session = &machine->session;
    const bool at_prompt = !session->in_program;
    if (at_prompt && (session->awaiting_command || !waiting))
        return JB_INPUT_NONE;
    /* A script that arrives while the prompt is reading a line gets its turn when that line ends. */
    if (at_prompt && !script_is_done(session))
        return '\n';
    if (at_prompt)
        let_typist_begin(machine);
    if (session->started && typist_busy(&machine->keyboard))
        return JB_INPUT_NONE;

    const JbHooks *hooks = &machine->hooks;
    const int32_t input = session->pasted.size && waiting ? take_pasted(session)
                          : hooks->input                  ? hooks->input(hooks->user, waiting, at_prompt)
                                                          : JB_INPUT_NONE;
    if (input >= 0)
        session->prompt_reported = false;
    else if (at_prompt)
        stop_once(machine, &session->prompt_reported, JB_STOP_PROMPT);
    else if (waiting && input == JB_INPUT_END)
        stop_once(machine, &session->end_of_input_reported, JB_STOP_NO_INPUT);
    return input;
}

static bool watched(Guest *guest)
{
    Machine *machine = machine_of(guest);
    return machine->system->watched && machine->system->watched(machine);
}

const GuestHost session_host = {report, print, take_command, take_input, watched};

void session_clear(Session *session)
{
    drop_script(session);
    bytes_free(&session->pasted);
    *session = (Session){0};
}

void session_archive(Session *session, Archive *archive)
{
    archive_begin(archive, "SESS");
    archive_bytes(archive, &session->script);
    archive_u32(archive, &session->next_step);
    archive_bool(archive, &session->awaiting_command);
    archive_bool(archive, &session->in_program);
    archive_bool(archive, &session->started);
    archive_bool(archive, &session->muted);
    archive_bool(archive, &session->failed);
    archive_bool(archive, &session->scripted);
    archive_bytes(archive, &session->pasted);
    archive_require(archive, session->next_step <= session->script.size);
    archive_end(archive);
    if (archive->loading)
        session->prompt_reported = session->end_of_input_reported = false;
}
