/* A system call's contract, parsed from its row of the call table. */
#ifndef INSPECT_CONTRACT_H
#define INSPECT_CONTRACT_H

#include "guest/calls.h"

/* The 8-bit registers. A pair is its high half and the next. */
typedef enum Register {
    REGISTER_B,
    REGISTER_C,
    REGISTER_D,
    REGISTER_E,
    REGISTER_H,
    REGISTER_L,
    REGISTER_A,
    REGISTER_F,
    REGISTER_ALTERNATE, /* add this to any of the above */
    REGISTER_IXH = 2 * REGISTER_ALTERNATE,
    REGISTER_IXL,
    REGISTER_IYH,
    REGISTER_IYL,
    REGISTER_COUNT
} Register;

const char *register_name(int index);
uint8_t register_value(const Guest *guest, int index);

/* Consecutive registers, most significant first, or one flag. */
typedef struct Location {
    int first, count;
    uint8_t bits; /* of each */
} Location;

typedef enum ValueType {
    TYPE_FLAG,
    TYPE_BYTE,
    TYPE_NUMBER,
    TYPE_SIGNED,
    TYPE_CHAR,
    TYPE_ADDRESS, /* this and the rest are pointers */
    TYPE_REAL,
    TYPE_TEXT,
    TYPE_TEXT_ZERO,
    TYPE_TEXT_DOLLAR,
    TYPE_TEXT_BIT_7,
    TYPE_FCB,
    TYPE_COUNT
} ValueType;

typedef struct Parameter {
    char place[8];
    char name[40];
    Location location;
    ValueType type;
    uint8_t condition_flag; /* an output is given only if this flag, unless 0, */
    bool condition;         /* is in this state */
} Parameter;

typedef struct Contract {
    Parameter inputs[JB_MOST_VALUES], outputs[JB_MOST_VALUES];
    int input_count, output_count;
    uint8_t corrupted[REGISTER_COUNT]; /* the bits of each */
} Contract;

/* Returns false if the row is malformed; the contract then has what could be understood. */
bool contract_parse(const SystemCall *call, Contract *contract);

uint32_t location_value(const Guest *guest, Location location);

static inline bool output_is_given(const Guest *guest, const Parameter *output)
{
    return !output->condition_flag || flag(guest, output->condition_flag) == output->condition;
}

#endif
