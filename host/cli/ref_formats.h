/* The table of calls as include files for assemblers, a C header and a reference page. */
#ifndef CLI_REF_FORMATS_H
#define CLI_REF_FORMATS_H

#include "common/report.h"

typedef struct RefCalls {
    JbModel model;
    JbCallInfo *items; /* for the caller to free */
    size_t count;
} RefCalls;

/* A model's calls, by the way that they are reached and then by number. */
RefCalls ref_calls(JbModel model);

/* Writes them to standard output. */
bool ref_write(const char *format, const RefCalls *calls, JbError *error);

/* The instructions that make a call. The caller frees them. */
char *ref_usage(const JbCallInfo *call);

typedef struct RefParameter {
    char place[8], type[12], name[100];
} RefParameter;

/* Takes the next item of JbCallInfo.inputs or outputs. */
bool ref_next_parameter(const char **list, RefParameter *parameter);
/* What to say of a type after a parameter's name; often nothing. */
const char *ref_type_note(const char *type);

#endif
