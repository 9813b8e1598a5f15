/* Printing through the firmware, the question after a disc fault, and unwinding after an error. */
#include "os/cpc/amsdos/messages.h"

#include "base/text.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/kernel/kernel.h"

#include <stdio.h>

enum { LONGEST_MESSAGE = 80, BELL = 7, COST_CHARACTER = MICROSECONDS(45), COST_REFUSAL = MICROSECONDS(40) };

/* '\n' is CR and LF. %e is the drive in E, %d the active drive, %u the user at DE, %n the name after that, %s the
 * attribute and size after that, and %k DE itself. */
static const char *const messages[MESSAGE_COUNT] = {
    [MESSAGE_NEW_LINE] = "\n",
    [MESSAGE_DISC_MISSING] = "\nDrive %e: disc missing\n",
    [MESSAGE_WRITE_PROTECTED] = "\nDrive %e: disc is write protected\n",
    [MESSAGE_READ_FAIL] = "\nDrive %e: read fail\n",
    [MESSAGE_WRITE_FAIL] = "\nDrive %e: write fail\n",
    [MESSAGE_ASK] = "\nRetry, Ignore or Cancel? ",
    [MESSAGE_NO_BOOT_SECTOR] = "\nFailed to load boot sector\n",
    [MESSAGE_BAD_COMMAND] = "\nBad command\n",
    [MESSAGE_ALREADY_EXISTS] = "\n%n already exists\n",
    [MESSAGE_NOT_FOUND] = "\n%n not found\n",
    [MESSAGE_DIRECTORY_FULL] = "\nDrive %d: directory full\n",
    [MESSAGE_DISC_FULL] = "\nDrive %d: disc full\n",
    [MESSAGE_DISC_CHANGED] = "\nDrive %d: disc changed, closing %n\n",
    [MESSAGE_READ_ONLY] = "\n%n is read only\n",
    [MESSAGE_FOLDER_FAIL] = "\nDrive %d: write fail\n",
    [MESSAGE_TITLE] = "\nDrive %d: user%u\n\n",
    [MESSAGE_NAME] = "%n",
    [MESSAGE_NAME_AND_SIZE] = "%n%s",
    [MESSAGE_GAP] = "   ",
    [MESSAGE_GAP_AND_NAME] = "   %n",
    [MESSAGE_FREE] = "\n%kK free\n\n",
};

/* Control codes in a name are sent as they are: discs draw pictures with them. */
static int write_name(const Guest *guest, char *text)
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        text[i + (i >= CPM_STEM_SIZE)] = (char)(peek_ram(guest, guest->de + CPM_ENTRY_NAME + i) & ~CPM_ATTRIBUTE);
    text[CPM_STEM_SIZE] = '.';
    return CPM_NAME_SIZE + 1;
}

static int write_field(const Guest *guest, char field, char *text)
{
    enum { ROOM = 8 };
    const int name = guest->de + CPM_ENTRY_NAME;
    switch (field) {
    case 'e': return snprintf(text, ROOM, "%c", 'A' + guest->e % DRIVE_COUNT);
    case 'd': return snprintf(text, ROOM, "%c", 'A' + active_drive(guest) % DRIVE_COUNT);
    case 'u': return snprintf(text, ROOM, "%3d", peek_ram(guest, guest->de));
    case 'k': return snprintf(text, ROOM, "%3d", guest->de);
    case 's':
        return snprintf(text, ROOM, "%c%3dK", peek_ram(guest, name + CPM_READ_ONLY_BYTE) & CPM_ATTRIBUTE ? '*' : ' ',
                        peek_ram_word(guest, name + CPM_NAME_SIZE));
    default: return write_name(guest, text);
    }
}

static int compose(const Guest *guest, const char *format, char text[LONGEST_MESSAGE])
{
    int length = 0;
    for (; *format; format++) {
        if (*format == '\n')
            text[length++] = '\r';
        if (*format == '%')
            length += write_field(guest, *++format, text + length);
        else
            text[length++] = *format;
    }
    return length;
}

