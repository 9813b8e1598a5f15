#include "cli/debug/gdb.h"

#include "cli/debug/gdb_link.h"
#include "cli/debug/monitor.h"
#include "common/registers.h"

#include <stdlib.h>
#include <string.h>

#define FEATURES "PacketSize=1000;QStartNoAckMode+;qXfer:features:read+;swbreak+;hwbreak+;ReverseStep+;ReverseContinue+"
#define TARGET "<?xml version=\"1.0\"?><target version=\"1.0\"><architecture>z80</architecture></target>"
#define REFUSED "E01"

/* In GDB's order. After them comes IR. */
static const char *const pair_names[] = {"af", "bc", "de", "hl", "sp", "pc", "ix", "iy", "af'", "bc'", "de'", "hl'"};
enum { PAIRS = COUNT_OF(pair_names) + 1, MOST_BYTES = GDB_PACKET_SIZE / 2 - 8 };

/* A client sets its own limit, with Ctrl-C. */
#define FOR_EVER (UINT64_MAX / 2)

typedef struct Stub {
    Debugger *debugger;
    GdbLink link;
    char reply[GDB_PACKET_SIZE + 1];
    bool done;
} Stub;

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void put_byte(char *at, unsigned byte)
{
    snprintf(at, 3, "%02x", byte & 0xFF);
}

/* -1 unless there are two hex digits. */
static int byte_at(const char *at)
{
    const char digits[] = {at[0], (char)(at[0] ? at[1] : 0), 0};
    return strspn(digits, "0123456789abcdefABCDEF") == 2 ? (int)strtol(digits, NULL, 16) : -1;
}

/* Reads a hex number, and steps over the separator after it. */
static unsigned long take_number(const char **text)
{
    char *end;
    const unsigned long number = strtoul(*text, &end, 16);
    *text = end + (*end != 0);
    return number;
}

/* ---- Registers and memory ---- */

static const char *read_registers(Stub *stub, unsigned long first, unsigned long count)
{
    const JbRegisters registers = jb_registers(stub->debugger->machine);
    if (first >= PAIRS)
        return REFUSED;
    for (size_t i = 0; i < count && first + i < PAIRS; i++) {
        const unsigned value = first + i == PAIRS - 1 ? (unsigned)registers.i << 8 | registers.r
                                                      : register_get(&registers, register_named(pair_names[first + i]));
        put_byte(stub->reply + 4 * i, value);
        put_byte(stub->reply + 4 * i + 2, value >> 8);
    }
    return stub->reply;
}

static const char *write_registers(Stub *stub, unsigned long index, const char *text)
{
    JbRegisters registers = jb_registers(stub->debugger->machine);
    for (; *text; text += 4, index++) {
        const int low = byte_at(text), high = low < 0 ? -1 : byte_at(text + 2);
        if (high < 0 || index >= PAIRS)
            return REFUSED;
        if (index < PAIRS - 1) {
            register_set(&registers, register_named(pair_names[index]), (unsigned)(high << 8 | low));
        } else {
            registers.i = (uint8_t)high;
            registers.r = (uint8_t)low;
        }
    }
    jb_set_registers(stub->debugger->machine, &registers);
    debugger_note_change(stub->debugger);
    return "OK";
}

static const char *read_memory(Stub *stub, const char *text)
{
    const unsigned long address = take_number(&text), count = take_number(&text);
    stub->reply[0] = 0;
    for (size_t i = 0; i < count && i < MOST_BYTES; i++)
        put_byte(stub->reply + 2 * i, jb_peek(stub->debugger->machine, (uint16_t)(address + i)));
    return stub->reply;
}

static const char *write_memory(Stub *stub, const char *text)
{
    const unsigned long address = take_number(&text), count = take_number(&text);
    if (count > MOST_BYTES || strlen(text) != 2 * count || text[strspn(text, "0123456789abcdefABCDEF")])
        return REFUSED;
    for (size_t i = 0; i < count; i++)
        jb_poke(stub->debugger->machine, (uint16_t)(address + i), (uint8_t)byte_at(text + 2 * i));
    debugger_note_change(stub->debugger);
    return "OK";
}

/* ---- Breakpoints and running ---- */

static bool change_breakpoint(Debugger *debugger, JbBreakpoint what, bool adding)
{
    JbError error;
    if (adding)
        return debugger_add_breakpoint(debugger, what, format_text("set by GDB at 0x%04X", (unsigned)what.value),
                                       &error);
    for (int i = debugger->breakpoint_count - 1; i >= 0; i--) {
        const JbBreakpoint *known = &debugger->breakpoints[i].what;
        if (known->kind == what.kind && known->value == what.value && known->length == what.length) {
            debugger_remove_breakpoint(debugger, i);
            break;
        }
    }
    return true;
}

static const char *change_breakpoints(Stub *stub, const char *text, bool adding)
{
    enum { WRITE_WATCH = 2, READ_WATCH, ACCESS_WATCH };
    const unsigned long type = take_number(&text), address = take_number(&text) & UINT16_MAX;
    const int length = (int)(take_number(&text) & 0x1FFFF);
    bool done = true;
    if (type > ACCESS_WATCH)
        return "";
    if (type < WRITE_WATCH)
        done = change_breakpoint(stub->debugger, (JbBreakpoint){JB_BREAK_ADDRESS, address, 0}, adding);
    if (type == WRITE_WATCH || type == ACCESS_WATCH)
        done = change_breakpoint(stub->debugger, (JbBreakpoint){JB_BREAK_WRITE, address, length}, adding);
    if (type >= READ_WATCH && done)
        done = change_breakpoint(stub->debugger, (JbBreakpoint){JB_BREAK_READ, address, length}, adding);
    return done ? "OK" : REFUSED;
}

