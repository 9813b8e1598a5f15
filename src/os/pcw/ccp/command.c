/* What the commands share: their text, their operands and their way to the file system. */
#include "os/pcw/ccp/command.h"

#include "os/pcw/bdos/parse.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { SEARCH_RESULTS = CPM_ENTRIES_PER_RECORD };

static void print_list(Command *command, const char *format, va_list arguments)
{
    const int room = STEP_TEXT_SIZE - command->text_length;
    const int length = vsnprintf(command->text + command->text_length, (size_t)room, format, arguments);
    command->text_length += clamp_int(length, 0, room - 1);
}

void ccp_print(Command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_list(command, format, arguments);
    va_end(arguments);
}

Progress ccp_fail(Command *command, const char *format, ...)
{
    va_list arguments;
    command->job.to_printer = false;
    ccp_print(command, "ERROR: ");
    va_start(arguments, format);
    print_list(command, format, arguments);
    va_end(arguments);
    ccp_print(command, "\r\n");
    return STEP_FAILED;
}

Progress ccp_fail_on_file(Command *command, const Operand *operand, int result)
{
    char name[CPM_NAME_TEXT_SIZE];
    if (result == FILE_NOT_FOUND) {
        command->job.to_printer = false;
        ccp_print(command, "No File\r\n");
        return STEP_FAILED;
    }
    const char *cause = is_file_error(result)                ? pcw_file_error_text(result)
                        : low_byte(result) == FILE_DISC_FULL ? "Disk Full"
                                                             : "Directory Full";
    cpm_name_text(operand->fcb + CPM_ENTRY_NAME, name);
    return ccp_fail(command, "%c:%s - %s", '@' + operand->fcb[FCB_DRIVE], name, cause);
}

/* ---- Operands ---- */

/* Reads "B:", "3:", "B3:" or "3B:", or nothing. */
static const char *parse_area(const char *text, int *drive, int *user)
{
    int letter = -1, number = -1;
    const char *at = text;
    for (; *at != ':'; at++) {
        if (*at >= '0' && *at <= '9' && number <= CPM_LAST_USER)
            number = max_int(number, 0) * 10 + *at - '0';
        else if (*at >= 'A' && *at < 'A' + DRIVE_LETTERS && letter < 0)
            letter = *at - 'A';
        else
            return text;
    }
    if (at == text || number > CPM_LAST_USER)
        return NULL;
    *drive = letter < 0 ? *drive : letter;
    *user = number < 0 ? *user : number;
    return at + 1;
}

const char *ccp_parse_operand(const Command *command, const char *text, Operand *operand)
{
    const uint8_t *scb = pcw_scb(command->guest);
    int drive = scb[SCB_DRIVE] % DRIVE_LETTERS, user = scb[SCB_USER] & CPM_LAST_USER;
    const char *start = parse_area(pcw_skip_blanks(text), &drive, &user);
    *operand = (Operand){.user = low_byte(user)};
    const ParsedName name = pcw_parse_name(start && *start != ' ' ? start : "", operand->fcb);
    const bool valid = start && name.valid && !operand->fcb[FCB_DRIVE];
    memcpy(operand->password, operand->fcb + FCB_PASSWORD, PASSWORD_SIZE);
    operand->fcb[FCB_DRIVE] = low_byte(drive + 1);
    return !valid ? NULL : *start == ' ' ? start : name.end;
}

bool ccp_has_name(const Operand *operand)
{
    return operand->fcb[CPM_ENTRY_NAME] != ' ';
}

void ccp_default_name(Operand *operand, const uint8_t name[CPM_NAME_SIZE])
{
    if (!ccp_has_name(operand))
        memcpy(operand->fcb + CPM_ENTRY_NAME, name, CPM_NAME_SIZE);
}

Operand ccp_fill_pattern(const Operand *pattern, const Operand *file)
{
    Operand filled = *pattern;
    for (int i = CPM_ENTRY_NAME; i < CPM_ENTRY_NAME + CPM_NAME_SIZE; i++)
        if (filled.fcb[i] == '?')
            filled.fcb[i] = file->fcb[i] & low_byte(~CPM_ATTRIBUTE);
    return filled;
}

/* ---- Files ---- */

int ccp_file_call(Command *command, FileOperation operation, Operand *operand)
{
    FileRequest request = {.user = operand->user & CPM_LAST_USER, .dma = CCP_DMA, .records = 1};
    if (operation != pcw_file_write)
        memcpy(pcw_common(command->guest, CCP_DMA), operand->password, PASSWORD_SIZE);
    memcpy(request.fcb, operand->fcb, FCB_SIZE);
    const int result = pcw_file_call(command->guest, operation, &request);
    memcpy(operand->fcb, request.fcb, FCB_SIZE);
    command->cost = min_int(command->cost, INT32_MAX / 2) + request.cost;
    return result;
}

int ccp_open(Command *command, Operand *operand)
{
    operand->fcb[CPM_ENTRY_EXTENT] = operand->fcb[FCB_RECORD] = 0;
    return ccp_file_call(command, pcw_file_open, operand);
}

int ccp_search(Command *command, const Operand *pattern, bool first, Operand *match)
{
    *match = *pattern;
    const int place = ccp_file_call(command, first ? pcw_file_search_first : pcw_file_search_next, match);
    if (place >= SEARCH_RESULTS)
        return place;
    const uint8_t *entry = pcw_common(command->guest, CCP_DMA + place * CPM_ENTRY_SIZE);
    memcpy(match->fcb + CPM_ENTRY_NAME, entry + CPM_ENTRY_NAME, CPM_NAME_SIZE);
    return FILE_DONE;
}

int ccp_read_file(Command *command, const Operand *operand, Bytes *content)
{
    Operand file = *operand;
    int result = ccp_open(command, &file);
    if (result != FILE_DONE)
        return result;
    while ((result = ccp_file_call(command, pcw_file_read, &file)) == FILE_DONE)
        bytes_append(content, pcw_common(command->guest, CCP_DMA), CPM_RECORD_SIZE);
    return content->failed ? FILE_DISC_FAULT : result == FILE_END ? FILE_DONE : result;
}
