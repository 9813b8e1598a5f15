/* COPY and PIP. A file is written under a temporary name, and takes the place of an old one only once it is whole. */
#include "os/pcw/bdos/parse.h"
#include "os/pcw/ccp/command.h"

#include <stdlib.h>
#include <string.h>

enum { PHASE_START, PHASE_FIRST, PHASE_NEXT, PHASE_COPYING };
enum { LARGEST_FILE = 32 << 20 };

/* ---- Writing ---- */

static int write_records(Command *command, Operand *file, const Bytes *content)
{
    uint8_t *record = pcw_common(command->guest, CCP_DMA);
    int result = FILE_DONE;
    for (size_t at = 0; result == FILE_DONE && at < content->size; at += CPM_RECORD_SIZE) {
        memset(record, CPM_END_OF_TEXT, CPM_RECORD_SIZE);
        memcpy(record, content->data + at, min_size(content->size - at, CPM_RECORD_SIZE));
        result = ccp_file_call(command, pcw_file_write, file);
    }
    return result;
}

static int delete_if_there(Command *command, Operand file)
{
    const int result = ccp_file_call(command, pcw_file_delete, &file);
    return result == FILE_NOT_FOUND ? FILE_DONE : result;
}

static Operand temporary_for(const Operand *destination)
{
    Operand temporary = *destination;
    memcpy(temporary.fcb + CPM_ENTRY_NAME, "$COPYING$$$", CPM_NAME_SIZE);
    return temporary;
}

static int begin_writing(Command *command, const Operand *destination, Operand *file)
{
    *file = temporary_for(destination);
    int result = delete_if_there(command, *file);
    if (result == FILE_DONE)
        result = ccp_file_call(command, pcw_file_make, file);
    return result == FILE_NOT_FOUND ? FILE_DIRECTORY_FULL : result;
}

static int finish_writing(Command *command, const Operand *destination, Operand *file)
{
    int result = ccp_file_call(command, pcw_file_close, file);
    if (result == FILE_DONE)
        result = delete_if_there(command, *destination);
    memcpy(file->fcb + FCB_SECOND_NAME, destination->fcb + CPM_ENTRY_NAME, CPM_NAME_SIZE);
    return result == FILE_DONE ? ccp_file_call(command, pcw_file_rename, file) : result;
}

static Progress give_up_writing(Command *command, const Operand *destination, const Operand *culprit, int result)
{
    delete_if_there(command, temporary_for(destination));
    return ccp_fail_on_file(command, culprit, result);
}

static Progress write_file(Command *command, const Operand *destination, const Bytes *content)
{
    Operand file;
    int result = begin_writing(command, destination, &file);
    if (result == FILE_DONE)
        result = write_records(command, &file, content);
    if (result == FILE_DONE)
        result = finish_writing(command, destination, &file);
    return result == FILE_DONE ? STEP_MORE : give_up_writing(command, destination, destination, result);
}

/* ---- Operands ---- */

/* Of PIP's options, G chooses a user, and V, O and R ask for what is done anyway. */
static const char *parse_options(const char *text, Operand *operand)
{
    if (!text || *text != '[')
        return text;
    for (text++; *text && *text != ']';) {
        char *end;
        const long user = strtol(text + 1, &end, 10);
        if (*text == 'G' && end > text + 1 && user >= 0 && user <= CPM_LAST_USER) {
            operand->user = (uint8_t)user;
            text = end;
        } else if (!strchr("VOR ", *text++)) {
            return NULL;
        }
    }
    return text + (*text == ']');
}

static const char *parse_file(const Command *command, const char *text, Operand *operand)
{
    text = parse_options(ccp_parse_operand(command, text, operand), operand);
    return text ? pcw_skip_blanks(text) : NULL;
}

static const char *parse_destination(Command *command, const char *text)
{
    Job *job = &command->job;
    text = pcw_skip_blanks(text);
    job->to_printer = strncmp(text, "LST:", 4) == 0 || strncmp(text, "PRN:", 4) == 0;
    job->to_device = job->to_printer || strncmp(text, "CON:", 4) == 0;
    if (job->to_device)
        return pcw_skip_blanks(text + 4);
    text = parse_file(command, text, &job->destination);
    ccp_default_name(&job->destination, CPM_ANY_NAME);
    return text;
}

/* ---- Copying ---- */

static bool is_same_file(const Operand *a, const Operand *b)
{
    return a->user == b->user && a->fcb[FCB_DRIVE] == b->fcb[FCB_DRIVE] &&
           cpm_name_compare(a->fcb + CPM_ENTRY_NAME, b->fcb + CPM_ENTRY_NAME) == 0;
}

static bool needs_one_drive_twice(Command *command, const Operand *source)
{
    return pcw_drives_share_a_unit(command->guest, source->fcb[FCB_DRIVE] - 1,
                                   command->job.destination.fcb[FCB_DRIVE] - 1);
}

static Progress refuse_one_drive(Command *command)
{
    return ccp_fail(command, "A: and B: are the same drive; copy by way of M:");
}

static Progress read_source(Command *command, const Operand *source, Bytes *content)
{
    if (needs_one_drive_twice(command, source))
        return refuse_one_drive(command);
    const int result = content->size < LARGEST_FILE ? ccp_read_file(command, source, content) : FILE_DISC_FULL;
    return result == FILE_DONE ? STEP_MORE : ccp_fail_on_file(command, source, result);
}

