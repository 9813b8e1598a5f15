/* All that system code sees of the machine under it: registers, memory, ports, and a few words with the host.
 * How a routine passes control and takes time is in routine.h; how it gets an address, in calls.h.
 *
 * Addresses and values are `int`, and wrap, so that arithmetic on them needs no casts. */
#ifndef GUEST_GUEST_H
#define GUEST_GUEST_H

#include "base/numbers.h"
#include "z80/z80.h"

typedef struct Guest Guest;
typedef struct Rom Rom;

/* What a system tells the host about the course of a program. */
typedef enum GuestEvent {
    EVENT_PROMPT,     /* the system has control: what it prints now (sign-on, prompt, echo) is not the program's text */
    EVENT_COMMAND,    /* a line from the prompt has been echoed and begins to run */
    EVENT_FAILURE,    /* that command is ending in an untrapped error or with a failure code */
    EVENT_BASIC_LINE, /* BASIC starts the line with the given number; see guest_report_line */
    EVENT_BASIC_STATEMENT, /* it runs a statement of that line, which it may have entered in the middle */
} GuestEvent;

/* What a routine may ask of the machine beyond its bus. Each has a function below, which describes it. */
typedef struct GuestHost {
    void (*report)(Guest *guest, GuestEvent event, int value);
    void (*print)(Guest *guest, uint32_t character);
    int (*take_command)(Guest *guest, uint8_t *line, int capacity);
    int32_t (*take_input)(Guest *guest, bool waiting);
    /* PC is at an address given to rom_watch. Returns true if the machine has dealt with the instruction itself. */
    bool (*watched)(Guest *guest);
} GuestHost;

struct Guest {
    union {
        Z80 cpu;
        struct {
            Z80_REGISTERS; /* guest->a, guest->hl and so on */
        };
    };
    int model;              /* the column of the call table: see calls.h */
    const void *services;   /* the system's own additions to GuestHost, if it needs any */
    const JbFolder *folder; /* NULL if the host gave none */
    bool turbo;
    bool frozen; /* time passes, but nothing runs */

    /* Set by the machine. */
    const GuestHost *host;
    uint8_t *ram[Z80_PAGES]; /* what lies under any ROM; the same as the read page where there is no RAM */
    Rom *roms[Z80_PAGES];    /* see rom_map */

    /* The dispatcher's own. */
    uint32_t debt;          /* T-states still to pass before the next instruction */
    uint16_t payment_point; /* of the ROM that ran it up */
    bool idle;              /* nothing to do before the next event */
    bool stopped;           /* see guest_stop */
    bool faulted;
    JbError fault;
    /* If set, called before each instruction, routine and interrupt; returning false stops the run there. */
    bool (*observe)(void *observer, Guest *guest);
    void *observer;
};

/* ---- Memory, as the CPU sees it now ---- */

static inline int page_of(int address)
{
    return to_word(address) >> Z80_PAGE_SHIFT;
}

static inline uint8_t peek(const Guest *guest, int address)
{
    return guest->cpu.bus.read[page_of(address)][address & Z80_PAGE_MASK];
}

static inline void poke(Guest *guest, int address, int value)
{
    Z80Bus *bus = &guest->cpu.bus;
    uint8_t *page = bus->write[page_of(address)];
    if (page)
        page[address & Z80_PAGE_MASK] = low_byte(value);
    else
        bus->write_memory(bus->context, to_word(address), low_byte(value));
}

static inline uint16_t peek_word(const Guest *guest, int address)
{
    return make_word(peek(guest, address + 1), peek(guest, address));
}

static inline void poke_word(Guest *guest, int address, int value)
{
    poke(guest, address, value);
    poke(guest, address + 1, high_byte(value));
}

/* RAM, whichever ROMs are on. */
static inline uint8_t peek_ram(const Guest *guest, int address)
{
    return guest->ram[page_of(address)][address & Z80_PAGE_MASK];
}

static inline uint16_t peek_ram_word(const Guest *guest, int address)
{
    return make_word(peek_ram(guest, address + 1), peek_ram(guest, address));
}

/* Sets the bits of `mask` in a byte of RAM, or clears them. */
static inline void poke_bits(Guest *guest, int address, int mask, bool on)
{
    poke(guest, address, on ? peek_ram(guest, address) | mask : peek_ram(guest, address) & ~mask);
}

