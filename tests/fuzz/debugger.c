/* The debugger. Each line is a command for the monitor, or with OPTION_OTHER_WAY a packet from GDB. A packet that does
 * not begin with '$' is given its frame and checksum. */
#include "fuzz/rig.h"

#include "cli/debug/gdb.h"
#include "cli/debug/monitor.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_LINES = 12, LONGEST_LINE = 0x2000, POLLS_ALLOWED = 4 };

/* The user is impatient, so that no movement takes long. */
static bool is_tired_of_waiting(void *polls)
{
    return ++*(int *)polls > POLLS_ALLOWED;
}

static void give_to_monitor(Debugger *debugger, const char *line)
{
    const MonitorCommand *command = monitor_command_in(line);
    if (command && strcmp(command->operands, "FILE") == 0)
        return;
    char *output;
    size_t size;
    int polls = 0;
    Monitor monitor = {.debugger = debugger, .out = open_memstream(&output, &size)};
    JbError error = {0};
    debugger->interrupted = is_tired_of_waiting;
    debugger->context = &polls;
    REQUIRE(monitor_execute(&monitor, line, &error) || error.message[0]);
    fclose(monitor.out);
    REQUIRE(is_harmless(output));
    free(output);
}

/* The client says no more after its packet, which interrupts any run, and replies that do not fit are dropped. */
static void give_to_stub(Debugger *debugger, const char *line)
{
    unsigned sum = 0;
    for (const char *at = line; *at; at++)
        sum += (unsigned char)*at;
    int ends[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0);
    dprintf(ends[1], *line == '$' ? "%.*s" : "$%.*s#%02x", LONGEST_LINE, line, sum & 0xFF);
    shutdown(ends[1], SHUT_WR);
    gdb_serve(debugger, ends[0]);
    close(ends[0]);
    close(ends[1]);
}

static void run_debugger(const Input *input)
{
    const Options options = {.command_kind = FOR_DEBUG,
                             .machine = jb_model_name(input->variant->model),
                             .command = input->variant->format,
                             .seconds = "2",
                             .turbo = true,
                             .quiet = true};
    Debugger *debugger = allocate(sizeof *debugger);
    JbError error;
    REQUIRE(debugger_open(debugger, &options, &error));
    debugger_begin(debugger);
    char *text = input_text(input), *rest, *line = strtok_r(text, "\n", &rest);
    for (int i = 0; line && i < MOST_LINES; i++, line = strtok_r(NULL, "\n", &rest))
        (input->options & OPTION_OTHER_WAY ? give_to_stub : give_to_monitor)(debugger, line);
    free(text);
    debugger_close(debugger);
    free(debugger);
}

static void sow_debugger(Seeds *seeds, const Variant *variant)
{
    static const char *const scripts[] = {
        "s 2\nsi\nbk\nb pc\nb line 20\nc 0.01\nrc\nbl\nd 1\nr\nbt\nq",
        "w 0x8000 2\nrw sp\nn\nl pc 3\nx hl 20\nscreen\n? s",
        "poke &8000 0xCD 4 128 0x18 0xC9\nset pc 8000h\nset carry 1\nb call TXT_OUTPUT\nsi\nf\ntype a{DEL}\n# no",
        "qSupported\n?\ng\np5\nP5=0080\nM8000,2:18fe\nm8000,10\nZ0,8000,1\nc\nz0,8000,1\nbs\nD",
        "qXfer:features:read:target.xml:0,20\nqRcmd,72\nG00112233\nZ4,9000,2\ns\nbc\nQStartNoAckMode\n$?#3f$g#00"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        seeds_add(seeds, variant, *scripts[i] == 'q' ? OPTION_OTHER_WAY : 0, scripts[i], strlen(scripts[i]));
}

/* The format is what is being debugged. */
static const Variant programs[] = {{JB_CPC6128, "", "10 FOR i=1 TO 3\n20 PRINT i:NEXT\nRUN"},
                                   {JB_ZX48, "", "10 FOR i=1 TO 3\n20 PRINT i: NEXT i\nRUN"}};

const Target fuzz_debugger = {"debugger", VARIANTS(programs), sow_debugger, run_debugger};