static Progress copy_record(Command *command)
{
    Job *job = &command->job;
    const Operand destination = ccp_fill_pattern(&job->destination, &job->reading);
    int result = ccp_file_call(command, pcw_file_read, &job->reading);
    if (result == FILE_DONE) {
        result = ccp_file_call(command, pcw_file_write, &job->writing);
    } else if (result == FILE_END) {
        result = finish_writing(command, &destination, &job->writing);
        job->phase = PHASE_NEXT;
    } else {
        return give_up_writing(command, &destination, &job->reading, result);
    }
    return result == FILE_DONE ? STEP_MORE : give_up_writing(command, &destination, &destination, result);
}

static Progress begin_file(Command *command, const Operand *source, const Operand *destination)
{
    Job *job = &command->job;
    if (needs_one_drive_twice(command, source))
        return refuse_one_drive(command);
    job->reading = *source;
    job->phase = PHASE_COPYING;
    int result = ccp_open(command, &job->reading);
    if (result != FILE_DONE)
        return ccp_fail_on_file(command, source, result);
    result = begin_writing(command, destination, &job->writing);
    return result == FILE_DONE ? STEP_MORE : ccp_fail_on_file(command, destination, result);
}

static Progress copy_next_match(Command *command)
{
    Job *job = &command->job;
    Operand match;
    const int result = ccp_search(command, &job->source, job->phase == PHASE_FIRST, &match);
    job->phase = PHASE_NEXT;
    if (result != FILE_DONE)
        return job->found && result == FILE_NOT_FOUND ? STEP_DONE : ccp_fail_on_file(command, &job->source, result);
    const bool several = cpm_name_has_wildcard(job->source.fcb + CPM_ENTRY_NAME);
    const Operand destination = ccp_fill_pattern(&job->destination, &match);
    if (is_same_file(&match, &destination))
        return several && job->found ? STEP_MORE : ccp_fail(command, "a file cannot be copied onto itself");

    char name[CPM_NAME_TEXT_SIZE];
    cpm_name_text(match.fcb + CPM_ENTRY_NAME, name);
    if (several)
        ccp_print(command, "%s\r\n", name);
    job->found = true;
    return begin_file(command, &match, &destination);
}

/* Each file is text, and stops at its ^Z. */
static Progress join_files(Command *command, const char *sources)
{
    Bytes content = {0};
    Progress progress = STEP_MORE;
    while (progress == STEP_MORE && *sources) {
        Operand source;
        const size_t start = content.size;
        sources = parse_file(command, sources, &source);
        if (!sources || (*sources && *sources++ != ',')) {
            progress = ccp_fail(command, "write PIP NEW=FIRST,SECOND");
            break;
        }
        progress = read_source(command, &source, &content);
        const uint8_t *end = content.data ? memchr(content.data + start, CPM_END_OF_TEXT, content.size - start) : NULL;
        bytes_truncate(&content, end ? (size_t)(end - content.data) : content.size);
    }
    if (progress == STEP_MORE)
        progress = write_file(command, &command->job.destination, &content);
    bytes_free(&content);
    return progress == STEP_MORE ? STEP_DONE : progress;
}

static Progress begin_copying(Command *command)
{
    Job *job = &command->job;
    job->phase = PHASE_FIRST;
    if (job->to_device) {
        const int result = ccp_open(command, &job->source);
        return result == FILE_DONE ? STEP_MORE : ccp_fail_on_file(command, &job->source, result);
    }
    if (cpm_name_has_wildcard(job->source.fcb + CPM_ENTRY_NAME) &&
        !cpm_name_has_wildcard(job->destination.fcb + CPM_ENTRY_NAME))
        return ccp_fail(command, "several files need a drive or a pattern to be copied to");
    return STEP_MORE;
}

static Progress go_on_copying(Command *command)
{
    if (command->job.to_device)
        return ccp_type_more(command);
    return command->job.phase == PHASE_COPYING ? copy_record(command) : copy_next_match(command);
}

Progress ccp_copy(Command *command)
{
    Job *job = &command->job;
    if (job->phase != PHASE_START)
        return go_on_copying(command);
    const char *rest = parse_file(command, ccp_arguments(command), &job->source);
    rest = rest ? parse_destination(command, rest) : NULL;
    if (!rest || *rest || !ccp_has_name(&job->source))
        return ccp_fail(command, "write COPY FROM TO, such as COPY *.TXT M:");
    return begin_copying(command);
}

Progress ccp_pip(Command *command)
{
    Job *job = &command->job;
    if (job->phase != PHASE_START)
        return go_on_copying(command);
    const char *sources = parse_destination(command, ccp_arguments(command));
    const char *rest = sources && *sources == '=' ? parse_file(command, ++sources, &job->source) : NULL;
    if (rest && *rest == ',' && !job->to_device)
        return join_files(command, sources);
    if (rest)
        ccp_default_name(&job->source, job->destination.fcb + CPM_ENTRY_NAME);
    if (!rest || *rest)
        return ccp_fail(command, "write PIP TO=FROM, such as PIP M:=*.TXT; options other than G need PIP.COM");
    return begin_copying(command);
}
