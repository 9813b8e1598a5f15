#include "common/tools.h"

static void on_call(void *user, const JbCall *call)
{
    Tools *tools = user;
    if (!tools->muted)
        trace_call(&tools->trace, call);
}

static void on_finding(void *user, const JbFinding *finding)
{
    Tools *tools = user;
    const int before = tools->findings.count;
    if (!tools->muted)
        findings_add(&tools->findings, finding);
    if (tools->stops && tools->findings.count > before)
        jb_stop(tools->machine);
}

bool tools_open(Tools *tools, const Launch *launch, const Options *options, JbError *error)
{
    const JbTools wanted = {tools, trace_is_wanted(options) ? on_call : NULL, options->check ? on_finding : NULL,
                            options->profile || options->coverage};
    *tools = (Tools){0};
    if (!wanted.call && !wanted.finding && !wanted.profile)
        return true;
    tools->options = options;
    tools->machine = launch->machine;
    if (options->coverage && !options->symbols.count && launch->file_kind != JB_FILE_LISTING)
        return fail(error, "--coverage needs --symbols, or a BASIC listing as FILE");
    /* A line of a trace is then one write, not a dozen. */
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    return trace_open(&tools->trace, options, launch->machine, error) &&
           findings_open(&tools->findings, launch, &options->suppressions, stderr, error) &&
           jb_inspect(launch->machine, &wanted, error);
}

static bool write_report(const JbMachine *machine, JbReport kind, const char *path, JbError *error)
{
    JbBuffer text = {0};
    const bool done =
        !path || (jb_report(machine, kind, &text, error) && output_write(path, text.data, text.size, error));
    jb_buffer_free(&text);
    return done;
}

int tools_finish(Tools *tools)
{
    JbError error;
    if (!tools->options)
        return STATUS_OK;
    const bool done = jb_inspect(tools->machine, &(JbTools){0}, &error) && trace_finish(&tools->trace, &error) &&
                      write_report(tools->machine, JB_CALLGRIND, tools->options->profile, &error) &&
                      write_report(tools->machine, JB_LCOV, tools->options->coverage, &error);
    findings_print_total(&tools->findings);
    return !done ? tell_error(&error) : tools->findings.count ? STATUS_FAILED : STATUS_OK;
}

void tools_close(Tools *tools)
{
    trace_close(&tools->trace);
    findings_close(&tools->findings);
}
