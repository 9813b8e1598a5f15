/* --check: findings as they come, each once, but for those that the user suppresses. */
#ifndef COMMON_FINDINGS_H
#define COMMON_FINDINGS_H

#include "common/launch.h"

typedef struct Suppression {
    const char *kind; /* NULL for any */
    bool anywhere;
    uint16_t address;
    bool whole_routine; /* it was given by a symbol */
} Suppression;

typedef struct Findings {
    const JbMachine *machine;
    FILE *stream;
    Suppression *suppressions;
    int suppression_count;
    int count, suppressed; /* of different findings */
    unsigned long long repeats;
} Findings;

/* Each suppression is KIND, KIND@PLACE or @PLACE. Whether or not it succeeds, findings_close follows. */
bool findings_open(Findings *findings, const Launch *launch, const Words *suppressions, FILE *stream, JbError *error);
void findings_add(Findings *findings, const JbFinding *finding);
/* A closing line, if there were any findings. */
void findings_print_total(const Findings *findings);
void findings_close(Findings *findings);

#endif
