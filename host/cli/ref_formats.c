#include "cli/ref_formats.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_IDENTIFIER = 64, LAST_RESTART = 0x38 };

static int compare_calls(const void *first, const void *second)
{
    const JbCallInfo *a = first, *b = second;
    if (a->access != b->access || a->gate != b->gate)
        return a->access != b->access ? (int)a->access - (int)b->access : a->gate - b->gate;
    return a->number != b->number ? a->number - b->number : strcmp(a->manager, b->manager);
}

RefCalls ref_calls(JbModel model)
{
    RefCalls calls = {.model = model};
    for (JbCallInfo call; jb_call_info(model, (int)calls.count, &call);) {
        calls.items = reallocate(calls.items, (calls.count + 1) * sizeof call);
        calls.items[calls.count++] = call;
    }
    if (calls.count)
        qsort(calls.items, calls.count, sizeof *calls.items, compare_calls);
    return calls;
}

char *ref_usage(const JbCallInfo *call)
{
    const bool by_address = call->access == JB_BY_VECTOR || call->access == JB_BY_ROM_ADDRESS;
    const unsigned address = by_address ? call->number : call->gate;
    char entry[16];
    snprintf(entry, sizeof entry, address <= LAST_RESTART && address % 8 == 0 ? "RST 0x%02X" : "CALL 0x%04X", address);
    switch (call->access) {
    case JB_BY_ROM_ADDRESS: return format_text("%s, with its ROM paged in", entry);
    case JB_BY_NUMBER_IN_C: return format_text("LD C,%u : %s", call->number, entry);
    case JB_BY_INLINE_BYTE: return format_text("%s : DEFB 0x%02X", entry, call->number);
    case JB_BY_INLINE_WORD: return format_text("%s : DEFW 0x%04X", entry, call->number);
    default: return format_text("%s", entry);
    }
}

bool ref_next_parameter(const char **list, RefParameter *parameter)
{
    int used = 0;
    if (sscanf(*list, " %7[^:]:%11s %99[^,]%n", parameter->place, parameter->type, parameter->name, &used) != 3)
        return false;
    *list += used + ((*list)[used] == ',');
    return true;
}

const char *ref_type_note(const char *type)
{
    static const char *const notes[][2] = {
        {"signed", " (signed)"},
        {"address", " (an address)"},
        {"real", " (the address of a five-byte real)"},
        {"text", " (the address of text, whose length is in B)"},
        {"text0", " (the address of text ended by 0)"},
        {"text$", " (the address of text ended by $)"},
        {"text7", " (the address of text whose last byte has bit 7 set)"},
        {"fcb", " (the address of a file control block)"},
    };
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (strcmp(type, notes[i][0]) == 0)
            return notes[i][1];
    return "";
}

/* ---- Include files ---- */

static void append_identifier(char identifier[LONGEST_IDENTIFIER], const char *text)
{
    size_t length = strlen(identifier);
    for (; *text && length + 2 < LONGEST_IDENTIFIER; text++) {
        if (isalnum((unsigned char)*text))
            identifier[length++] = (char)toupper((unsigned char)*text);
        else if (*text == '$')
            identifier[length++] = 'S';
        else if (length && identifier[length - 1] != '_' && text[1])
            identifier[length++] = '_';
    }
    identifier[length] = 0;
}

/* A name of one word might be a mnemonic or a directive, and a number is no address; both take their manager's name. */
static void name_call(const JbCallInfo *call, char identifier[LONGEST_IDENTIFIER])
{
    identifier[0] = 0;
    append_identifier(identifier, call->name);
    if (strchr(identifier, '_') && !isdigit((unsigned char)identifier[0]) && call->access != JB_BY_INLINE_BYTE)
        return;
    identifier[0] = 0;
    append_identifier(identifier, call->manager);
    append_identifier(identifier, " _");
    append_identifier(identifier, call->name);
}

typedef struct Syntax {
    const char *name;
    const char *comment, *comment_end;
    const char *before, *between; /* round the name of a definition */
} Syntax;

static void write_parameters(const char *label, const char *list)
{
    RefParameter parameter;
    for (const char *separator = label; ref_next_parameter(&list, &parameter); separator = ",")
        printf("%s %s %s", separator, parameter.place, parameter.name);
}

/* The tape and the disc share their entries' names and addresses, which are defined once. */
static void write_definitions(const Syntax *syntax, const RefCalls *calls)
{
    char(*names)[LONGEST_IDENTIFIER] = allocate(calls->count * sizeof *names);
    printf("%s System calls of the %s, from `jumpblock ref`.%s\n", syntax->comment, jb_model_name(calls->model),
           syntax->comment_end);
    for (size_t i = 0; i < calls->count; i++) {
        const JbCallInfo *call = &calls->items[i];
        name_call(call, names[i]);
        size_t same = 0;
        while (strcmp(names[same], names[i]) != 0)
            same++;
        if (same < i && calls->items[same].number == call->number)
            continue;
        if (same < i) {
            append_identifier(names[i], " _");
            append_identifier(names[i], call->manager);
        }
        char *usage = ref_usage(call);
        printf("%s%-28s %s0x%04X %s %s", syntax->before, names[i], syntax->between, call->number, syntax->comment,
               usage);
        write_parameters(". Takes", call->inputs);
        write_parameters(". Gives", call->outputs);
        printf("%s%s%s\n", *call->corrupts ? ". Corrupts " : "", call->corrupts, syntax->comment_end);
        free(usage);
    }
    free(names);
}

/* ---- The reference page ---- */

static void write_cell(const char *text)
{
    for (; *text; text++)
        printf(strchr("|*_<\\`", *text) ? "\\%c" : "%c", *text);
    fputs(" | ", stdout);
}

static void write_parameter_cell(const char *list)
{
    RefParameter parameter;
    for (const char *separator = ""; ref_next_parameter(&list, &parameter); separator = ", ")
        printf("%s`%s` %s", separator, parameter.place, parameter.name);
    fputs(" | ", stdout);
}

static void write_markdown(const RefCalls *calls)
{
    printf("# System calls of the %s\n\n| Call | Name | Does | Takes | Gives | Corrupts |\n"
           "| --- | --- | --- | --- | --- | --- |\n",
           jb_model_name(calls->model));
    for (const JbCallInfo *call = calls->items; call < calls->items + calls->count; call++) {
        char *usage = ref_usage(call);
        printf("| `%s` | ", usage);
        write_cell(call->name);
        write_cell(call->summary);
        write_parameter_cell(call->inputs);
        write_parameter_cell(call->outputs);
        printf("%s |\n", call->corrupts);
        free(usage);
    }
}

bool ref_write(const char *format, const RefCalls *calls, JbError *error)
{
    static const Syntax syntaxes[] = {{"asm", ";", "", "", "equ "},
                                      {"sdas", ";", "", "", "= "},
                                      {"z88dk", ";", "", "defc ", "= "},
                                      {"c", "/*", " */", "#define ", ""}};
    if (strcmp(format, "markdown") == 0) {
        write_markdown(calls);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(syntaxes); i++) {
        if (strcmp(format, syntaxes[i].name) == 0) {
            write_definitions(&syntaxes[i], calls);
            return true;
        }
    }
    return fail(error, "--format %s: not one of asm (pasmo, sjasmplus, rasm), sdas, z88dk, c, markdown", format);
}
