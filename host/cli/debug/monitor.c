#include "cli/debug/monitor.h"

#include "cli/debug/views.h"
#include "common/png_file.h"
#include "common/registers.h"
#include "common/results.h"
#include "common/signals.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SECOND = 1000000, LINES_LISTED = 10, BYTES_DUMPED = 64, ADDRESS_SPACE = 0x10000 };

/* ---- Operands ---- */

/* Takes the next word off the text; it is empty at the end. */
static char *next_word(char **text)
{
    char *word = *text + strspn(*text, " \t");
    *text = word + strcspn(word, " \t");
    if (**text)
        *(*text)++ = 0;
    *text += strspn(*text, " \t");
    return word;
}

/* A register, a number or a symbol. */
static bool value_of(const Monitor *monitor, const char *word, uint16_t *value, JbError *error)
{
    const JbRegisters registers = jb_registers(monitor->debugger->machine);
    if (!*word)
        return fail(error, "an address or value is missing; `help` shows what each command takes");
    if (register_named(word) && !jb_symbol_address(monitor->debugger->machine, word, value)) {
        *value = (uint16_t)register_get(&registers, register_named(word));
        return true;
    }
    return launch_address(&monitor->debugger->run.launch, "", word, value, error) ||
           fail(error, "%s is not a register, a number up to 0xFFFF or a loaded symbol", word);
}

/* Leaves `count` as it is if the word is empty. */
static bool count_of(const char *word, long *count, JbError *error)
{
    return !*word || (parse_number(word, count) && *count >= 1 && *count <= ADDRESS_SPACE) ||
           fail(error, "%s is not a count from 1 to 65536", word);
}

/* ---- Moving ---- */

void monitor_report(Monitor *monitor, Halt halt)
{
    Debugger *debugger = monitor->debugger;
    const JbMachine *machine = debugger->machine;
    const uint16_t pc = jb_registers(machine).pc;
    static const char *const reasons[] = {[HALT_FINDING] = "Stopped by the finding.",
                                          [HALT_PROMPT] = "The program has ended: the machine is at its prompt.",
                                          [HALT_EXITED] = "The program has written to the exit port.",
                                          [HALT_INTERRUPTED] = "Interrupted.",
                                          [HALT_TIME] = "Stopped after the time allowed.",
                                          [HALT_NO_HISTORY] = "There is nothing earlier to go back to."};
    fflush(stdout);
    if (debugger->run.line_open)
        putchar('\n');
    debugger->run.line_open = false;
    if (halt == HALT_BREAKPOINT)
        fprintf(monitor->out, "Breakpoint %d, %s.\n", debugger->hit->number, debugger->hit->description);
    else if (halt != HALT_ARRIVED)
        fprintf(monitor->out, "%s\n", halt == HALT_FAULT ? jb_stop_message(machine) : reasons[halt]);
    const bool at_line =
        halt == HALT_ARRIVED || (halt == HALT_BREAKPOINT && debugger->hit->what.kind == JB_BREAK_BASIC_LINE);
    if (jb_progress(machine).basic_line >= 0 && jb_place(machine, pc).system)
        fprintf(monitor->out, "%s BASIC line %d\n", at_line ? "=>" : "In", jb_progress(machine).basic_line);
    if (halt != HALT_PROMPT && !(at_line && jb_progress(machine).basic_line >= 0 && jb_place(machine, pc).system))
        view_code(monitor->out, machine, pc, 1);
    monitor->next_listed = pc;
    signals_forget_interrupt();
}

static bool move(Monitor *monitor, Movement movement, char *text, JbError *error)
{
    long count = 1;
    if (!count_of(next_word(&text), &count, error))
        return false;
    Halt halt = HALT_ARRIVED;
    for (long i = 0; i < count && halt == HALT_ARRIVED; i++)
        halt = i > 0 && debugger_interrupted(monitor->debugger)
                   ? HALT_INTERRUPTED
                   : debugger_move(monitor->debugger, movement, monitor->debugger->run.allowance);
    if (movement == MOVE_INSTRUCTION && halt == HALT_ARRIVED)
        view_code(monitor->out, monitor->debugger->machine, jb_registers(monitor->debugger->machine).pc, 1);
    else
        monitor_report(monitor, halt);
    return true;
}

static bool step(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_STEP, text, error);
}

static bool step_instruction(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_INSTRUCTION, text, error);
}

static bool next(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_NEXT, text, error);
}

