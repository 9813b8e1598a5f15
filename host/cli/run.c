/* jumpblock run: no window, as fast as the host can, and the same bytes out for the same input. */
#include "cli/run.h"

#include "cli/commands.h"
#include "common/results.h"
#include "common/signals.h"
#include "common/wav_file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Microseconds. A slice is short enough for the sound buffer and for Ctrl-C. */
enum { SECOND = 1000000, SLICE = 200000, PICTURE_LEAD = 100000 };

/* CP/M programs are tools, and a compiler or a processor test may need hours of a PCW's time. */
enum { DEFAULT_SECONDS = 600, DEFAULT_SECONDS_FOR_CPM = 21600 };

/* A program that polls the keyboard this often without printing is waiting for a key, not checking for a break. */
enum { POLLS_THAT_MEAN_WAITING = 2000 };

enum { NO_PORT = -1 };

static bool runs_cpm(const Run *run)
{
    return jb_model(run->launch.machine) >= JB_PCW8256;
}

static void match_until(Run *run, const char *text)
{
    const char *wanted = run->options->until;
    const size_t length = strlen(wanted);
    for (; *text && !run->until_met; text++) {
        memmove(run->recent_text, run->recent_text + 1, length - 1);
        run->recent_text[length - 1] = *text;
        run->until_met = memcmp(run->recent_text, wanted, length) == 0;
    }
    if (run->until_met)
        jb_stop(run->launch.machine);
}

static void on_text(void *user, const char *text)
{
    Run *run = user;
    run->polls = 0;
    if (run->muted || run->until_met || !*text)
        return;
    if (!run->options->quiet && !run->console.interactive) {
        fputs(text, stdout);
        run->line_open = text[strlen(text) - 1] != '\n';
    }
    if (run->options->until)
        match_until(run, text);
}

static void on_terminal(void *user, const char *text, bool at_prompt)
{
    Run *run = user;
    if (run->console.interactive && !run->until_met && !run->muted)
        cpm_console_write(&run->console, text, at_prompt);
}

static void on_printer(void *user, uint8_t byte)
{
    const Run *run = user;
    if (!run->muted)
        output_put_guest_byte(&run->printer, byte);
}

static void on_serial_out(void *user, uint8_t byte)
{
    links_send(&((Run *)user)->links, byte);
}

static int32_t on_serial_in(void *user)
{
    return links_receive(&((Run *)user)->links);
}

static void on_port(void *user, uint16_t port, uint8_t value)
{
    Run *run = user;
    if (run->exit_status >= 0 || run->muted)
        return;
    if ((port & 0xFF) == run->debug_port)
        output_put_guest_byte(&run->debug_output, value);
    if ((port & 0xFF) == run->exit_port) {
        run->exit_status = value;
        jb_stop(run->launch.machine);
    }
}

static int32_t on_input(void *user, bool waiting, bool at_prompt)
{
    Run *run = user;
    const bool cpm = runs_cpm(run); /* the PCW tells for itself when polling is waiting */
    if ((at_prompt && !run->feeds_prompt) || (!waiting && !cpm && ++run->polls < POLLS_THAT_MEAN_WAITING))
        return JB_INPUT_NONE;
    run->polls = 0;
    const int32_t character =
        cpm ? cpm_console_read(&run->console, waiting, at_prompt) : standard_input_read(&run->input, waiting);
    if (signals_caught())
        jb_stop(run->launch.machine);
    /* The default limit is for a program that has lost its way, not one that is working through its input. */
    if (character >= 0 && !run->options->seconds)
        run->end = jb_time(run->launch.machine) + run->allowance;
    return character;
}

static void on_note(void *user, const char *message)
{
    (void)user;
    tell("%s", message);
}

static bool watch_port(Run *run, const char *option, const char *text, int *port, JbError *error)
{
    uint16_t address;
    if (!text || !launch_address(&run->launch, option, text, &address, error))
        return !text;
    *port = address & 0xFF;
    jb_watch_port(run->launch.machine, (uint8_t)*port);
    return true;
}