/* Text for GDB's console. */
static void say(Stub *stub, const char *text)
{
    while (*text) {
        size_t count = 0;
        stub->reply[0] = 'O';
        for (; *text && count < MOST_BYTES; count++)
            put_byte(stub->reply + 1 + 2 * count, (unsigned char)*text++);
        gdb_link_send(&stub->link, stub->reply);
    }
}

static const char *move(Stub *stub, Movement movement)
{
    Debugger *debugger = stub->debugger;
    const Halt halt = debugger_move(debugger, movement, FOR_EVER);
    fflush(stdout);
    if (halt == HALT_FAULT) {
        say(stub, jb_stop_message(debugger->machine));
        say(stub, "\n");
        return "T04";
    }
    stub->done = halt == HALT_PROMPT || halt == HALT_EXITED;
    if (stub->done) {
        stub->reply[0] = 'W';
        put_byte(stub->reply + 1,
                 (unsigned)(halt == HALT_EXITED ? debugger->run.exit_status : jb_program_failed(debugger->machine)));
        return stub->reply;
    }
    const JbBreakpoint *hit = halt == HALT_BREAKPOINT ? &debugger->hit->what : NULL;
    if (hit && (hit->kind == JB_BREAK_WRITE || hit->kind == JB_BREAK_READ)) {
        snprintf(stub->reply, sizeof stub->reply, "T05%swatch:%x;", hit->kind == JB_BREAK_READ ? "r" : "",
                 (unsigned)hit->value);
        return stub->reply;
    }
    if (hit && hit->kind == JB_BREAK_ADDRESS)
        return "T05swbreak:;";
    return halt == HALT_INTERRUPTED ? "T02" : halt == HALT_NO_HISTORY ? "T05replaylog:begin;" : "T05";
}

/* ---- Queries ---- */

static const char *run_monitor_command(Stub *stub, const char *hex)
{
    char line[GDB_PACKET_SIZE / 2 + 1] = "", *output = NULL;
    size_t size = 0;
    for (size_t i = 0; byte_at(hex + 2 * i) >= 0; i++)
        line[i] = (char)byte_at(hex + 2 * i);
    const uint16_t pc = jb_registers(stub->debugger->machine).pc;
    Monitor monitor = {stub->debugger, open_memstream(&output, &size), pc, pc, false};
    JbError error;
    if (!monitor.out)
        return REFUSED;
    /* Any local user can reach the port, so it gives no way to write files. */
    const MonitorCommand *command = monitor_command_in(line);
    if (command && strcmp(command->operands, "FILE") == 0)
        fprintf(monitor.out, "%s is not available through GDB\n", command->name);
    else if (!monitor_execute(&monitor, line, &error))
        fprintf(monitor.out, "%s\n", error.message);
    fclose(monitor.out);
    say(stub, output);
    free(output);
    return "OK";
}

static const char *answer_query(Stub *stub, const char *packet)
{
    static const char features[] = "qXfer:features:read:target.xml:";
    if (begins(packet, "qSupported"))
        return FEATURES;
    if (begins(packet, "qRcmd,"))
        return run_monitor_command(stub, packet + strlen("qRcmd,"));
    if (begins(packet, features)) {
        packet += strlen(features);
        const unsigned long offset = take_number(&packet), count = take_number(&packet) % GDB_PACKET_SIZE;
        const char *rest = &TARGET[offset < strlen(TARGET) ? offset : strlen(TARGET)];
        snprintf(stub->reply, sizeof stub->reply, "%c%.*s", strlen(rest) > count ? 'm' : 'l', (int)count, rest);
        return stub->reply;
    }
    return begins(packet, "qAttached") ? "1" : "";
}

static const char *answer(Stub *stub, const char *packet)
{
    const char *text = packet + (*packet != 0);
    switch (*packet) {
    case '?': return "T05";
    case 'g': return read_registers(stub, 0, PAIRS);
    case 'G': return write_registers(stub, 0, text);
    case 'p': return read_registers(stub, take_number(&text), 1);
    case 'P': {
        const unsigned long index = take_number(&text);
        return write_registers(stub, index, text);
    }
    case 'm': return read_memory(stub, text);
    case 'M': return write_memory(stub, text);
    case 'Z':
    case 'z': return change_breakpoints(stub, text, *packet == 'Z');
    case 'c':
    case 'C': return move(stub, MOVE_CONTINUE);
    case 's':
    case 'S': return move(stub, MOVE_STEP);
    case 'b': return *text == 's' ? move(stub, MOVE_BACK) : *text == 'c' ? move(stub, MOVE_CONTINUE_BACK) : "";
    case 'q': return answer_query(stub, packet);
    case 'Q':
        stub->link.acknowledging &= strcmp(text, "StartNoAckMode") != 0;
        return strcmp(text, "StartNoAckMode") == 0 ? "OK" : "";
    case 'D':
    case 'k': stub->done = true; return "OK";
    case 'H':
    case 'T': return "OK";
    default: return "";
    }
}

void gdb_serve(Debugger *debugger, int socket)
{
    Stub *stub = allocate(sizeof *stub);
    stub->debugger = debugger;
    stub->link = (GdbLink){.socket = socket, .acknowledging = true};
    debugger->interrupted = gdb_link_interrupted;
    debugger->context = &stub->link;
    while (!stub->done && gdb_link_receive(&stub->link))
        gdb_link_send(&stub->link, answer(stub, stub->link.packet));
    debugger->interrupted = NULL;
    free(stub);
}
