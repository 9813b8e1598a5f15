/* Host files as AMSDOS files. What the CPC writes is stored byte for byte, header included, without padding. What it
 * reads is the same, but that host text is converted and a bare .BIN or .SCR is given a header. */
#include "os/cpc/amsdos/folder_drive.h"

#include "os/common/folder.h"
#include "os/cpc/amsdos/host_text.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/visitors.h"
#include "os/cpc/amsdos/workspace.h"

#include <string.h>

/* Each 2K costs a pass over the whole file, which these keep quick. A disc holds less than either. */
enum { LARGEST_CONVERTED = 256 << 10, LARGEST_WRITTEN = 1 << 20 };
enum { SCREEN_ADDRESS = 0xC000, COST_SCAN = MICROSECONDS(2000) };

/* ---- The directory ---- */

static bool apply_change(const JbFolder *folder, const FolderFile *file, const uint8_t *entry)
{
    char host_name[FOLDER_NAME_SIZE];
    if (entry[CPM_ENTRY_USER] == CPM_ENTRY_FREE)
        return folder->remove(folder->user, file->host_name);
    return cpm_name_compare(entry + CPM_ENTRY_NAME, file->name) == 0 ||
           (folder_host_name(folder, entry + CPM_ENTRY_NAME, host_name) &&
            folder->rename(folder->user, file->host_name, host_name));
}

/* A file that the host will not let go is as good as read-only. */
Step amsdos_scan_folder(Guest *guest, Visitor visitor)
{
    FolderListing listing;
    bool stopped = false, refused = false;
    folder_list(guest->folder, &listing);
    for (int index = guest->hl; index < listing.count && !stopped && !refused; index++) {
        const FolderFile *file = &listing.files[index];
        Visit visit = {.kilobytes = (int)min_size((file->size + 1023) / 1024, UINT16_MAX)};
        memcpy(visit.entry + CPM_ENTRY_NAME, file->name, CPM_NAME_SIZE);
        stopped = amsdos_visit(guest, visitor, &visit);
        refused = !apply_change(guest->folder, file, visit.entry);
        if (refused)
            poke_block(guest, guest->iy + DIRECTORY_BUFFER + CPM_ENTRY_NAME, file->name, CPM_NAME_SIZE);
        if (refused || visit.entry[CPM_ENTRY_USER] != CPM_ENTRY_FREE)
            guest->hl++;
    }
    folder_listing_free(&listing);
    if (refused && visitor != VISIT_ERASE)
        return amsdos_fail(guest, MESSAGE_FOLDER_FAIL, ERROR_READ_ONLY);
    drop(guest, 1);
    set_flag(guest, FLAG_C, stopped || refused);
    return finish(guest, COST_SCAN);
}

/* ---- Reading ---- */

static bool has_type(const uint8_t name[CPM_NAME_SIZE], const char *type)
{
    return memcmp(name + CPM_STEM_SIZE, type, CPM_TYPE_SIZE) == 0;
}

/* A data file that the CPC wrote has its line ends, and must come back unchanged. */
static bool is_native_text(const FolderFile *file, const Bytes *content)
{
    bool has_line_end = false, is_ascii = true;
    for (size_t i = 0; i < content->size; i++) {
        has_line_end |= content->data[i] == '\r' && content->data[i + 1] == '\n';
        is_ascii &= content->data[i] < 0x80;
    }
    return has_line_end && is_ascii && !has_type(file->name, "BAS");
}

static void append_header(const FolderFile *file, size_t size, Bytes *view)
{
    AmsdosHeader header = {
        .type = AMSDOS_TYPE_BINARY, .load = has_type(file->name, "SCR") ? SCREEN_ADDRESS : 0, .length = (uint32_t)size};
    memcpy(header.name, file->name, CPM_NAME_SIZE);
    uint8_t *bytes = bytes_extend(view, AMSDOS_HEADER_SIZE);
    if (bytes)
        amsdos_header_build(&header, bytes);
}

static void make_view(const JbFolder *folder, const FolderFile *file, Bytes *view)
{
    Bytes content = {0};
    folder_read_file(folder, file, &content);
    const JbFile host_file = {file->host_name, content.data, content.size};
    const bool as_it_is = amsdos_header_parse(content.data, content.size, NULL) || is_native_text(file, &content);
    const bool binary = has_type(file->name, "BIN") || has_type(file->name, "SCR");
    if (!as_it_is && binary && content.size <= UINT16_MAX)
        append_header(file, content.size, view);
    if (as_it_is || binary || !amsdos_text_from_host(&host_file, view))
        bytes_append(view, content.data, content.size);
    bytes_free(&content);
}