static bool watch_address(Run *run, JbError *error)
{
    uint16_t address;
    if (!run->options->until_pc || !launch_address(&run->launch, "--until-pc", run->options->until_pc, &address, error))
        return !run->options->until_pc;
    run->until_breakpoint =
        jb_break(run->launch.machine, &(JbBreakpoint){.kind = JB_BREAK_ADDRESS, .value = address}, error);
    return run->until_breakpoint != 0;
}

static bool set_limit(Run *run, JbError *error)
{
    run->allowance = (uint64_t)SECOND * (runs_cpm(run) ? DEFAULT_SECONDS_FOR_CPM : DEFAULT_SECONDS);
    if (!options_seconds(run->options, &run->allowance, error))
        return false;
    run->end = jb_time(run->launch.machine) + run->allowance;
    return true;
}

static void open_console(Run *run)
{
    const Options *options = run->options;
    const bool wants_screen = options->screenshot || options->screen_text; /* which one more key would change */
    if (options->command_kind != FOR_DEBUG) /* there, standard input is for the monitor */
        standard_input_open(&run->input);
    run->console = (CpmConsole){.input = &run->input,
                                .interactive = run->input.terminal && isatty(STDOUT_FILENO) && !options->quiet,
                                .shows_prompt = run->feeds_prompt,
                                .marks_end = !wants_screen,
                                .marks_empty_end = !wants_screen && !options->seconds && !options->type,
                                .paces = !options->turbo && !options->seconds};
}

bool run_open(Run *run, const Options *options, JbError *error)
{
    *run = (Run){.options = options,
                 .debug_port = NO_PORT,
                 .exit_port = NO_PORT,
                 .exit_status = -1,
                 .wants_picture = options->screenshot != NULL};
    const char *path = options->operands.count ? options->operands.items[0] : NULL;
    run->feeds_prompt = !path && !options->command && !options->type;
    open_console(run);
    const JbConfig config = {
        .hooks = {run, .text = on_text, .printer = options->printer || options->printer_picture ? on_printer : NULL,
                  .terminal = run->console.interactive ? on_terminal : NULL, .port = on_port, .input = on_input,
                  .note = on_note, .serial_out = options->serial_out ? on_serial_out : NULL, .serial_in = on_serial_in},
        .sample_rate = options->wav ? WAV_SAMPLE_RATE : 0};
    if (options->until && !*options->until)
        return fail(error, "--until needs some text");
    run->recent_text = allocate(options->until ? strlen(options->until) : 0);
    if (!launch_open(&run->launch, options, path, config, error))
        return false;
    run->console.interactive &= runs_cpm(run);
    jb_set(run->launch.machine, JB_NO_SCROLL_PROMPT, !options->quiet && !options->screen_text && !options->screenshot);
    return results_check(&run->launch, options, error) &&
           links_open(&run->links, options, run->launch.machine, error) &&
           tools_open(&run->tools, &run->launch, options, error) && watch_address(run, error) &&
           set_limit(run, error) && watch_port(run, "--debug-port", options->debug_port, &run->debug_port, error) &&
           watch_port(run, "--exit-port", options->exit_port, &run->exit_port, error) &&
           (!options->debug_port || output_open(&run->debug_output, "-", error)) &&
           (!options->printer || output_open(&run->printer, options->printer, error)) &&
           (!options->wav || wav_open(&run->wav, options->wav, error));
}

/* The picture is drawn only for the last moments, and only if it is wanted. */
JbStop run_slice(Run *run)
{
    JbMachine *machine = run->launch.machine;
    const uint64_t left = run->end - jb_time(machine);
    const uint64_t length = left > PICTURE_LEAD ? left - PICTURE_LEAD : left;
    jb_set(machine, JB_VIDEO, run->wants_picture && left <= PICTURE_LEAD);
    const JbStop stop =
        links_run(&run->links, machine, cpm_console_pace(&run->console, machine, length < SLICE ? length : SLICE));
    if (run->wav.stream)
        wav_record(&run->wav, machine);
    return stop;
}

