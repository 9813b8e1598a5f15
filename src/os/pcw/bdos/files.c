/* The BDOS's functions on an FCB. The work is the file system's. */
#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bdos/parse.h"

#include <string.h>

enum { PARSE_ERROR = 0xFFFF, PARSED_TEXT_LIMIT = 256 };

/* Only what has changed is stored back, since an FCB for sequential use may stop three bytes short. */
static void store_changes(Guest *guest, const uint8_t *before, const uint8_t *after)
{
    for (int i = 0; i < FCB_SIZE; i++)
        if (after[i] != before[i])
            poke(guest, guest->de + i, after[i]);
}

static void notice_old_submit_file(Guest *guest, const FileRequest *request, int name_at)
{
    if (cpm_name_compare(request->fcb + name_at, OLD_SUBMIT_FILE) == 0)
        pcw_bdos(guest)->old_submit_drive = low_byte(request->drive + 1);
}

static Step on_fcb(Guest *guest, FileOperation operation)
{
    uint8_t before[FCB_SIZE];
    FileRequest request = pcw_bdos_request(guest);
    peek_block(guest, guest->de, before, FCB_SIZE);
    memcpy(request.fcb, before, FCB_SIZE);
    const int result = pcw_file_call(guest, operation, &request);
    if (!pcw_files_are_held_up(guest))
        store_changes(guest, before, request.fcb);
    if (result == FILE_DONE && (operation == pcw_file_make || operation == pcw_file_rename))
        notice_old_submit_file(guest, &request, operation == pcw_file_make ? CPM_ENTRY_NAME : FCB_SECOND_NAME);
    return pcw_bdos_conclude(guest, &request, result, true);
}

#define FCB_FUNCTION(name, operation)                                                                                  \
    static Step name(Guest *guest)                                                                                     \
    {                                                                                                                  \
        return on_fcb(guest, operation);                                                                               \
    }

FCB_FUNCTION(open_file, pcw_file_open)
FCB_FUNCTION(close_file, pcw_file_close)
FCB_FUNCTION(search_for_first, pcw_file_search_first)
FCB_FUNCTION(delete_file, pcw_file_delete)
FCB_FUNCTION(read_sequential, pcw_file_read)
FCB_FUNCTION(write_sequential, pcw_file_write)
FCB_FUNCTION(make_file, pcw_file_make)
FCB_FUNCTION(rename_file, pcw_file_rename)
FCB_FUNCTION(set_file_attributes, pcw_file_set_attributes)
FCB_FUNCTION(read_random, pcw_file_read_random)
FCB_FUNCTION(write_random, pcw_file_write_random)
FCB_FUNCTION(compute_file_size, pcw_file_size)
FCB_FUNCTION(truncate_file, pcw_file_truncate)
FCB_FUNCTION(set_directory_label, pcw_file_set_label)
FCB_FUNCTION(read_file_stamps, pcw_file_read_stamps)
FCB_FUNCTION(write_file_xfcb, pcw_file_set_password)

static Step search_for_next(Guest *guest)
{
    FileRequest request = pcw_bdos_request(guest);
    request.fcb[FCB_DRIVE] = low_byte(pcw_file_search_drive(guest) + 1);
    const int result = pcw_file_call(guest, pcw_file_search_next, &request);
    return pcw_bdos_conclude(guest, &request, result, false);
}

static Step set_random_record(Guest *guest)
{
    uint8_t before[FCB_SIZE], fcb[FCB_SIZE];
    peek_block(guest, guest->de, before, FCB_SIZE);
    memcpy(fcb, before, FCB_SIZE);
    fcb_set_random_record(fcb, cpm_entry_extent(fcb) * CPM_EXTENT_RECORDS + fcb[FCB_RECORD]);
    store_changes(guest, before, fcb);
    return pcw_bdos_return(guest, 0, 0);
}

static Step set_default_password(Guest *guest)
{
    peek_block(guest, guest->de, pcw_file_system(guest)->default_password, PASSWORD_SIZE);
    return pcw_bdos_return(guest, 0, 0);
}

static Step nothing_to_lock(Guest *guest)
{
    return pcw_bdos_return(guest, 0, 0);
}

static Step parse_filename(Guest *guest)
{
    char text[PARSED_TEXT_LIMIT + 1] = {0};
    uint8_t fcb[FCB_RECORD] = {0};
    const int start = peek_word(guest, guest->de), destination = peek_word(guest, guest->de + 2);
    peek_block(guest, start, (uint8_t *)text, PARSED_TEXT_LIMIT);
    const ParsedName name = pcw_parse_name(text, fcb);
    if (name.password) {
        store_le16(fcb + FCB_STAMPS, start + (int)(name.password - text));
        fcb[FCB_STAMPS + 2] = low_byte(name.password_length);
    }
    poke_block(guest, destination, fcb, FCB_STAMPS + 3);
    const char *next = pcw_skip_blanks(name.end);
    const int stop = start + (int)((pcw_is_delimiter(*next) ? next : name.end) - text);
    return pcw_bdos_return(guest, !name.valid ? PARSE_ERROR : *next == '\0' || *next == '\r' ? 0 : stop, 2 * COST_BDOS);
}

#define FCB_INPUT "DE:fcb file"
#define RESULT "A:byte result, H:number error"
#define TRANSFER_RESULT "A:byte result, H:number records moved or error"

