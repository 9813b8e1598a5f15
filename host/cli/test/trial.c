#include "cli/test/trial.h"

#include "cli/run.h"
#include "cli/test/expect.h"
#include "common/registers.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Trial {
    Scope scope;
    Run run;
    FILE *output;
    JbStop stop;
    JbProgress start; /* of what the budget of cycles covers */
} Trial;

static bool redirect_input(const Node *input)
{
    FILE *file = input ? tmpfile() : fopen("/dev/null", "r");
    if (!file)
        return false;
    if (input) {
        fputs(input->text, file);
        rewind(file);
    }
    const bool done = dup2(fileno(file), STDIN_FILENO) >= 0;
    fclose(file);
    return done;
}

/* A spec's paths are relative to it. */
static bool take_over_process(Trial *trial, JbError *error)
{
    const Case *test = trial->scope.test;
    char *path = format_text("%s", test->document->path);
    const bool moved = chdir(dirname(path)) == 0;
    free(path);
    trial->output = moved ? tmpfile() : NULL;
    return (trial->output && dup2(fileno(trial->output), STDOUT_FILENO) >= 0 &&
            redirect_input(case_get(test, "input"))) ||
           fail_on_file(error, test->document->path, "set its test up");
}

static char *read_output(FILE *output)
{
    fflush(stdout);
    const off_t size = lseek(fileno(output), 0, SEEK_END);
    char *text = allocate(size > 0 ? (size_t)size + 1 : 1);
    const ssize_t count = size > 0 ? pread(fileno(output), text, (size_t)size, 0) : 0;
    for (ssize_t i = 0; i < count; i++)
        if (!text[i])
            text[i] = '?';
    return text;
}

/* ---- Calling a routine ---- */

static bool set_memory(const Scope *scope, int width, JbError *error)
{
    const Node *spans = case_get(scope->test, width == 1 ? "memory" : "words");
    bool valid = true;
    for (size_t i = 0; valid && spans && i < spans->count; i++) {
        Span span;
        valid = value_span(scope, spans->keys[i], spans->items[i], width, &span, error);
        for (size_t k = 0; valid && k < span.size; k++)
            jb_poke(scope->launch->machine, (uint16_t)(span.address + k), span.bytes[k]);
        free(span.bytes);
    }
    return valid;
}

static bool set_registers(const Scope *scope, JbRegisters *registers, JbError *error)
{
    const Node *values = case_get(scope->test, "registers");
    for (size_t i = 0; values && i < values->count; i++) {
        const RegisterName *which = register_named(values->keys[i]->text);
        unsigned value;
        if (!value_number(scope, values->items[i], which->bits, &value, error))
            return false;
        register_set(registers, which, value);
    }
    return true;
}

/* Runs up to the first instruction of the program's machine code, or the first line of its BASIC. */
static bool reach_program(Trial *trial, bool basic_too, JbError *error)
{
    JbMachine *machine = trial->run.launch.machine;
    const int code = jb_break(machine, &(JbBreakpoint){.kind = JB_BREAK_PROGRAM}, error);
    const int basic = basic_too ? jb_break(machine, &(JbBreakpoint){.kind = JB_BREAK_BASIC_LINE}, error) : 0;
    trial->stop = run_to_end(&trial->run);
    jb_break_remove(machine, code);
    jb_break_remove(machine, basic);
    return code && (basic || !basic_too);
}

/* The routine returns to where the program stood, which is told from other arrivals there by the stack. */
static bool run_routine(Trial *trial, JbRegisters registers, uint16_t routine, JbError *error)
{
    JbMachine *machine = trial->run.launch.machine;
    const uint16_t back = registers.pc, sp = registers.sp;
    jb_break_remove(machine, trial->run.until_breakpoint);
    if (!jb_break(machine, &(JbBreakpoint){.kind = JB_BREAK_ADDRESS, .value = back}, error))
        return false;
    jb_poke(machine, --registers.sp, (uint8_t)(back >> 8));
    jb_poke(machine, --registers.sp, (uint8_t)back);
    registers.pc = routine;
    jb_set_registers(machine, &registers);
    trial->start = jb_progress(machine);
    trial->run.end = jb_time(machine) + trial->run.allowance;
    do
        trial->stop = run_to_end(&trial->run);
    while (trial->stop == JB_STOP_BREAKPOINT && jb_registers(machine).sp != sp);
    return true;
}

