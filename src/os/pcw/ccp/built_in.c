/* The built-in commands, but for copying and submit files. */
#include "os/pcw/bdos/parse.h"
#include "os/pcw/ccp/command.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { PHASE_START, PHASE_FIRST, PHASE_NEXT, PHASE_ANSWERED };
enum { DIRECTORY_COLUMNS = 5, RECORDS_PER_KILOBYTE = 8 };

/* The command's one operand, which may be missing. */
static bool parse_sole_operand(Command *command, Operand *operand)
{
    const char *rest = ccp_parse_operand(command, ccp_arguments(command), operand);
    return rest && !*pcw_skip_blanks(rest);
}

static int search_on(Command *command, Operand *match)
{
    const bool first = command->job.phase != PHASE_NEXT;
    command->job.phase = PHASE_NEXT;
    return ccp_search(command, &command->job.source, first, match);
}

/* ---- DIR and DIRSYS ---- */

static void list_name(Command *command, const Operand *file)
{
    char name[CPM_NAME_SIZE];
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        name[i] = (char)max_int(file->fcb[CPM_ENTRY_NAME + i] & ~CPM_ATTRIBUTE, ' ');
    if (command->job.count == DIRECTORY_COLUMNS) {
        ccp_print(command, "\r\n");
        command->job.count = 0;
    }
    ccp_print(command, "%c: %.8s %.3s", command->job.count++ ? ' ' : '@' + file->fcb[FCB_DRIVE], name,
              name + CPM_STEM_SIZE);
    command->job.found = true;
}

static Progress list_directory(Command *command, bool system)
{
    Job *job = &command->job;
    Operand match;
    if (job->phase == PHASE_START) {
        if (!parse_sole_operand(command, &job->source))
            return ccp_fail(command, "write DIR and a name such as *.COM; options need DIR.COM");
        ccp_default_name(&job->source, CPM_ANY_NAME);
    }
    const int result = search_on(command, &match);
    if (is_file_error(result))
        return ccp_fail_on_file(command, &job->source, result);
    if (result == FILE_DONE) {
        if (fcb_flag(match.fcb, FCB_SYSTEM) == system)
            list_name(command, &match);
        else
            job->hidden = true;
        return STEP_MORE;
    }
    ccp_print(command, "%s", job->found ? "\r\n" : job->hidden ? "" : "No File\r\n");
    if (job->hidden)
        ccp_print(command, "%sSYSTEM FILE(S) EXIST\r\n", system ? "NON-" : "");
    return STEP_DONE;
}

Progress ccp_dir(Command *command)
{
    return list_directory(command, false);
}

Progress ccp_dirsys(Command *command)
{
    return list_directory(command, true);
}

/* ---- ERASE ---- */

Progress ccp_erase(Command *command)
{
    Job *job = &command->job;
    if (job->phase == PHASE_ANSWERED) {
        ccp_print(command, "\r\n");
        if (ascii_upper(job->answer) != 'Y')
            return STEP_DONE;
    } else if (!parse_sole_operand(command, &job->source) || !ccp_has_name(&job->source)) {
        return ccp_fail(command, "write ERASE and a name such as *.BAK; options need ERASE.COM");
    } else if (cpm_name_has_wildcard(job->source.fcb + CPM_ENTRY_NAME)) {
        job->phase = PHASE_ANSWERED;
        ccp_print(command, "ERASE %.40s (Y/N)? ", pcw_skip_blanks(ccp_arguments(command)));
        return STEP_ASK;
    }
    const int result = ccp_file_call(command, pcw_file_delete, &job->source);
    if (result == FILE_NOT_FOUND)
        ccp_print(command, "No File\r\n");
    return is_file_error(result) ? ccp_fail_on_file(command, &job->source, result) : STEP_DONE;
}

/* ---- RENAME ---- */

/* The drive may be given with either name. */
static bool parse_renaming(Command *command)
{
    Job *job = &command->job;
    const char *middle = ccp_parse_operand(command, ccp_arguments(command), &job->destination);
    if (!middle)
        return false;
    middle = pcw_skip_blanks(middle);
    const char *rest = ccp_parse_operand(command, middle + (*middle == '='), &job->source);
    const char *colon = strchr(ccp_arguments(command), ':');
    if (colon && colon < middle && !strchr(middle, ':')) {
        job->source.fcb[FCB_DRIVE] = job->destination.fcb[FCB_DRIVE];
        job->source.user = job->destination.user;
    }
    const bool same_area =
        job->source.fcb[FCB_DRIVE] == job->destination.fcb[FCB_DRIVE] && job->source.user == job->destination.user;
    return rest && !*pcw_skip_blanks(rest) && ccp_has_name(&job->source) && ccp_has_name(&job->destination) &&
           (same_area || colon >= middle);
}

