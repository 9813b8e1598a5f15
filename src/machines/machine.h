/* What every machine has, and what a system must supply. A system's own struct begins with a Machine. */
#ifndef MACHINES_MACHINE_H
#define MACHINES_MACHINE_H

#include "chips/mixer.h"
#include "guest/dispatcher.h"
#include "machines/keyboard.h"
#include "machines/session.h"

typedef struct JbMachine Machine;

/* A place for removable media. `device` is the drive or deck, which the system owns and archives. */
typedef struct BayKind {
    /* On failure, what was in the bay stays. */
    bool (*insert)(void *device, const JbFile *file, JbError *error);
    void (*eject)(void *device);
    JbMediaStatus (*status)(const void *device);
    bool (*save)(const void *device, Bytes *image, JbError *error);
    void (*mark_saved)(void *device);
} BayKind;

typedef struct Bay {
    const BayKind *kind; /* NULL if the machine has no such slot */
    void *device;
} Bay;

/* How well a file suits a system. */
typedef enum Evidence {
    EVIDENCE_NONE,
    EVIDENCE_GUESS,  /* content that could be anything */
    EVIDENCE_NAME,   /* its extension */
    EVIDENCE_FORMAT, /* a format that other systems use too */
    EVIDENCE_CONTENT /* content that only this system uses */
} Evidence;

typedef struct Recognition {
    Evidence evidence;
    JbFileKind kind;
    JbModel model;
} Recognition;

/* A family of models. Functions marked optional may be NULL. */
typedef struct System {
    const char *name; /* "Amstrad CPC" */
    JbModel first_model, last_model;
    const RomSpec *const *roms; /* all its built-in code, for the reference and the tools; ends with NULL */
    const KeyboardSpec *keyboard;
    size_t size; /* of the system's struct, which is allocated zeroed */

    /* Builds the hardware; fills in the Guest's bus and `services`, and the Machine's fields marked "system".
     * `reset` follows. If it fails, `destroy` follows. */
    bool (*create)(Machine *machine, const JbConfig *config, JbError *error);
    void (*destroy)(Machine *machine);
    /* Power on. The CPU has been reset; the clock runs on. */
    void (*reset)(Machine *machine);

    /* Deals with the events due by Z80.now, sets the interrupt line, and returns the time of the next event, which is
     * later than now. A port write that brings one forward calls machine_reschedule. */
    uint64_t (*advance)(Machine *machine);
    /* Brings sound up to Z80.now; the mixer is about to be flushed. */
    void (*catch_up)(Machine *machine);
    /* Optional: a setting has changed. */
    void (*apply_settings)(Machine *machine);
    /* Optional: GuestHost.watched. */
    bool (*watched)(Machine *machine);

    /* Everything but what Machine holds: memory, chips, media, what is fitted, and the user's ROM images. After a load
     * it rebuilds the page tables. A failed load is undone by loading again, and must leave the machine fit for that.
     */
    void (*archive)(Machine *machine, Archive *archive);

    Recognition (*recognise)(const JbFile *file);
    /* jb_start, but for saved states. `kind` is from `recognise`. Uses the session's script for what waits for the
     * prompt, the command included. */
    bool (*start)(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error);
    /* Optional: does a step given to session_add_action. */
    void (*perform)(Machine *machine, int action, const uint8_t *data, size_t size);
    /* Optional: jb_snapshot_save. */
    bool (*save_snapshot)(Machine *machine, const char *format, Bytes *snapshot, JbError *error);
    /* Optional: jb_list_program. */
    bool (*list_program)(const JbFile *file, Bytes *text, JbError *error);
    /* Appends the screen as UTF-8, each row ended by '\n'. The caller trims. */
    void (*screen_text)(Machine *machine, Bytes *text);
    /* Optional: jb_printer_page, with a page that is not negative. */
    bool (*printer_page)(Machine *machine, int page, JbPicture *picture);
    /* Optional: jb_connect, for two machines of this system. */
    bool (*connect)(Machine *machine, Machine *other, JbError *error);
} System;

struct JbMachine {
    Guest guest; /* first, so that a Guest leads back to its Machine; Z80Bus.context is the Machine too */
    const System *system;
    JbModel model;
    JbHooks hooks;
    JbFolder folder;
    bool settings[JB_SETTING_COUNT];
    Mixer *mixer; /* NULL when nobody listens */
    Keyboard keyboard;
    Session session;

    uint32_t clock_rate;              /* system: T-states in a second */
    uint32_t frame_length;            /* system: T-states in a usual frame */
    JbPicture picture;                /* system */
    const uint32_t *picture_revision; /* which the video counts up as it changes pixels */
    Bay bays[JB_SLOT_COUNT];          /* system */

    int basic_line;     /* from EVENT_BASIC_LINE, for the inspector to take; else -1 */
    int statement_line; /* the same for EVENT_BASIC_STATEMENT; else 0 */
    bool frame_done;
    bool stop_at_frame;
    JbStop stop;
    JbError stop_message;
    bool watched_ports[256];
    void (*write_port)(void *context, uint16_t port, uint8_t value); /* the hardware's, while ports are watched */
    struct Inspector *inspector;                                     /* NULL until a tool is switched on */
};

static inline Machine *machine_of(Guest *guest)
{
    return (Machine *)guest;
}

static inline uint64_t machine_now(const Machine *machine)
{
    return machine->guest.cpu.now;
}

/* Has System.advance called again after the present instruction. */
static inline void machine_reschedule(Machine *machine)
{
    machine->guest.cpu.deadline = 0;
}

/* For System.advance to call when a picture is complete: about every frame_length, whatever the guest does, and whether
 * or not the picture is being drawn. */
void machine_frame_done(Machine *machine);

/* Ends the run after the present instruction. */
void machine_stop(Machine *machine, JbStop reason);

/* Runs until the clock reaches `end` or something stops it. */
JbStop machine_run_until(Machine *machine, uint64_t end);

/* For JbHooks.printer and JbHooks.note. */
void machine_print_byte(Machine *machine, uint8_t byte);
void machine_note(Machine *machine, const char *format, ...) PRINTF_LIKE(2);

#endif
