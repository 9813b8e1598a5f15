/* Finds broken contracts. The check of undefined registers is here; each system's own are with its Conventions. */
#ifndef INSPECT_CHECKER_H
#define INSPECT_CHECKER_H

#include "inspect/inspector.h"
#include "inspect/values.h"

/* Their names are what users suppress, so they stay. */
typedef enum FindingKind {
    FINDING_UNDEFINED,
    FINDING_ALTERNATES,
    FINDING_CENTRAL_RAM,
    FINDING_STACK,
    FINDING_LOAD,
    FINDING_MODEL,
    FINDING_ROM_ENTRY,
    FINDING_IY,
    FINDING_HL_ALTERNATE,
    FINDING_CALCULATOR,
    FINDING_IM2,
    FINDING_PAGING,
    FINDING_COMMON_MEMORY,
    FINDING_UNCLOSED,
    FINDING_KINDS
} FindingKind;

/* A register that the system owns, and which of the program's instructions last changed it. */
typedef struct Tenancy {
    uint32_t given, seen;
    uint16_t changed_at;
    bool reported;
} Tenancy;

static inline void tenancy_begin(Tenancy *tenancy, uint32_t value)
{
    *tenancy = (Tenancy){.given = value, .seen = value};
}

static inline void tenancy_follow(Tenancy *tenancy, uint32_t value, uint16_t instruction)
{
    if (value != tenancy->seen)
        *tenancy = (Tenancy){tenancy->given, value, instruction, tenancy->reported && value != tenancy->given};
}

typedef struct CpcChecks {
    Tenancy alternates; /* BC' and carry' */
    bool stack_reported;
    bool knows_model; /* the program has asked which it is */
    int file_length;  /* of the file open for input */
} CpcChecks;

typedef struct ZxChecks {
    Tenancy iy, hl_alternate;
    int table_checked; /* I + 1 for the IM 2 table that has been judged; else 0 */
} ZxChecks;

enum { MOST_WRITTEN_FILES = 16 };

typedef struct WrittenFile {
    char name[FCB_NAME_SIZE]; /* empty if this place is free */
    uint16_t written_at;
    const char *call;
} WrittenFile;

typedef struct PcwChecks {
    const uint8_t *pages[Z80_PAGES]; /* as before the last instruction */
    const uint8_t *stack_block;      /* that held the stack before it was paged out; NULL if it is in */
    uint16_t stack_paged_at, stack_pointer;
    WrittenFile files[MOST_WRITTEN_FILES];
} PcwChecks;

typedef struct Checker {
    Bytes findings; /* of JbFinding, each kind and address once */
    union {
        CpcChecks cpc;
        ZxChecks zx;
        PcwChecks pcw;
    } system;
    Taints taints;
} Checker;

Checker *checker_create(Inspector *inspector);
void checker_destroy(Checker *checker);
void checker_forget(Checker *checker);

/* Reports a finding against the instruction at `address`. */
void checker_report(Inspector *inspector, FindingKind kind, int address, const char *format, ...) PRINTF_LIKE(4);

void checker_report_misuse(Inspector *inspector, const Misuse *misuse, int address, const char *how);

/* The program is about to run the instruction at PC. */
static inline void checker_step(Inspector *inspector)
{
    const Misuse *misuse = taints_step(&inspector->checker->taints, inspector_guest(inspector));
    if (misuse)
        checker_report_misuse(inspector, misuse, inspector_guest(inspector)->pc, NULL);
}

/* Crossings, as they open and return. */
void checker_call(Inspector *inspector, Crossing *call);
void checker_visit(Inspector *inspector, Crossing *visit);
void checker_interrupt(Inspector *inspector, Crossing *interrupt);
void checker_return(Inspector *inspector, const Crossing *crossing);

#endif