static const SystemCall calls[] = {
    {"OPEN FILE", BDOS_FUNCTION(15), open_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Readies an FCB for the extent that it names; FF if there is none. Other users find user 0's system files, to "
     "read. With FF as its current record, that gets the file's byte count."},
    {"CLOSE FILE", BDOS_FUNCTION(16), close_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Records what has been written in the directory; FF on failure. The FCB stays usable."},
    {"SEARCH FOR FIRST", BDOS_FUNCTION(17), search_for_first, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Finds the first entry that matches, with ? for any letter or extent, or for the drive to match every entry. Its "
     "directory record goes to the DMA address, and A is its place there, or FF."},
    {"SEARCH FOR NEXT", BDOS_FUNCTION(18), search_for_next, NULL, RESULT, BDOS_CORRUPTS,
     "Finds the next entry of the last search, with the same results."},
    {"DELETE FILE", BDOS_FUNCTION(19), delete_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Deletes all the files that match, or none if one is read-only or guarded; FF if none match. With F5 set it "
     "deletes only their passwords."},
    {"READ SEQUENTIAL", BDOS_FUNCTION(20), read_sequential, FCB_INPUT, TRANSFER_RESULT, BDOS_CORRUPTS,
     "Reads the next records, as many as function 44 set, to the DMA address. Gives 0, or 1 at the end."},
    {"WRITE SEQUENTIAL", BDOS_FUNCTION(21), write_sequential, FCB_INPUT, TRANSFER_RESULT, BDOS_CORRUPTS,
     "Writes the next records from the DMA address. Gives 0, 1 for a full directory, 2 for a full disc, or 10 if the "
     "disc was changed."},
    {"MAKE FILE", BDOS_FUNCTION(22), make_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Creates an empty file and opens it; FF if the directory is full, error 8 if it exists. With F6 set, its password "
     "and what that guards are at the DMA address."},
    {"RENAME FILE", BDOS_FUNCTION(23), rename_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Gives a file the name in the FCB's second half; FF if there is no such file, error 8 if the name is taken."},
    {"SET FILE ATTRIBUTES", BDOS_FUNCTION(30), set_file_attributes, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Copies bit 7 of the name's letters to the file: F1 to F4, read-only, system and archived. With F6 set, the "
     "current record becomes its byte count."},
    {"READ RANDOM", BDOS_FUNCTION(33), read_random, FCB_INPUT, TRANSFER_RESULT, BDOS_CORRUPTS,
     "Reads from the FCB's random record, and leaves the file there. Gives 0, 1 for a record or 4 for an extent that "
     "was never written, or 6 beyond record 3FFFF."},
    {"WRITE RANDOM", BDOS_FUNCTION(34), write_random, FCB_INPUT, TRANSFER_RESULT, BDOS_CORRUPTS,
     "Writes at the FCB's random record, and leaves the file there. Gives 0, 2 for a full disc, 5 for a full "
     "directory, or 6 beyond record 3FFFF."},
    {"COMPUTE FILE SIZE", BDOS_FUNCTION(35), compute_file_size, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Sets the random record to the one after the file's last; FF if there is no such file."},
    {"SET RANDOM RECORD", BDOS_FUNCTION(36), set_random_record, FCB_INPUT, NULL, BDOS_CORRUPTS,
     "Sets the random record to the one that sequential access has come to."},
    {"WRITE RANDOM WITH ZERO FILL", BDOS_FUNCTION(40), write_random, FCB_INPUT, TRANSFER_RESULT, BDOS_CORRUPTS,
     "The same as function 34: on the PCW the rest of a new block keeps its old contents."},
    {"LOCK RECORD", BDOS_FUNCTION(42), nothing_to_lock, FCB_INPUT, "A:byte result", BDOS_CORRUPTS,
     "For MP/M programs: does nothing, and gives 0."},
    {"UNLOCK RECORD", BDOS_FUNCTION(43), nothing_to_lock, FCB_INPUT, "A:byte result", BDOS_CORRUPTS,
     "For MP/M programs: does nothing, and gives 0."},
    {"TRUNCATE FILE", BDOS_FUNCTION(99), truncate_file, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Makes the FCB's random record the last of a closed file; FF if the file does not reach it."},
    {"SET DIRECTORY LABEL", BDOS_FUNCTION(100), set_directory_label, "DE:fcb label", RESULT, BDOS_CORRUPTS,
     "Names the disc. The extent byte switches on passwords (80) and stamps of access (40), update (20) and creation "
     "(10); with 01, a new password follows the old at the DMA address. FF if stamps have no room."},
    {"READ FILE STAMPS", BDOS_FUNCTION(102), read_file_stamps, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Puts what the file's password guards in the extent byte, its creation or access stamp at byte 24 and its update "
     "stamp at 28; FF if there is no such file."},
    {"WRITE FILE XFCB", BDOS_FUNCTION(103), write_file_xfcb, FCB_INPUT, RESULT, BDOS_CORRUPTS,
     "Sets what a password guards from the extent byte: reading (80), writing (40) or deleting (20); with 01, a new "
     "password follows the old at the DMA address. FF unless the label allows passwords."},
    {"SET DEFAULT PASSWORD", BDOS_FUNCTION(106), set_default_password, "DE:address password", NULL, BDOS_CORRUPTS,
     "Sets eight letters to be tried as well as those at the DMA address."},
    {"PARSE FILENAME", BDOS_FUNCTION(152), parse_filename, "DE:address text and FCB addresses", "HL:address stop",
     BDOS_CORRUPTS,
     "Fills an FCB from d:name.typ;password. Gives the delimiter's address, 0 at the end of the line, or FFFF for a "
     "bad name."},
};

const Manager pcw_files_manager = {BDOS_MANAGER("files"), MANAGER_CALLS(calls)};
