/* The NMOS Z80: every instruction, documented or not, with exact flags and bus timing.
 *
 * Memory is reached through tables of four 16K pages, so a machine is called only for ports and for the writes that it
 * asks to see. */
#ifndef Z80_Z80_H
#define Z80_Z80_H

#include "base/archive.h"

enum { Z80_PAGES = 4, Z80_PAGE_SHIFT = 14, Z80_PAGE_SIZE = 1 << Z80_PAGE_SHIFT, Z80_PAGE_MASK = Z80_PAGE_SIZE - 1 };

enum {
    FLAG_C = 0x01,
    FLAG_N = 0x02,
    FLAG_PV = 0x04,
    FLAG_3 = 0x08,
    FLAG_H = 0x10,
    FLAG_5 = 0x20,
    FLAG_Z = 0x40,
    FLAG_S = 0x80
};

/* LD E,E. Fetched without a prefix from a page marked in Z80Bus.traps, it stops the CPU instead of running. */
enum { Z80_TRAP_OPCODE = 0x5B };

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are member names. */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define Z80_HALVES(high, low) uint8_t high, low
#else
#define Z80_HALVES(high, low) uint8_t low, high
#endif
#define Z80_PAIR(pair, high, low)                                                                                      \
    union {                                                                                                            \
        uint16_t pair;                                                                                                 \
        struct {                                                                                                       \
            Z80_HALVES(high, low);                                                                                     \
        };                                                                                                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* The registers that a program can see. A macro, so that Guest can lay the same names over the same bytes. */
#define Z80_REGISTERS                                                                                                  \
    Z80_PAIR(af, a, f);                                                                                                \
    Z80_PAIR(bc, b, c);                                                                                                \
    Z80_PAIR(de, d, e);                                                                                                \
    Z80_PAIR(hl, h, l);                                                                                                \
    Z80_PAIR(ix, ixh, ixl);                                                                                            \
    Z80_PAIR(iy, iyh, iyl);                                                                                            \
    Z80_PAIR(af_alt, a_alt, f_alt);                                                                                    \
    Z80_PAIR(bc_alt, b_alt, c_alt);                                                                                    \
    Z80_PAIR(de_alt, d_alt, e_alt);                                                                                    \
    Z80_PAIR(hl_alt, h_alt, l_alt);                                                                                    \
    uint16_t sp, pc;                                                                                                   \
    uint8_t i, r, im;                                                                                                  \
    bool iff1, iff2

typedef enum Z80Timing {
    Z80_TIMING_PLAIN,     /* no wait states */
    Z80_TIMING_GRID,      /* WAIT is released one T-state in four, as on the CPC and the PCW */
    Z80_TIMING_CONTENDED, /* the clock is held on contended pages, as on the Spectrum */
} Z80Timing;

/* In a callback, Z80.now is the time of the access, and the other registers are not up to date, but for PC and BC in
 * read_port and write_port. A callback may change the page tables, the interrupt lines and the deadline.
 *
 * Memory is written at the end of its cycle. A port is written one T-state into its cycle, and read one T-state before
 * the end. On the grid, instructions begin and end at multiples of four; OUT (n) and OUT (C) write in their third
 * microsecond and OUTI in its fifth; IN A,(n) reads in its third, and IN r,(C) and INI in their fourth. */
typedef struct Z80Bus {
    const uint8_t *fetch[Z80_PAGES]; /* opcodes and prefixes */
    const uint8_t *read[Z80_PAGES];  /* operands and data */
    uint8_t *write[Z80_PAGES];       /* NULL sends the write to write_memory */
    bool traps[Z80_PAGES];

    Z80Timing timing;
    /* For Z80_TIMING_CONTENDED: an access to a contended page at time t is held for delays[t - delays_start], or not
     * at all outside the table. Ports are contended by the Spectrum's rule. A callback must not move the table. */
    bool contended[Z80_PAGES];
    const uint8_t *delays;
    uint64_t delays_start;
    uint32_t delay_count;

    void *context;
    void (*write_memory)(void *context, uint16_t address, uint8_t value);
    uint8_t (*read_port)(void *context, uint16_t port);
    void (*write_port)(void *context, uint16_t port, uint8_t value);
    /* An interrupt is accepted; returns the byte on the data bus. NULL gives 0xFF. */
    uint8_t (*acknowledge)(void *context);
} Z80Bus;

typedef struct Z80 {
    Z80_REGISTERS;
    uint16_t memptr;
    uint8_t q;           /* F if the last instruction set the flags, else 0 */
    bool halted;         /* PC is past the HALT */
    bool after_ei;       /* no maskable interrupt is accepted before the next instruction */
    bool after_ld_a_ir;  /* an interrupt accepted now resets P/V */
    bool ended_early;    /* on the grid: the last instruction left two or three of its T-states idle */
    bool interrupt_line; /* INT is asserted; the machine sets and clears it */
    bool nmi_pending;    /* set by the machine, cleared when accepted */
    uint64_t now;        /* T-states since the machine was created */
    uint64_t deadline;   /* no instruction starts at or after this */
    Z80Bus bus;
} Z80;

/* The registers as at power on. The clock and the bus stay. */
void z80_reset(Z80 *cpu);

/* Runs to the deadline, or up to a trap: then PC is at the trap opcode, which has cost no time. Returns whether it
 * stopped at a trap. */
bool z80_run(Z80 *cpu);

/* Accepts one interrupt, or runs one instruction with its prefixes, or one idle cycle of HALT, whatever the deadline,
 * which it keeps unless a callback lowers it. Returns whether it met a trap instead. */
bool z80_step(Z80 *cpu);

static inline bool z80_interrupt_due(const Z80 *cpu)
{
    return cpu->nmi_pending || (cpu->interrupt_line && cpu->iff1 && !cpu->after_ei);
}

/* Everything but the bus and the deadline. */
void z80_archive(Z80 *cpu, Archive *archive);

#endif