static int call_routine(Trial *trial, const Node *name)
{
    const Scope *scope = &trial->scope;
    JbMachine *machine = trial->run.launch.machine;
    JbError error;
    unsigned routine;
    if (!value_number(scope, name, 16, &routine, &error))
        return tell_error(&error);
    if (trial->run.until_breakpoint)
        trial->stop = run_to_end(&trial->run);
    else if (!reach_program(trial, false, &error))
        return tell_error(&error);
    if (trial->stop != JB_STOP_BREAKPOINT) {
        tell("%s was not called: the program never reached %s", name->text,
             trial->run.until_breakpoint ? "until-pc" : "its machine code");
        return STATUS_FAILED;
    }
    JbRegisters registers = jb_registers(machine);
    if (!set_memory(scope, 1, &error) || !set_memory(scope, 2, &error) || !set_registers(scope, &registers, &error) ||
        !run_routine(trial, registers, (uint16_t)routine, &error))
        return tell_error(&error);
    if (trial->stop == JB_STOP_BREAKPOINT || trial->run.exit_status >= 0)
        return STATUS_OK;
    tell("%s did not return; the machine is at %s", name->text, jb_place(machine, jb_registers(machine).pc).text);
    return STATUS_FAILED;
}

static int run_whole(Trial *trial)
{
    JbMachine *machine = trial->run.launch.machine;
    JbError error;
    if (!case_expectation(trial->scope.test, "cycles")) {
        trial->stop = run_to_end(&trial->run);
        return STATUS_OK;
    }
    /* A breakpoint that never comes keeps the time in interrupts counted. */
    if (!jb_break(machine, &(JbBreakpoint){.kind = JB_BREAK_STEP, .value = UINT64_MAX}, &error) ||
        !reach_program(trial, true, &error))
        return tell_error(&error);
    trial->start = jb_progress(machine);
    if (trial->stop == JB_STOP_BREAKPOINT && jb_break_hit(machine) != trial->run.until_breakpoint)
        trial->stop = run_to_end(&trial->run);
    return STATUS_OK;
}

static int judge(Trial *trial, bool update)
{
    const Node *routine = case_get(trial->scope.test, "call");
    int verdict = routine ? call_routine(trial, routine) : run_whole(trial);
    if (verdict == STATUS_BAD_INPUT)
        return verdict;
    const JbProgress end = jb_progress(trial->run.launch.machine);
    const bool ran = verdict == STATUS_OK;
    if (ran)
        verdict = expect_machine(&trial->scope, end.cycles - trial->start.cycles -
                                                    (end.interrupt_cycles - trial->start.interrupt_cycles));
    const int status = run_conclude(&trial->run, trial->stop);
    char *output = read_output(trial->output);
    verdict = worse(verdict, expect_outcome(&trial->scope, output, status));
    free(output);
    return ran ? worse(verdict, expect_picture(&trial->scope, update)) : verdict;
}

int trial_run(const Case *test, const Options *given)
{
    Options options;
    case_options(test, &options);
    options.check |= given->check;
    for (int i = 0; i < given->suppressions.count; i++)
        words_add(&options.suppressions, given->suppressions.items[i]);

    Trial trial = {.scope = {test, &trial.run.launch}};
    JbError error;
    int status = STATUS_BAD_INPUT;
    if (take_over_process(&trial, &error) && run_open(&trial.run, &options, &error)) {
        trial.run.wants_picture |= case_expectation(test, "picture") != NULL;
        status = judge(&trial, given->update);
    } else {
        tell("%s:%d: %s", test->document->path, test->test->line, error.message);
    }
    run_close(&trial.run);
    options_free(&options);
    if (trial.output)
        fclose(trial.output);
    return status;
}