Progress ccp_rename(Command *command)
{
    Job *job = &command->job;
    Operand match;
    if (job->phase == PHASE_START && !parse_renaming(command))
        return ccp_fail(command, "write RENAME NEW=OLD, with both on one drive");
    int result = search_on(command, &match);
    if (result != FILE_DONE)
        return job->found && result == FILE_NOT_FOUND ? STEP_DONE : ccp_fail_on_file(command, &job->source, result);
    const Operand renamed = ccp_fill_pattern(&job->destination, &match);
    memcpy(match.fcb + FCB_SECOND_NAME, renamed.fcb + CPM_ENTRY_NAME, CPM_NAME_SIZE);
    result = ccp_file_call(command, pcw_file_rename, &match);
    job->found = true;
    return result == FILE_DONE ? STEP_MORE
                               : ccp_fail_on_file(command, result == FILE_EXISTS ? &renamed : &match, result);
}

/* ---- TYPE ---- */

static bool page_is_full(Command *command)
{
    Job *job = &command->job;
    if (!job->paged || ++job->count < pcw_scb(command->guest)[SCB_PAGE_LENGTH])
        return false;
    job->count = 0;
    job->phase = PHASE_ANSWERED;
    ccp_print(command, "Press RETURN to Continue ");
    return true;
}

Progress ccp_type_more(Command *command)
{
    Job *job = &command->job;
    if (job->phase == PHASE_ANSWERED)
        ccp_print(command, "\r%26s\r", "");
    if (job->phase == PHASE_ANSWERED && job->answer == CONTROL('C'))
        return STEP_DONE;
    job->phase = PHASE_NEXT;
    fcb_set_random_record(job->source.fcb, (int)load_le24(job->record));
    const int result = ccp_file_call(command, pcw_file_read_random, &job->source);
    if (result != FILE_DONE)
        return is_file_error(result) ? ccp_fail_on_file(command, &job->source, result) : STEP_DONE;
    while (job->offset < CPM_RECORD_SIZE) {
        const char byte = (char)pcw_common(command->guest, CCP_DMA)[job->offset++];
        if (byte == CPM_END_OF_TEXT)
            return STEP_DONE;
        command->text[command->text_length++] = byte;
        if (byte == '\n' && page_is_full(command))
            return STEP_ASK;
    }
    job->offset = 0;
    store_le32(job->record, load_le24(job->record) + 1);
    return STEP_MORE;
}

Progress ccp_type(Command *command)
{
    Job *job = &command->job;
    if (job->phase != PHASE_START)
        return ccp_type_more(command);
    const char *rest = ccp_parse_operand(command, ccp_arguments(command), &job->source);
    const char *option = rest ? pcw_skip_blanks(rest) : "";
    if (!rest || !ccp_has_name(&job->source) || (*option && strncmp(option, "[NO", 3) != 0))
        return ccp_fail(command, "write TYPE and a file's name, with [NO PAGE] not to pause");
    const int result = ccp_open(command, &job->source);
    job->phase = PHASE_NEXT;
    job->paged = command->typed && !*option && !pcw_scb(command->guest)[SCB_PAGE_MODE];
    return result == FILE_DONE ? STEP_MORE : ccp_fail_on_file(command, &job->source, result);
}

/* ---- USER and SHOW ---- */

Progress ccp_user(Command *command)
{
    char *end;
    const long user = strtol(ccp_arguments(command), &end, 10);
    if (end == ccp_arguments(command) || *pcw_skip_blanks(end) || user < 0 || user > CPM_LAST_USER)
        return ccp_fail(command, "write USER and a number from 0 to 15");
    pcw_scb(command->guest)[SCB_USER] = pcw_scb(command->guest)[SCB_CCP_USER] = (uint8_t)user;
    return STEP_DONE;
}

/* Leaves the free records in the FCB's random record. */
static int measure_free_space(FileCall *call)
{
    fcb_set_random_record(call->fcb, volume_free_records(&call->volume));
    return FILE_DONE;
}

static int show_drive(Command *command, Operand *area)
{
    const int result = ccp_file_call(command, measure_free_space, area);
    const int drive = area->fcb[FCB_DRIVE] - 1;
    if (result == FILE_DONE)
        ccp_print(command, "%c: %s, Space: %6dk\r\n", 'A' + drive,
                  load_le16(pcw_file_system(command->guest)->read_only) >> drive & 1 ? "RO" : "RW",
                  fcb_random_record(area->fcb) / RECORDS_PER_KILOBYTE);
    return result;
}

/* With no drive given: the current one, M:, and any other that is logged in and at hand. */
Progress ccp_show(Command *command)
{
    Guest *guest = command->guest;
    Operand area;
    if (!parse_sole_operand(command, &area) || ccp_has_name(&area))
        return ccp_fail(command, "write SHOW, or SHOW and a drive such as M:; options need SHOW.COM");
    const int named = area.fcb[FCB_DRIVE] - 1;
    int drives = 1 << named;
    if (!*pcw_skip_blanks(ccp_arguments(command)))
        drives |= load_le16(pcw_file_system(guest)->logged_in) | 1 << DRIVE_M;
    for (int drive = 0; drive < DRIVE_LETTERS; drive++) {
        if (!(drives >> drive & 1) || pcw_drives_share_a_unit(guest, drive, named))
            continue;
        area.fcb[FCB_DRIVE] = low_byte(drive + 1);
        const int result = show_drive(command, &area);
        if (result != FILE_DONE)
            return ccp_fail_on_file(command, &area, result);
    }
    return STEP_DONE;
}