Step amsdos_print(Guest *guest, Message message, int resume)
{
    push(guest, resume);
    push(guest, guest->af);
    push(guest, make_word((int)message, 0));
    return jump(guest, PRINT_NEXT);
}

/* The stack holds the message and a place in it; the text is made afresh for each character. */
static Step print_next(Guest *guest)
{
    char text[LONGEST_MESSAGE];
    const int progress = pop(guest);
    if (low_byte(progress) >= compose(guest, messages[high_byte(progress) % MESSAGE_COUNT], text)) {
        guest->af = pop(guest);
        return finish(guest, 0);
    }
    push(guest, progress + 1);
    guest->a = (uint8_t)text[low_byte(progress)];
    charge(guest, COST_CHARACTER);
    return cpc_call_firmware(guest, TXT_OUTPUT, PRINT_NEXT);
}

/* ---- Retry, Ignore or Cancel ---- */

Step amsdos_ask(Guest *guest, int resume)
{
    push(guest, resume);
    return amsdos_print(guest, MESSAGE_ASK, ASK_FLUSH);
}

static Step ask_flush(Guest *guest)
{
    return cpc_call_firmware(guest, KM_READ_CHAR, ASK_FLUSHED);
}

static Step ask_flushed(Guest *guest)
{
    return flag(guest, FLAG_C) ? ask_flush(guest) : cpc_call_firmware(guest, TXT_CUR_ON, ASK_WAIT);
}

static Step ask_wait(Guest *guest)
{
    return cpc_call_firmware(guest, KM_WAIT_CHAR, ASK_KEY);
}

static Step ask_key(Guest *guest)
{
    const int key = ascii_upper(guest->a);
    const bool valid = key == 'R' || key == 'I' || key == 'C';
    guest->a = low_byte(valid ? key : BELL);
    return cpc_call_firmware(guest, TXT_OUTPUT, valid ? ASK_ECHOED : ASK_WAIT);
}

static Step ask_echoed(Guest *guest)
{
    return cpc_call_firmware(guest, TXT_CUR_OFF, ASK_END_LINE);
}

static Step ask_end_line(Guest *guest)
{
    return amsdos_print(guest, MESSAGE_NEW_LINE, RETURN);
}

/* ---- Ways out ---- */

static Step just_return(Guest *guest)
{
    return finish(guest, 0);
}

void amsdos_begin(Guest *guest)
{
    poke_word(guest, guest->iy + SAVED_SP, guest->sp);
}

Step amsdos_abort(Guest *guest, int error)
{
    guest->sp = peek_word(guest, guest->iy + SAVED_SP);
    guest->a = low_byte(error);
    set_carry_zero(guest, false, true);
    return finish(guest, 0);
}

static Step abort_with_a(Guest *guest)
{
    return amsdos_abort(guest, guest->a);
}

Step amsdos_fail(Guest *guest, Message message, int error)
{
    guest->a = low_byte(error);
    return amsdos_print(guest, message, ABORT);
}

Step amsdos_succeed(Guest *guest, int t_states)
{
    guest->a = FLAG_TRUE;
    set_carry_zero(guest, true, false);
    return finish(guest, t_states);
}

static Step succeed(Guest *guest)
{
    return amsdos_succeed(guest, 0);
}

Step amsdos_refuse(Guest *guest, int error)
{
    guest->a = low_byte(error);
    set_carry_zero(guest, false, false);
    return finish(guest, COST_REFUSAL);
}

static const ResumePoint points[] = {
    RESUME_POINT(PRINT_NEXT, print_next),     RESUME_POINT(ASK_FLUSH, ask_flush),
    RESUME_POINT(ASK_FLUSHED, ask_flushed),   RESUME_POINT(ASK_WAIT, ask_wait),
    RESUME_POINT(ASK_KEY, ask_key),           RESUME_POINT(ASK_ECHOED, ask_echoed),
    RESUME_POINT(ASK_END_LINE, ask_end_line), RESUME_POINT(RETURN, just_return),
    RESUME_POINT(ABORT, abort_with_a),        RESUME_POINT(SUCCEED, succeed),
};

const Manager amsdos_messages_manager = {.name = "disc", MANAGER_POINTS(points)};
