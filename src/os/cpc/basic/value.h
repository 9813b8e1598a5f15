/* BASIC's three kinds of value, and its error numbers. */
#ifndef OS_CPC_BASIC_VALUE_H
#define OS_CPC_BASIC_VALUE_H

#include "os/cpc/maths/real.h"

/* Each is the size of its value in a variable. */
typedef enum ValueType { TYPE_ABSENT = 0, TYPE_INTEGER = 2, TYPE_STRING = 3, TYPE_REAL = 5 } ValueType;

enum { LONGEST_STRING = 255 };

/* For String.home. */
enum { HOME_TEMPORARY = 0, HOME_NONE = 1 };

typedef struct String {
    uint16_t address;
    /* The descriptor that it was read from; or HOME_TEMPORARY for a result that nothing else points to, which a
     * variable may adopt; or HOME_NONE for text that lies elsewhere. */
    uint16_t home;
    uint8_t length;
} String;

typedef struct Value {
    ValueType type;
    union {
        int integer;
        Real real;
        String string;
    };
} Value;

static inline Value integer_value(int integer)
{
    return (Value){TYPE_INTEGER, .integer = integer};
}

static inline Value real_value(Real real)
{
    return (Value){TYPE_REAL, .real = real};
}

static inline Value string_value(int address, int length, int home)
{
    return (Value){TYPE_STRING, .string = {to_word(address), to_word(home), low_byte(length)}};
}

/* An integer if it fits, else a real. */
static inline Value whole_value(int whole)
{
    return whole == signed_word(whole) ? integer_value(whole) : real_value(real_from_int(whole));
}

/* Of an integer or a real. */
static inline Real real_of(Value number)
{
    return number.type == TYPE_REAL ? number.real : real_from_int(number.integer);
}

static inline int sign_of(Value number)
{
    return number.type == TYPE_REAL ? real_sign(number.real) : (number.integer > 0) - (number.integer < 0);
}

typedef enum BasicError {
    ERROR_NONE,
    ERROR_UNEXPECTED_NEXT,
    ERROR_SYNTAX,
    ERROR_UNEXPECTED_RETURN,
    ERROR_DATA_EXHAUSTED,
    ERROR_IMPROPER_ARGUMENT,
    ERROR_OVERFLOW,
    ERROR_MEMORY_FULL,
    ERROR_NO_SUCH_LINE,
    ERROR_SUBSCRIPT,
    ERROR_ALREADY_DIMENSIONED,
    ERROR_DIVISION_BY_ZERO,
    ERROR_INVALID_DIRECT_COMMAND,
    ERROR_TYPE_MISMATCH,
    ERROR_STRING_SPACE_FULL,
    ERROR_STRING_TOO_LONG,
    ERROR_STRING_TOO_COMPLEX,
    ERROR_CANNOT_CONTINUE,
    ERROR_UNKNOWN_FUNCTION,
    ERROR_RESUME_MISSING,
    ERROR_UNEXPECTED_RESUME,
    ERROR_DIRECT_COMMAND_FOUND,
    ERROR_OPERAND_MISSING,
    ERROR_LINE_TOO_LONG,
    ERROR_EOF_MET,
    ERROR_FILE_TYPE,
    ERROR_NEXT_MISSING,
    ERROR_FILE_ALREADY_OPEN,
    ERROR_UNKNOWN_COMMAND,
    ERROR_WEND_MISSING,
    ERROR_UNEXPECTED_WEND,
    ERROR_FILE_NOT_OPEN, /* 1.1 */
    ERROR_BROKEN_IN,     /* 1.1 */
} BasicError;

#endif
