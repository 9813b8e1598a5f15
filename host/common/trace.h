/* --trace and its kin: system calls as lines of text, as JSON lines, and as a summary. */
#ifndef COMMON_TRACE_H
#define COMMON_TRACE_H

#include "common/options.h"
#include "common/output_file.h"

typedef struct CallTotal {
    const JbCallInfo *info;
    uint64_t count, time;
} CallTotal;

typedef struct Trace {
    const Options *options;
    const JbMachine *machine;
    OutputFile json;
    CallTotal *totals;
    size_t total_count;
} Trace;

bool trace_is_wanted(const Options *options);
/* Whether or not it succeeds, trace_close follows. */
bool trace_open(Trace *trace, const Options *options, const JbMachine *machine, JbError *error);
void trace_call(Trace *trace, const JbCall *call);
/* Prints the summary and completes the JSON file. */
bool trace_finish(Trace *trace, JbError *error);
void trace_close(Trace *trace);

/* A call as one line, with its line end. */
void trace_print(FILE *stream, const JbMachine *machine, const JbCall *call);

#endif
