#include "common/findings.h"

#include <stdlib.h>
#include <string.h>

static bool parse_kind(const char *text, size_t length, const char **kind, JbError *error)
{
    char known[400] = "";
    for (int i = 0; (*kind = jb_finding_kind(i)); i++) {
        if (strlen(*kind) == length && strncmp(*kind, text, length) == 0)
            return true;
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i ? ", " : "", *kind);
    }
    return fail(error, "--suppress %s: the kinds are %s", text, known);
}

static bool parse_suppression(const Launch *launch, const char *text, Suppression *suppression, JbError *error)
{
    const size_t length = strcspn(text, "@");
    *suppression = (Suppression){.anywhere = !text[length]};
    if ((length || suppression->anywhere) && !parse_kind(text, length, &suppression->kind, error))
        return false;
    if (suppression->anywhere)
        return true;
    const char *place = text + length + 1;
    long number;
    suppression->whole_routine = !parse_number(place, &number) && !strchr(place, ':');
    return launch_address(launch, "--suppress", place, &suppression->address, error);
}

bool findings_open(Findings *findings, const Launch *launch, const Words *suppressions, FILE *stream, JbError *error)
{
    *findings = (Findings){launch->machine, stream, allocate((size_t)suppressions->count * sizeof(Suppression)),
                           .suppression_count = suppressions->count};
    for (int i = 0; i < suppressions->count; i++)
        if (!parse_suppression(launch, suppressions->items[i], &findings->suppressions[i], error))
            return false;
    return true;
}

static bool is_suppressed(const Findings *findings, const JbFinding *finding)
{
    for (int i = 0; i < findings->suppression_count; i++) {
        const Suppression *rule = &findings->suppressions[i];
        const int offset = rule->whole_routine ? jb_place(findings->machine, finding->address).offset : 0;
        if ((!rule->kind || strcmp(rule->kind, finding->kind) == 0) &&
            (rule->anywhere || rule->address == finding->address - offset))
            return true;
    }
    return false;
}

void findings_add(Findings *findings, const JbFinding *finding)
{
    if (is_suppressed(findings, finding)) {
        findings->suppressed += finding->count == 1;
    } else if (finding->count > 1) {
        findings->repeats++;
    } else {
        findings->count++;
        fflush(stdout);
        fprintf(findings->stream, "check: %s: %s [%s]\n  mend: %s\n",
                jb_place(findings->machine, finding->address).text, finding->message, finding->kind, finding->mend);
    }
}

void findings_print_total(const Findings *findings)
{
    if (findings->count == 0)
        return;
    fprintf(findings->stream, "check: %d finding%s", findings->count, findings->count == 1 ? "" : "s");
    if (findings->repeats)
        fprintf(findings->stream, ", with %llu repeat%s folded", findings->repeats, findings->repeats == 1 ? "" : "s");
    if (findings->suppressed)
        fprintf(findings->stream, ", and %d suppressed", findings->suppressed);
    fputs("; to accept one, give --suppress KIND@ADDRESS\n", findings->stream);
}

void findings_close(Findings *findings)
{
    free(findings->suppressions);
    *findings = (Findings){0};
}
