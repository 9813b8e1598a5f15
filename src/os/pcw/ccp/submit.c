#include "os/pcw/ccp/submit.h"

#include "base/text.h"
#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bdos/parse.h"
#include "os/pcw/ccp/command.h"

#include <string.h>

enum { INPUT_MARK = '<' };

/* The text lies at the end of its room, so that a nested file can go in front. Each line ends with LF. */
typedef struct Submit {
    uint8_t length[2];
    uint8_t giving_input;
    uint8_t text[SUBMIT_ROOM];
} Submit;

static Submit *submit_of(const Guest *guest)
{
    return pcw_physical(guest, SUBMIT_WORKSPACE);
}

static int length_of(const Submit *submit)
{
    return min_int(load_le16(submit->length), SUBMIT_ROOM);
}

static int peek_byte(const Submit *submit)
{
    return length_of(submit) ? submit->text[SUBMIT_ROOM - length_of(submit)] : -1;
}

static int take_byte(Submit *submit)
{
    const int byte = peek_byte(submit);
    store_le16(submit->length, max_int(length_of(submit) - 1, 0));
    return byte;
}

void pcw_submit_cancel(Guest *guest)
{
    store_le16(submit_of(guest)->length, 0);
    pcw_bdos(guest)->old_submit_drive = 0;
}

int pcw_submit_take_input(Guest *guest)
{
    Submit *submit = submit_of(guest);
    if (!submit->giving_input && peek_byte(submit) != INPUT_MARK)
        return -1;
    if (!submit->giving_input)
        take_byte(submit);
    const int byte = take_byte(submit);
    submit->giving_input = byte >= 0 && byte != '\n';
    return byte == '\n' ? '\r' : byte;
}

/* $$$.SUB has a command in each record, the last first, and shrinks as they are taken. */
static int take_old_style_line(Guest *guest, uint8_t line[CCP_LINE_LIMIT])
{
    Command command = {.guest = guest};
    Operand file = {.user = pcw_scb(guest)[SCB_USER], .fcb = {pcw_bdos(guest)->old_submit_drive}};
    const uint8_t *record = pcw_common(guest, CCP_DMA);
    int length = -1;
    memcpy(file.fcb + CPM_ENTRY_NAME, OLD_SUBMIT_FILE, CPM_NAME_SIZE);
    ccp_open(&command, &file);
    ccp_file_call(&command, pcw_file_size, &file);
    const int last = fcb_random_record(file.fcb) - 1;
    fcb_set_random_record(file.fcb, last);
    if (last >= 0 && ccp_file_call(&command, pcw_file_read_random, &file) == FILE_DONE) {
        length = min_int(record[0], CPM_RECORD_SIZE - 1);
        memcpy(line, record + 1, (size_t)length);
    }
    fcb_set_random_record(file.fcb, last - 1);
    if (last < 1 || length < 0 || ccp_file_call(&command, pcw_file_truncate, &file) != FILE_DONE) {
        ccp_file_call(&command, pcw_file_delete, &file);
        if (!pcw_files_are_held_up(guest))
            pcw_bdos(guest)->old_submit_drive = 0;
    }
    return length;
}

int pcw_submit_take_line(Guest *guest, uint8_t line[CCP_LINE_LIMIT])
{
    Submit *submit = submit_of(guest);
    while (pcw_submit_take_input(guest) >= 0)
        continue;
    int length = pcw_bdos(guest)->old_submit_drive ? take_old_style_line(guest, line) : -1;
    if (length >= 0 || pcw_files_are_held_up(guest) || peek_byte(submit) < 0)
        return length;
    length = 0;
    for (int byte; (byte = take_byte(submit)) >= 0 && byte != '\n';)
        if (length < CCP_LINE_LIMIT)
            line[length++] = low_byte(byte);
    return length;
}

/* ---- Reading a file ---- */

static void append_argument(Bytes *text, const char *arguments, int number)
{
    for (arguments = pcw_skip_blanks(arguments); number > 1; number--)
        arguments = pcw_skip_blanks(arguments + strcspn(arguments, " \t"));
    bytes_append(text, arguments, strcspn(arguments, " \t"));
}

/* $1 to $9 are the arguments, ^C is a control character, and $$ and ^^ are those signs themselves. */
void pcw_submit_expand(const char *source, const char *arguments, Bytes *text)
{
    for (; *source && *source != CPM_END_OF_TEXT && text->size <= SUBMIT_ROOM; source++) {
        const int next = ascii_upper((uint8_t)source[1]);
        if (*source == '$' && next >= '1' && next <= '9')
            append_argument(text, arguments, *++source - '0');
        else if ((*source == '$' || *source == '^') && next == *source)
            bytes_append_byte(text, *++source);
        else if (*source == '^' && next > '@' && next <= '_')
            bytes_append_byte(text, CONTROL(ascii_upper(*++source)));
        else if (*source != '\r')
            bytes_append_byte(text, *source);
    }
    if (text->size && text->data[text->size - 1] != '\n')
        bytes_append_byte(text, '\n');
}

bool pcw_submit_queue(Guest *guest, const uint8_t *text, size_t size)
{
    Submit *submit = submit_of(guest);
    const size_t length = (size_t)length_of(submit) + size;
    if (length > SUBMIT_ROOM)
        return false;
    if (size)
        memcpy(submit->text + SUBMIT_ROOM - length, text, size);
    store_le16(submit->length, (int)length);
    return true;
}

Progress ccp_submit_file(Command *command, const Operand *file, const char *arguments)
{
    Bytes source = {0}, text = {0};
    Progress progress = STEP_DONE;
    const int result = ccp_read_file(command, file, &source);
    pcw_submit_expand(source.data ? (const char *)source.data : "", arguments, &text);
    if (result != FILE_DONE) {
        progress = ccp_fail_on_file(command, file, result);
    } else if (!pcw_submit_queue(command->guest, text.data, text.size)) {
        pcw_submit_cancel(command->guest);
        progress = ccp_fail(command, "submit files may hold %d bytes in all", SUBMIT_ROOM);
    }
    bytes_free(&source);
    bytes_free(&text);
    return progress;
}

Progress ccp_submit(Command *command)
{
    Operand file;
    uint8_t *type = file.fcb + CPM_ENTRY_NAME + CPM_STEM_SIZE;
    const char *arguments = ccp_parse_operand(command, ccp_arguments(command), &file);
    if (!arguments || !ccp_has_name(&file))
        return ccp_fail(command, "write SUBMIT and the name of a .SUB file");
    if (*type == ' ')
        memcpy(type, (const uint8_t[]){'S', 'U', 'B'}, CPM_TYPE_SIZE);
    return ccp_submit_file(command, &file, arguments);
}
