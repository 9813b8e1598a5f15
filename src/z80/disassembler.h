/* Z80 instructions as text, in the form that assemblers read: "LD (IX+0x05),0x41". */
#ifndef Z80_DISASSEMBLER_H
#define Z80_DISASSEMBLER_H

#include "base/numbers.h"

enum { Z80_LONGEST_INSTRUCTION = 4 };

typedef enum Z80Flow {
    Z80_FLOW_ON,       /* to the next instruction */
    Z80_FLOW_JUMP,     /* JP, JR and DJNZ, to `address` */
    Z80_FLOW_INDIRECT, /* JP (HL), (IX) and (IY) */
    Z80_FLOW_CALL,     /* CALL and RST, to `address` */
    Z80_FLOW_RETURN,
    Z80_FLOW_REPEAT, /* LDIR and its kind, and HALT: it stays for a while, and then goes on */
} Z80Flow;

/* What `address` is to the instruction. */
typedef enum Z80Reference {
    Z80_REFERS_TO_NOTHING,
    Z80_REFERS_TO_CODE,
    Z80_REFERS_TO_DATA, /* (nn) */
    Z80_REFERS_MAYBE,   /* LD rr,nn, which may as well load a number */
} Z80Reference;

typedef struct Z80Instruction {
    char text[24];
    int length;
    Z80Flow flow;
    bool conditional; /* it may go on to the next instruction instead */
    Z80Reference reference;
    uint16_t address;
    int address_at, address_length; /* where it is in `text`, for a tool to put a name in its place */
} Z80Instruction;

/* `bytes` are those at `address`. A prefix that changes nothing, and an ED opcode that does nothing, come out as DB. */
Z80Instruction z80_disassemble(const uint8_t bytes[Z80_LONGEST_INSTRUCTION], uint16_t address);

#endif
