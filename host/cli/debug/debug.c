/* jumpblock debug: starts FILE, stops at its first instruction or BASIC line, and hands over to the monitor or to GDB.
 */
#include "cli/commands.h"
#include "cli/debug/gdb.h"
#include "cli/debug/gdb_link.h"
#include "cli/debug/line_editor.h"
#include "cli/debug/monitor.h"
#include "common/signals.h"

#include <stdlib.h>
#include <unistd.h>

/* A script stops at its first bad command, and fails. */
static bool converse(Monitor *monitor, JbError *error)
{
    const bool interactive = isatty(STDIN_FILENO);
    const MonitorCommand *last = NULL;
    bool valid = true;
    line_editor_open(monitor->debugger->machine);
    if (interactive)
        puts("Type `help` for the commands.");
    for (char *line; valid && !monitor->done && !signals_caught() && (line = line_editor_read("(jb) ")); free(line)) {
        if (*line)
            last = monitor_command_in(line);
        const bool repeating = !*line && interactive && last && last->repeats;
        valid = monitor_execute(monitor, repeating ? last->name : line, error);
        if (!valid && interactive)
            valid = printf("%s\n", error->message) > 0;
    }
    return valid;
}

static bool serve_gdb(Debugger *debugger, const char *port, JbError *error)
{
    const int client = gdb_link_accept(port, error);
    if (client < 0)
        return false;
    gdb_serve(debugger, client);
    close(client);
    return true;
}

static int debug(Debugger *debugger, const Options *options)
{
    JbError error;
    Monitor monitor = {.debugger = debugger, .out = stdout};
    const Halt halt = debugger_begin(debugger);
    if (!options->gdb)
        monitor_report(&monitor, halt);
    const bool done = options->gdb ? serve_gdb(debugger, options->gdb, &error) : converse(&monitor, &error);
    if (!done && !signals_caught())
        tell_error(&error);
    const int status = run_conclude(&debugger->run, JB_STOP_BREAKPOINT);
    return done ? status : STATUS_BAD_INPUT;
}

int command_debug(const Options *options)
{
    Debugger *debugger = allocate(sizeof *debugger);
    JbError error;
    signals_catch();
    const int status = debugger_open(debugger, options, &error) ? debug(debugger, options) : tell_error(&error);
    debugger_close(debugger);
    free(debugger);
    return signals_pass_on(status);
}
