/* Watches a machine step by step, on behalf of the tools. It exists only once a tool or symbols are asked for, and the
 * machine calls it only while a tool or a breakpoint is set.
 *
 * Its main job is to tell the program's code from the system's, and to keep a stack of the crossings between them. */
#ifndef INSPECT_INSPECTOR_H
#define INSPECT_INSPECTOR_H

#include "inspect/catalogue.h"
#include "inspect/concerns.h"
#include "inspect/symbols.h"
#include "inspect/taint.h"

typedef struct Inspector Inspector;

/* A CPC's BASIC is a client of the firmware like any program, but is not the user's to check. */
typedef enum Owner { OWNER_PROGRAM, OWNER_BASIC, OWNER_SYSTEM } Owner;

typedef enum CrossingKind {
    CROSSING_CALL,      /* from the program or BASIC into the system */
    CROSSING_VISIT,     /* from the system into the program: its start, an event routine, a patched vector */
    CROSSING_INTERRUPT, /* of anything */
} CrossingKind;

typedef struct Crossing {
    CrossingKind kind;
    Owner from;
    const Entry *entry; /* of a call; NULL if its destination is no known one */
    uint16_t caller, destination;
    uint16_t back, sp_after; /* PC and SP once it is over */
    uint64_t began;
    uint16_t noted[2]; /* for the system's checks */
    RegisterTaints taints;
    JbCall call; /* if it is being traced */
} Crossing;

/* What differs between the systems. The checks are optional, and called only while checking is on. */
typedef struct Conventions {
    JbModel first_model, last_model;
    Register port_register;
    Owner (*owner)(const Machine *machine, int address);
    /* The system ROM at an address, or the one that a user's image stands for; NULL for RAM. */
    const RomSpec *(*rom_at)(const Machine *machine, int address);
    /* Optional: the gate or vector that an address is another way into, or the address itself. */
    int (*door)(const Machine *machine, int address);
    /* Optional: whether the system has moved to a stack of its own, which tells nothing of the program's. */
    bool (*on_own_stack)(const Guest *guest);
    /* For tracing, if the system has them: its five-byte reals, and an argument that lies after the call just made. */
    double (*real_at)(const Guest *guest, int address);
    bool (*inline_argument)(const Guest *guest, const Entry *entry, JbValue *value);
    /* Optional: whether the call's other arguments make it ignore this one. */
    bool (*ignores)(const Guest *guest, const Entry *entry, const Parameter *input);
    /* Gives the stretch of code round PC that has the same owner, and whatever else check_instruction must see. */
    void (*watch)(Inspector *inspector, Owner running, Z80Watch *watch);

    /* The program has run the instruction at Inspector.last.pc. */
    void (*check_instruction)(Inspector *inspector);
    /* The program has crossed into the system, or the system into the program. */
    void (*check_call)(Inspector *inspector, Crossing *call);
    void (*check_visit)(Inspector *inspector, Crossing *visit);
    /* One of those has returned. */
    void (*check_return)(Inspector *inspector, const Crossing *crossing);
    /* The program has ended. */
    void (*check_end)(Inspector *inspector);
} Conventions;

extern const Conventions cpc_conventions, zx_conventions, pcw_conventions;

/* A step of the machine. */
typedef struct Moment {
    Owner owner;
    bool interrupt; /* it accepts one */
    uint8_t opcode, next_byte;
    uint16_t pc, sp;
    uint64_t time;
} Moment;

enum { MOST_CROSSINGS = 24 };

struct Inspector {
    Machine *machine;
    const Conventions *conventions;
    Catalogue catalogue;
    Symbols symbols;
    JbTools tools;
    struct Checker *checker;         /* NULL unless checking */
    struct Profile *profile;         /* NULL until profiling begins */
    struct Breakpoints *breakpoints; /* NULL until one is set */

    Moment last;
    bool following; /* `last` is valid */
    bool held;      /* the run stopped before the present step, which has been dealt with */
    uint64_t held_at;
    bool in_program;
    int basic_line;          /* being run; -1 if none */
    uint16_t line_begins_at; /* where the next one will; 0 if at once */
    uint64_t steps, interrupt_time;
    int depth;
    Crossing crossings[MOST_CROSSINGS];
    Z80Concerns concerns;
    uint8_t marks[0x10000]; /* see Z80Watch */
};

/* The machine's inspector, made if need be. NULL when memory runs out. */
Inspector *inspector_of(Machine *machine, JbError *error);
/* These two accept NULL. The second is for when the machine's course is broken by a reset or a loaded state. */
void inspector_destroy(Inspector *inspector);
void inspector_forget(Inspector *inspector);

/* Starts or stops watching, as the tools and breakpoints need. */
void inspector_attach(Inspector *inspector);

/* The call that the program makes by arriving at an address now, or NULL. */
const Entry *inspector_identify(const Inspector *inspector, int address);

const Conventions *conventions_of(const Machine *machine);

static inline const Guest *inspector_guest(const Inspector *inspector)
{
    return &inspector->machine->guest;
}

#endif