/* A count below 1 does nothing in these. */
void peek_block(const Guest *guest, int address, uint8_t *bytes, int count);
void peek_ram_block(const Guest *guest, int address, uint8_t *bytes, int count);
void poke_block(Guest *guest, int address, const uint8_t *bytes, int count);
void fill_memory(Guest *guest, int address, int value, int count);
/* Copies within RAM; the two ranges may overlap. */
void move_memory(Guest *guest, int to, int from, int count);

/* ---- The stack, where a routine keeps what must outlive a call or a wait ---- */

static inline void push(Guest *guest, int value)
{
    guest->sp = to_word(guest->sp - 2);
    poke_word(guest, guest->sp, value);
}

static inline uint16_t pop(Guest *guest)
{
    guest->sp = to_word(guest->sp + 2);
    return peek_word(guest, guest->sp - 2);
}

/* The word `depth` places down; 0 is the top. */
static inline uint16_t stacked(const Guest *guest, int depth)
{
    return peek_word(guest, guest->sp + 2 * depth);
}

static inline void set_stacked(Guest *guest, int depth, int value)
{
    poke_word(guest, guest->sp + 2 * depth, value);
}

static inline void drop(Guest *guest, int words)
{
    guest->sp = to_word(guest->sp + 2 * words);
}

enum { SAVE_AF = 1, SAVE_BC = 2, SAVE_DE = 4, SAVE_HL = 8, SAVE_IX = 16, SAVE_IY = 32, SAVE_MAIN = 15 };

/* Pushes a set of pairs in the order above, and pops it. */
void save_registers(Guest *guest, int set);
void restore_registers(Guest *guest, int set);

/* ---- Flags and interrupts ---- */

static inline bool flag(const Guest *guest, int mask)
{
    return (guest->f & mask) != 0;
}

static inline void set_flag(Guest *guest, int mask, bool on)
{
    guest->f = low_byte(on ? guest->f | mask : guest->f & ~mask);
}

static inline void set_carry_zero(Guest *guest, bool carry, bool zero)
{
    set_flag(guest, FLAG_C, carry);
    set_flag(guest, FLAG_Z, zero);
}

static inline void set_interrupts(Guest *guest, bool enabled)
{
    guest->iff1 = guest->iff2 = enabled;
}

/* EXX. */
void exchange_alternates(Guest *guest);

/* ---- Ports and the clock ---- */

static inline uint8_t port_in(Guest *guest, int port)
{
    return guest->cpu.bus.read_port(guest->cpu.bus.context, to_word(port));
}

static inline void port_out(Guest *guest, int port, int value)
{
    guest->cpu.bus.write_port(guest->cpu.bus.context, to_word(port), low_byte(value));
}

/* In T-states. It stands still while a routine runs. */
static inline uint64_t guest_time(const Guest *guest)
{
    return guest->cpu.now;
}

/* ---- The host ---- */

static inline void guest_report(Guest *guest, GuestEvent event)
{
    guest->host->report(guest, event, 0);
}

static inline void guest_report_line(Guest *guest, int number)
{
    if (guest->observe)
        guest->host->report(guest, EVENT_BASIC_LINE, number);
}

static inline void guest_report_statement(Guest *guest, int line_number)
{
    guest->host->report(guest, EVENT_BASIC_STATEMENT, line_number);
}

/* Adds a Unicode character or '\n' to the transcript of screen text. */
static inline void guest_print(Guest *guest, uint32_t character)
{
    guest->host->print(guest, character);
}

/* For the prompt to call before it reads a line. Gives the length of a line that the host wants entered, in the
 * machine's own characters, or -1. The host may first have written to memory, to load what the line will start. */
static inline int guest_take_command(Guest *guest, uint8_t *line, int capacity)
{
    return guest->host->take_command(guest, line, capacity);
}

/* For the key routines to call when they have no key: `waiting` if they will not return without one. Gives a Unicode
 * character from the host's input ('\n' for ENTER), JB_INPUT_NONE or JB_INPUT_END. Waiting at the prompt in vain is
 * what ends a run. */
static inline int32_t guest_take_input(Guest *guest, bool waiting)
{
    return guest->host->take_input(guest, waiting);
}

#endif