static bool finish(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_FINISH, text, error);
}

static bool back(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_BACK, text, error);
}

static bool reverse(Monitor *monitor, char *text, JbError *error)
{
    return move(monitor, MOVE_CONTINUE_BACK, text, error);
}

static bool go_on(Monitor *monitor, char *text, JbError *error)
{
    char *end;
    const double seconds = strtod(text, &end);
    if (*text && (*end || !(seconds > 0 && seconds < 1e8)))
        return fail(error, "%s is not a number of seconds", text);
    const uint64_t time = *text ? (uint64_t)(seconds * SECOND) : monitor->debugger->run.allowance;
    monitor_report(monitor, debugger_move(monitor->debugger, MOVE_CONTINUE, time));
    return true;
}

/* ---- Breakpoints ---- */

static bool add_breakpoint(Monitor *monitor, JbBreakpoint what, char *description, JbError *error)
{
    const UserBreakpoint *added = debugger_add_breakpoint(monitor->debugger, what, description, error);
    if (added)
        fprintf(monitor->out, "Breakpoint %d is %s.\n", added->number, added->description);
    return added != NULL;
}

static int folded(char letter)
{
    return letter == '_' || letter == '-' ? ' ' : toupper((unsigned char)letter);
}

/* The call's index, or -1. */
static int call_named(const JbMachine *machine, const char *name, JbCallInfo *info)
{
    for (int index = 0; jb_call_info(jb_model(machine), index, info); index++) {
        size_t i = 0;
        while (name[i] && folded(name[i]) == folded(info->name[i]))
            i++;
        if (!name[i] && !info->name[i])
            return index;
    }
    return -1;
}

static bool break_at(Monitor *monitor, char *text, JbError *error)
{
    const JbMachine *machine = monitor->debugger->machine;
    uint16_t value = 0;
    JbCallInfo info;
    if (strncasecmp(text, "line ", 5) == 0)
        return value_of(monitor, text + 5, &value, error) &&
               add_breakpoint(monitor, (JbBreakpoint){JB_BREAK_BASIC_LINE, value, 0},
                              format_text("at BASIC line %u", value), error);
    const bool only_call = strncasecmp(text, "call ", 5) == 0;
    const bool is_own = !only_call && jb_symbol_address(machine, text, &value) && !jb_place(machine, value).system;
    const int index = is_own ? -1 : call_named(machine, only_call ? text + 5 : text, &info);
    if (index >= 0)
        return add_breakpoint(monitor, (JbBreakpoint){JB_BREAK_CALL, (uint64_t)index, 0},
                              format_text("on %s", info.name), error);
    if (only_call)
        return fail(error, "there is no system call named %s; `jumpblock ref` lists them", text + 5);
    return value_of(monitor, text, &value, error) &&
           add_breakpoint(monitor, (JbBreakpoint){JB_BREAK_ADDRESS, value, 0},
                          format_text("at %s", jb_place(machine, value).text), error);
}

static bool add_watch(Monitor *monitor, JbBreakKind kind, char *text, JbError *error)
{
    uint16_t address = 0;
    long length = 1;
    return value_of(monitor, next_word(&text), &address, error) && count_of(next_word(&text), &length, error) &&
           add_breakpoint(monitor, (JbBreakpoint){kind, address, (int)length},
                          format_text("after a %s %ld byte%s at %s", kind == JB_BREAK_READ ? "read of" : "write to",
                                      length, length > 1 ? "s" : "",
                                      jb_place(monitor->debugger->machine, address).text),
                          error);
}

static bool watch(Monitor *monitor, char *text, JbError *error)
{
    return add_watch(monitor, JB_BREAK_WRITE, text, error);
}

static bool watch_reads(Monitor *monitor, char *text, JbError *error)
{
    return add_watch(monitor, JB_BREAK_READ, text, error);
}

static bool delete_breakpoints(Monitor *monitor, char *text, JbError *error)
{
    Debugger *debugger = monitor->debugger;
    const int before = debugger->breakpoint_count;
    long number = 0;
    if (!count_of(text, &number, error))
        return false;
    for (int i = before - 1; i >= 0; i--)
        if (!number || debugger->breakpoints[i].number == number)
            debugger_remove_breakpoint(debugger, i);
    return !number || debugger->breakpoint_count < before || fail(error, "there is no breakpoint %ld", number);
}

static bool takes_nothing(const char *text, JbError *error)
{
    return !*text || fail(error, "this command takes nothing after its name");
}