JbStop run_to_end(Run *run)
{
    while (jb_time(run->launch.machine) < run->end) {
        const JbStop stop = signals_caught() ? JB_STOP_REQUESTED : run_slice(run);
        if (stop != JB_STOP_TIME && !(stop == JB_STOP_NO_INPUT && run->options->seconds))
            return stop;
    }
    return JB_STOP_TIME;
}

/* A run that ends early has drawn nothing yet. The monitor is given time to show what is in memory. */
static void complete_picture(Run *run, JbStop stop)
{
    JbMachine *machine = run->launch.machine;
    if (stop == JB_STOP_TIME)
        return;
    run->muted = true;
    jb_break_remove(machine, run->until_breakpoint);
    run->input.usable = false;
    jb_set(machine, JB_VIDEO, true);
    jb_set(machine, JB_FROZEN, stop != JB_STOP_PROMPT && stop != JB_STOP_NO_INPUT);
    for (int frame = 0; frame < 3; frame++)
        jb_run_frame(machine);
}

static int judge(const Run *run, JbStop stop)
{
    const Options *options = run->options;
    if (stop == JB_STOP_FAULT || stop == JB_STOP_BAD_INPUT) {
        tell("%s", jb_stop_message(run->launch.machine));
        return stop == JB_STOP_FAULT ? STATUS_NOT_IMPLEMENTED : STATUS_BAD_INPUT;
    }
    if (stop == JB_STOP_TIME && !options->seconds)
        tell("stopped at the default limit of %d emulated seconds; --seconds sets another",
             (int)(run->allowance / SECOND));
    if (run->exit_status >= 0)
        return run->exit_status;
    if (run->until_met || stop == JB_STOP_BREAKPOINT || signals_caught())
        return STATUS_OK;
    if (options->until)
        tell("--until: \"%s\" was never printed", options->until);
    if (options->until_pc)
        tell("--until-pc: %s was never reached", options->until_pc);
    return options->until || options->until_pc || jb_program_failed(run->launch.machine) ? STATUS_FAILED : STATUS_OK;
}

int run_conclude(Run *run, JbStop stop)
{
    JbError error;
    standard_input_close(&run->input);
    cpm_console_close(&run->console);
    if (run->line_open && isatty(STDOUT_FILENO))
        putchar('\n');
    const int verdict_of_tools = tools_finish(&run->tools);
    int status = judge(run, stop);
    if (status == STATUS_OK || verdict_of_tools == STATUS_BAD_INPUT)
        status = verdict_of_tools;
    if (!output_commit(&run->printer, &error))
        status = tell_error(&error);
    if (!links_finish(&run->links, &error))
        status = tell_error(&error);
    if (!wav_finish(&run->wav, &error))
        status = tell_error(&error);
    if (!results_write(&run->launch, run->options))
        status = STATUS_BAD_INPUT;
    if (run->wants_picture)
        complete_picture(run, stop);
    if (!results_write_screenshot(&run->launch, run->options))
        status = STATUS_BAD_INPUT;
    if ((fflush(stdout) != 0 || ferror(stdout)) && !signals_caught() &&
        !fail_on_file(&error, "standard output", "write"))
        status = tell_error(&error);
    return status;
}

void run_close(Run *run)
{
    output_abandon(&run->printer);
    output_abandon(&run->wav);
    output_abandon(&run->debug_output);
    links_close(&run->links);
    tools_close(&run->tools);
    launch_close(&run->launch);
    free(run->recent_text);
}

int command_run(const Options *options)
{
    Run run;
    JbError error;
    signals_catch();
    const int status = run_open(&run, options, &error) ? run_conclude(&run, run_to_end(&run)) : tell_error(&error);
    run_close(&run);
    return signals_pass_on(status);
}
