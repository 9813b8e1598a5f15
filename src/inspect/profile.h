/* Where the time goes and what has run, in T-states by address, system call and BASIC line. reports.c writes it out. */
#ifndef INSPECT_PROFILE_H
#define INSPECT_PROFILE_H

#include "inspect/inspector.h"

enum { ADDRESSES = 0x10000, MOST_ARCS = 0x4000, MOST_ENTRIES = 1024, DEEPEST_CALL = 256 };

typedef struct Tally {
    uint64_t time, count;
} Tally;

/* The calls from one place to another, with all the time spent inside them. */
typedef struct Arc {
    uint16_t site, target;
    const Entry *entry; /* if the target is a system call */
    Tally tally;
} Arc;

typedef struct OpenCall {
    Arc *arc;
    uint16_t sp_after;
    uint64_t began; /* Profile.total */
} OpenCall;

typedef struct Profile {
    uint64_t total;
    uint64_t interrupts, other_system; /* system time that no call or line accounts for */
    int depth;
    size_t arc_count;
    OpenCall open[DEEPEST_CALL];
    uint64_t entries[MOST_ENTRIES];
    Arc arcs[MOST_ARCS]; /* a hash table; a free place has a count of 0 */
    Tally instructions[ADDRESSES];
    Tally basic_lines[ADDRESSES];
} Profile;

/* Accounts for Inspector.last, which has led to `now`. */
void profile_step(Inspector *inspector, const Moment *now);
void profile_basic_line(Profile *profile, int number);
/* Ends the calls in progress. */
void profile_forget(Inspector *inspector);

#endif