static bool list_breakpoints(Monitor *monitor, char *text, JbError *error)
{
    const Debugger *debugger = monitor->debugger;
    for (int i = 0; i < debugger->breakpoint_count; i++)
        fprintf(monitor->out, "%d  %s\n", debugger->breakpoints[i].number, debugger->breakpoints[i].description);
    if (debugger->breakpoint_count == 0)
        fputs("There are no breakpoints.\n", monitor->out);
    return takes_nothing(text, error);
}

/* ---- Looking ---- */

static bool registers(Monitor *monitor, char *text, JbError *error)
{
    view_registers(monitor->out, monitor->debugger->machine);
    return takes_nothing(text, error);
}

static bool backtrace(Monitor *monitor, char *text, JbError *error)
{
    view_backtrace(monitor->out, monitor->debugger->machine);
    return takes_nothing(text, error);
}

static bool range_of(const Monitor *monitor, char *text, uint16_t *address, long *count, JbError *error)
{
    return !*text || (value_of(monitor, next_word(&text), address, error) && count_of(next_word(&text), count, error));
}

static bool list(Monitor *monitor, char *text, JbError *error)
{
    long count = LINES_LISTED;
    if (!range_of(monitor, text, &monitor->next_listed, &count, error))
        return false;
    monitor->next_listed = view_code(monitor->out, monitor->debugger->machine, monitor->next_listed, count);
    return true;
}

static bool memory(Monitor *monitor, char *text, JbError *error)
{
    long count = BYTES_DUMPED;
    if (!range_of(monitor, text, &monitor->next_dumped, &count, error))
        return false;
    monitor->next_dumped = view_memory(monitor->out, monitor->debugger->machine, monitor->next_dumped, count);
    return true;
}

static bool screen(Monitor *monitor, char *text, JbError *error)
{
    JbBuffer rows;
    if (!takes_nothing(text, error) || !jb_screen_text(monitor->debugger->machine, &rows, error))
        return false;
    while (rows.size > 1 && rows.data[rows.size - 2] == '\n')
        rows.size--;
    fwrite(rows.data, 1, rows.size, monitor->out);
    jb_buffer_free(&rows);
    return true;
}

/* The picture is drawn by a copy of the machine, so that the one being debugged loses no time. */
static bool screenshot(Monitor *monitor, char *text, JbError *error)
{
    JbBuffer state;
    if (!*text)
        return fail(error, "screenshot needs a file name");
    if (!jb_state_save(monitor->debugger->machine, &state, error))
        return false;
    JbMachine *copy = jb_create(&(JbConfig){.model = jb_model(monitor->debugger->machine)}, error);
    bool done = copy && jb_state_load(copy, &(JbFile){"state", state.data, state.size}, error);
    if (done) {
        jb_set(copy, JB_FROZEN, true);
        for (int frame = 0; frame < 3; frame++)
            jb_run_frame(copy);
        const JbPicture picture = jb_picture(copy);
        done = png_save(text, &picture, error);
    }
    jb_destroy(copy);
    jb_buffer_free(&state);
    return done;
}

/* ---- Changing ---- */

static bool set(Monitor *monitor, char *text, JbError *error)
{
    const char *name = next_word(&text);
    const RegisterName *which = register_named(name);
    uint16_t value = 0;
    if (!which)
        return fail(error, "there is no register or flag named \"%s\"", name);
    if (!value_of(monitor, text, &value, error))
        return false;
    if (value >> which->bits)
        return fail(error, "%s does not fit in %s", text, name);
    JbRegisters all = jb_registers(monitor->debugger->machine);
    register_set(&all, which, value);
    jb_set_registers(monitor->debugger->machine, &all);
    debugger_note_change(monitor->debugger);
    return true;
}

static bool poke(Monitor *monitor, char *text, JbError *error)
{
    uint8_t bytes[256];
    uint16_t address = 0, value = 0;
    size_t count = 0;
    if (!value_of(monitor, next_word(&text), &address, error))
        return false;
    do {
        if (!value_of(monitor, next_word(&text), &value, error))
            return false;
        if (value > UINT8_MAX || count == sizeof bytes)
            return fail(error, "poke takes up to %zu bytes, each from 0 to 255", sizeof bytes);
        bytes[count++] = (uint8_t)value;
    } while (*text);
    for (size_t i = 0; i < count; i++)
        jb_poke(monitor->debugger->machine, (uint16_t)(address + i), bytes[i]);
    debugger_note_change(monitor->debugger);
    return true;
}

