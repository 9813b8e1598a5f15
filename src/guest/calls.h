/* The table of system calls. Vectors, dispatch, the reference, tracing and checking all come from it.
 * Each manager keeps its rows beside its routines; a RomSpec lists its managers. */
#ifndef GUEST_CALLS_H
#define GUEST_CALLS_H

#include "guest/routine.h"

/* A system has up to three models, each a column of addresses: 464, 664, 6128; 48K, 128K; 8256, 8512. */
enum { CALL_MODELS = 3, NOWHERE = 0xFFFF };

/* clang-format off */
#define EVERY_MODEL(address) {address, address, address}
/* clang-format on */

/* The contract is text, in a form that tools parse.
 *
 * `inputs` and `outputs` are lists such as "A:char character, HL:address buffer, carry:flag found": a place, a type and
 * a name of one or more words.
 *   Places: A F B C D E H L BC DE HL IX IY DEHL, any of these but DEHL, IX and IY with ', and carry, zero, sign.
 *   Types: flag, byte (shown in hex), number (unsigned), signed, char, address, and pointers to what is shown:
 *   real (five bytes), text (its length in B), text0 (ended by 0), text$ (by '$'), text7 (by bit 7), fcb.
 * An output's name may end in "if carry", "if no carry", "if zero" or "if not zero": otherwise that place is undefined,
 * or kept if `corrupts` does not list it.
 *
 * `corrupts` lists the places left undefined, such as "AF BC HL"; outputs are defined even if it covers them. All else
 * is kept. NULL is an empty list. */
typedef struct SystemCall {
    const char *name;              /* as in the manuals: "TXT OUTPUT" */
    uint16_t vector[CALL_MODELS];  /* what a program calls, or the call's number; NOWHERE if the model lacks it */
    uint16_t address[CALL_MODELS]; /* where the routine sits; NOWHERE if it is reached only by number */
    Routine run;                   /* NULL where it is Z80 code of ours */
    const char *inputs;
    const char *outputs;
    const char *corrupts;
    const char *summary; /* in our own words */
} SystemCall;

/* A routine that is no part of the public interface: a resume point, or an inner address of the original that programs
 * or snapshots are known to enter. These addresses lie on stacks in saved states, so they never move and are never
 * reused. */
typedef struct ResumePoint {
    const char *name;
    uint16_t address[CALL_MODELS];
    Routine run;
} ResumePoint;

/* clang-format off */
#define RESUME_POINT(address, routine) {#address, EVERY_MODEL(address), routine}
/* clang-format on */

/* How a program names a call of a manager. */
typedef enum Access {
    ACCESS_VECTOR,      /* it calls `vector`, in RAM or at a restart */
    ACCESS_ROM,         /* it calls `vector` with the manager's ROM paged in */
    ACCESS_NUMBER_IN_C, /* it calls the manager's gate with `vector` in C */
    ACCESS_INLINE_BYTE, /* `vector` is a byte after the call to the gate */
    ACCESS_INLINE_WORD, /* `vector` is a word after the call to the gate */
} Access;

typedef struct Manager {
    const char *name; /* one lower-case word: "text" */
    Access access;
    uint16_t gate;
    const SystemCall *calls;
    size_t call_count;
    const ResumePoint *points;
    size_t point_count;
} Manager;

#define MANAGER_CALLS(rows) .calls = (rows), .call_count = COUNT_OF(rows)
#define MANAGER_POINTS(rows) .points = (rows), .point_count = COUNT_OF(rows)

/* The row with this vector or number, or NULL. */
const SystemCall *manager_find_call(const Manager *manager, int model, int vector);

#endif