void amsdos_read_host_file(const Guest *guest, const uint8_t name[CPM_NAME_SIZE], int first, int count, Bytes *records)
{
    const JbFolder *folder = guest->folder;
    const size_t offset = (size_t)first * CPM_RECORD_SIZE, size = (size_t)count * CPM_RECORD_SIZE;
    FolderFile file;
    uint8_t *data = folder_find(folder, name, &file) ? bytes_extend(records, size) : NULL;
    if (!data)
        return;
    memset(data, CPM_END_OF_TEXT, size);
    size_t got = 0;
    if (file.size > LARGEST_CONVERTED) {
        const long result = folder->read(folder->user, file.host_name, offset, data, size);
        got = result > 0 ? (size_t)result : 0;
    } else {
        Bytes view = {0};
        make_view(folder, &file, &view);
        got = offset < view.size ? min_size(size, view.size - offset) : 0;
        if (got > 0)
            memcpy(data, view.data + offset, got);
        bytes_free(&view);
    }
    bytes_truncate(records, records->size - size + (got + CPM_RECORD_SIZE - 1) / CPM_RECORD_SIZE * CPM_RECORD_SIZE);
}

/* ---- Writing ---- */

static void output_name(const Guest *guest, const void *type, uint8_t name[CPM_NAME_SIZE])
{
    peek_ram_block(guest, guest->iy + OUTPUT_FCB + FCB_NAME, name, CPM_STEM_SIZE);
    memcpy(name + CPM_STEM_SIZE, type, CPM_TYPE_SIZE);
}

/* These three take the output file's name with some type. */
static bool load(const Guest *guest, const void *type, Bytes *content)
{
    uint8_t name[CPM_NAME_SIZE];
    FolderFile file;
    output_name(guest, type, name);
    return !cpm_name_has_wildcard(name) && folder_find(guest->folder, name, &file) &&
           folder_read_file(guest->folder, &file, content);
}

static bool store(const Guest *guest, const void *type, const Bytes *content)
{
    uint8_t name[CPM_NAME_SIZE];
    char host_name[FOLDER_NAME_SIZE];
    output_name(guest, type, name);
    return !content->failed && folder_host_name(guest->folder, name, host_name) &&
           guest->folder->write(guest->folder->user, host_name, content->data, content->size);
}

void amsdos_abandon_host_file(const Guest *guest)
{
    uint8_t name[CPM_NAME_SIZE];
    FolderFile file;
    output_name(guest, "$$$", name);
    if (!cpm_name_has_wildcard(name) && folder_find(guest->folder, name, &file))
        guest->folder->remove(guest->folder->user, file.host_name);
}

bool amsdos_write_host_file(const Guest *guest, int first, const uint8_t *data, size_t size)
{
    const size_t offset = (size_t)first * CPM_RECORD_SIZE;
    Bytes content = {0};
    if (offset + size > LARGEST_WRITTEN)
        return false;
    if (first > 0)
        load(guest, "$$$", &content);
    bytes_truncate(&content, offset);
    const bool whole = content.size + CPM_RECORD_SIZE > offset;
    bytes_extend(&content, offset - content.size);
    bytes_append(&content, data, size);
    const bool written = whole && store(guest, "$$$", &content);
    bytes_free(&content);
    return written;
}

/* The old file is copied to its backup and then replaced, so that its name never goes missing. */
bool amsdos_keep_host_file(const Guest *guest, const uint8_t name[CPM_NAME_SIZE], const uint8_t *header)
{
    const uint8_t *type = name + CPM_STEM_SIZE;
    const bool temporary = has_type(name, "$$$");
    Bytes content = {0}, old = {0};
    bool kept = load(guest, "$$$", &content);
    if (header && content.size >= AMSDOS_HEADER_SIZE)
        memcpy(content.data, header, AMSDOS_HEADER_SIZE);
    if (kept && !temporary && !has_type(name, "BAK") && load(guest, type, &old))
        kept = store(guest, "BAK", &old);
    kept = kept && store(guest, type, &content);
    if (kept && !temporary)
        amsdos_abandon_host_file(guest);
    bytes_free(&content);
    bytes_free(&old);
    return kept;
}