static bool type(Monitor *monitor, char *text, JbError *error)
{
    if (!jb_type(monitor->debugger->machine, text, error))
        return false;
    debugger_note_change(monitor->debugger);
    return true;
}

static bool save(Monitor *monitor, char *text, JbError *error)
{
    return *text ? save_state_file(monitor->debugger->machine, text, error) : fail(error, "save needs a file name");
}

static bool quit(Monitor *monitor, char *text, JbError *error)
{
    return monitor->done = takes_nothing(text, error);
}

static bool help(Monitor *monitor, char *text, JbError *error)
{
    for (const MonitorCommand *command = monitor_commands; command->name; command++)
        if (!*text || monitor_command_in(text) == command)
            fprintf(monitor->out, "  %-3s %-11s %-15s %s\n", command->short_name, command->name, command->operands,
                    command->help);
    if (!*text)
        fputs("An address is a number, a register, a symbol, SYMBOL+N or FILE:LINE. An empty line repeats.\n",
              monitor->out);
    return !*text || monitor_command_in(text) || fail(error, "there is no command named %s", text);
}

const MonitorCommand monitor_commands[] = {
    {"step", "s", "[N]", "run one instruction or BASIC line; system calls and interrupts pass unseen", step, true},
    {"next", "n", "[N]", "the same, but over CALLs and repeats", next, true},
    {"stepi", "si", "[N]", "one step, into interrupts and the system too", step_instruction, true},
    {"finish", "f", "", "run until this routine returns", finish, true},
    {"continue", "c", "[SECONDS]", "run until a breakpoint, a finding, the prompt or Ctrl-C", go_on, true},
    {"back", "bk", "[N]", "undo one instruction or BASIC line", back, true},
    {"reverse", "rc", "", "go back to the last breakpoint met", reverse, true},
    {"break", "b", "WHERE", "stop at an address, at `line N` of BASIC, or on `call NAME` of the system", break_at,
     false},
    {"watch", "w", "ADDR [LEN]", "stop after memory is written", watch, false},
    {"rwatch", "rw", "ADDR [LEN]", "stop after memory is read", watch_reads, false},
    {"breakpoints", "bl", "", "list them", list_breakpoints, false},
    {"delete", "d", "[N]", "remove one, or all", delete_breakpoints, false},
    {"registers", "r", "", "show them", registers, false},
    {"list", "l", "[ADDR [N]]", "disassemble", list, true},
    {"memory", "x", "[ADDR [LEN]]", "show RAM", memory, true},
    {"backtrace", "bt", "", "show the calls in progress", backtrace, false},
    {"screen", "", "", "show the screen as text", screen, false},
    {"screenshot", "", "FILE", "save the picture as PNG", screenshot, false},
    {"set", "", "REGISTER VALUE", "change a register or flag", set, false},
    {"poke", "", "ADDR BYTE...", "change RAM", poke, false},
    {"type", "", "TEXT", "queue keys, as --type does", type, false},
    {"save", "", "FILE", "save the state", save, false},
    {"help", "?", "[COMMAND]", "show this", help, false},
    {"quit", "q", "", "leave", quit, false},
    {0},
};

const MonitorCommand *monitor_command_in(const char *line)
{
    line += strspn(line, " \t");
    const size_t length = strcspn(line, " \t");
    const MonitorCommand *by_prefix = NULL;
    int prefixed = 0;
    for (const MonitorCommand *command = monitor_commands; length && command->name; command++) {
        const bool begins = strncasecmp(line, command->name, length) == 0;
        if ((begins && !command->name[length]) ||
            (strncasecmp(line, command->short_name, length) == 0 && !command->short_name[length]))
            return command;
        if (begins && prefixed++ == 0)
            by_prefix = command;
    }
    return prefixed == 1 ? by_prefix : NULL;
}

bool monitor_execute(Monitor *monitor, const char *line, JbError *error)
{
    char *copy = format_text("%s", line), *rest = copy;
    for (size_t length = strlen(copy); length && isspace((unsigned char)copy[length - 1]);)
        copy[--length] = 0;
    const MonitorCommand *command = monitor_command_in(copy);
    const char *name = next_word(&rest);
    const bool done = command ? command->run(monitor, rest, error)
                              : !*name || *name == '#' || fail(error, "there is no command named %s; try `help`", name);
    free(copy);
    return done;
}
