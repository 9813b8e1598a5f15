/* What AMSDOS says on the screen, and how a file operation ends early. */
#ifndef OS_CPC_AMSDOS_MESSAGES_H
#define OS_CPC_AMSDOS_MESSAGES_H

#include "guest/calls.h"

extern const Manager amsdos_messages_manager;

/* A stored format: add at the end. */
typedef enum Message {
    MESSAGE_NEW_LINE,
    /* About the drive in E. */
    MESSAGE_DISC_MISSING,
    MESSAGE_WRITE_PROTECTED,
    MESSAGE_READ_FAIL,
    MESSAGE_WRITE_FAIL,
    MESSAGE_ASK,
    MESSAGE_NO_BOOT_SECTOR,
    /* About the active drive, and the user and name at DE. */
    MESSAGE_BAD_COMMAND,
    MESSAGE_ALREADY_EXISTS,
    MESSAGE_NOT_FOUND,
    MESSAGE_DIRECTORY_FULL,
    MESSAGE_DISC_FULL,
    MESSAGE_DISC_CHANGED,
    MESSAGE_READ_ONLY,
    MESSAGE_FOLDER_FAIL,
    MESSAGE_TITLE,
    MESSAGE_NAME,
    MESSAGE_NAME_AND_SIZE, /* the size follows the name */
    MESSAGE_GAP,
    MESSAGE_GAP_AND_NAME,
    MESSAGE_FREE, /* kilobytes in DE */
    MESSAGE_COUNT
} Message;

/* In A after a failure. */
enum {
    ERROR_DISC_CHANGED = 0x09,
    ERROR_STREAM_STATE = 0x0E,
    ERROR_END_OF_FILE = 0x0F,
    ERROR_REPORTED = 0x80, /* added to the BIOS's errors */
    ERROR_BAD_COMMAND = 0x90,
    ERROR_ALREADY_EXISTS = 0x91,
    ERROR_NOT_FOUND = 0x92,
    ERROR_DIRECTORY_FULL = 0x93,
    ERROR_DISC_FULL = 0x94,
    ERROR_READ_ONLY = 0x96,
};

/* Keeps all registers. */
Step amsdos_print(Guest *guest, Message message, int resume);
/* Asks "Retry, Ignore or Cancel?", and gives 'R', 'I' or 'C' in A. */
Step amsdos_ask(Guest *guest, int resume);

/* Begins a file operation: marks the top of the stack as the return address that amsdos_abort takes. */
void amsdos_begin(Guest *guest);
/* These end the operation from any depth, with zero set and carry clear. The second prints its message first. */
Step amsdos_abort(Guest *guest, int error);
Step amsdos_fail(Guest *guest, Message message, int error);

/* These return to the caller, with zero clear. */
Step amsdos_succeed(Guest *guest, int t_states);
Step amsdos_refuse(Guest *guest, int error);

static inline Step amsdos_bad_command(Guest *guest)
{
    return amsdos_fail(guest, MESSAGE_BAD_COMMAND, ERROR_BAD_COMMAND);
}

#endif
