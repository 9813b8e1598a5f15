#include "os/pcw/loader.h"

#include "os/pcw/bdos/bdos.h"
#include "os/pcw/system.h"

enum { PAGE = 0x100, MOST_PAGES = 0x100 };

/* The page that GENCOM puts in front of a program, and each RSX's record in it. */
enum { HEADER_LENGTH = 1, HEADER_CODE = 3, HEADER_KEEP_LOADER = 13, HEADER_COUNT = 15, HEADER_RECORDS = 16 };
enum { RECORD_OFFSET = 0, RECORD_LENGTH = 2, RECORD_ONLY_UNBANKED = 4, RECORD_SIZE = 16, MOST_RECORDS = 15 };

/* How an RSX begins. The chain of them ends with the loader's. */
enum { RSX_ENTRY = 6, RSX_NEXT_JUMP = 9, RSX_NEXT = 10, RSX_PREVIOUS = 12, RSX_REMOVE = 14, RSX_NAME = 16 };
enum { RSX_IS_LOADER = 24, RSX_PREFIX_SIZE = 27 };

static int top_of_tpa(const Guest *guest)
{
    return load_le16(pcw_scb(guest) + SCB_TOP_OF_TPA);
}

static int page_start(int address)
{
    return address & ~(PAGE - 1);
}

bool pcw_loader_is_resident(const Guest *guest)
{
    return top_of_tpa(guest) != BDOS_ENTRY;
}

int pcw_load_limit(const Guest *guest)
{
    return min_int(page_start(top_of_tpa(guest)), LOADER_PAGE);
}

/* The record that tells whether there is more goes to a buffer of the system's. */
int pcw_load_file(Guest *guest, FileRequest *request, int address, int *size)
{
    const int room = max_int(pcw_load_limit(guest) - address, 0) / CPM_RECORD_SIZE;
    int result = FILE_DONE;
    *size = 0;
    request->records = 1;
    for (int record = 0; result == FILE_DONE; record++) {
        request->dma = record < room ? address + *size : CCP_DMA;
        result = pcw_file_call(guest, pcw_file_read, request);
        if (result == FILE_DONE && record == room)
            return LOAD_NO_ROOM;
        *size += result == FILE_DONE ? CPM_RECORD_SIZE : 0;
    }
    return result == FILE_END ? FILE_DONE : result;
}

/* The code was made for the start of the TPA, and is followed by a bit for each byte that is a page number. */
static void relocate(Guest *guest, int from, int length, int to)
{
    for (int i = 0; i < length; i++)
        if (peek(guest, from + length + i / 8) & 0x80 >> i % 8)
            poke(guest, from + i, peek(guest, from + i) + (to - TPA_START) / PAGE);
    move_memory(guest, to, from, length);
}

/* ---- The chain of RSXs ---- */

/* `page` becomes the first, or follows `previous` if that is not 0. */
static void link_extension(Guest *guest, int previous, int page)
{
    poke_word(guest, page + RSX_PREVIOUS, previous ? previous + RSX_NEXT + 1 : BDOS_VECTOR + 2);
    if (previous) {
        poke_word(guest, previous + RSX_NEXT, page + RSX_ENTRY);
    } else {
        store_le16(pcw_scb(guest) + SCB_TOP_OF_TPA, page + RSX_ENTRY);
        poke_word(guest, BDOS_VECTOR + 1, page + RSX_ENTRY);
    }
}

static void make_loader_resident(Guest *guest)
{
    uint8_t prefix[RSX_PREFIX_SIZE] = {[RSX_NAME] = 'L', 'O', 'A', 'D', 'E', 'R', ' ', ' ', [RSX_IS_LOADER] = 0xFF};
    if (pcw_loader_is_resident(guest))
        return;
    store_jump(prefix + RSX_ENTRY, LOADER_PAGE + RSX_NEXT_JUMP);
    store_jump(prefix + RSX_NEXT_JUMP, BDOS_ENTRY);
    poke_block(guest, LOADER_PAGE, prefix, RSX_PREFIX_SIZE);
    link_extension(guest, 0, LOADER_PAGE);
}

static bool attach_extension(Guest *guest, int record, int end_of_file)
{
    const int source = TPA_START + peek_word(guest, record + RECORD_OFFSET);
    const int length = peek_word(guest, record + RECORD_LENGTH);
    if (peek(guest, record + RECORD_ONLY_UNBANKED))
        return true;
    make_loader_resident(guest);
    const int next = page_start(top_of_tpa(guest)), page = page_start(next - length);
    if (length < RSX_PREFIX_SIZE || page < end_of_file)
        return false;
    relocate(guest, source, length, page);
    move_memory(guest, page, BDOS_PAGE, RSX_ENTRY);
    link_extension(guest, page, next);
    link_extension(guest, 0, page);
    return true;
}

void pcw_remove_extensions(Guest *guest)
{
    uint8_t *flags = pcw_scb(guest) + SCB_CHAIN_FLAGS;
    const bool spared = *flags & CHAIN_KEEP_EXTENSIONS;
    *flags &= low_byte(~CHAIN_KEEP_EXTENSIONS);
    int previous = 0, page = page_start(top_of_tpa(guest));
    for (int count = 0; !spared && page < LOADER_PAGE && count < MOST_PAGES; count++) {
        const int next = page_start(peek_word(guest, page + RSX_NEXT));
        if (peek(guest, page + RSX_REMOVE))
            link_extension(guest, previous, next);
        else
            previous = page;
        page = next;
    }
    if (page_start(top_of_tpa(guest)) >= LOADER_PAGE)
        store_le16(pcw_scb(guest) + SCB_TOP_OF_TPA, BDOS_ENTRY);
    pcw_restore_page_zero(guest);
}

/* ---- Programs ---- */

static bool has_header(const Guest *guest, int size)
{
    return size > PAGE && peek(guest, TPA_START) == OPCODE_RET;
}

static bool attach_extensions(Guest *guest, int size)
{
    const int count = min_int(peek(guest, TPA_START + HEADER_COUNT), MOST_RECORDS);
    if (peek(guest, TPA_START + HEADER_KEEP_LOADER))
        make_loader_resident(guest);
    for (int i = 0; i < count; i++)
        if (!attach_extension(guest, TPA_START + HEADER_RECORDS + i * RECORD_SIZE, TPA_START + size))
            return false;
    return true;
}

/* A file of RSXs alone has just a RET for its program, and they outlive the warm boot that follows. */
static void strip_header(Guest *guest)
{
    const int length = min_int(peek_word(guest, TPA_START + HEADER_LENGTH), pcw_load_limit(guest) - TPA_START - PAGE);
    if (peek(guest, TPA_START + PAGE) == OPCODE_RET)
        pcw_scb(guest)[SCB_CHAIN_FLAGS] |= CHAIN_KEEP_EXTENSIONS;
    move_memory(guest, TPA_START, TPA_START + PAGE, length);
}

Step pcw_enter_program(Guest *guest, int entry)
{
    guest->sp = PROGRAM_STACK;
    guest->af = guest->bc = guest->de = guest->hl = 0;
    return call(guest, entry, WARM_BOOT_VECTOR);
}

Step pcw_start_program(Guest *guest, int size)
{
    if (!has_header(guest, size))
        return pcw_enter_program(guest, TPA_START);
    if (!attach_extensions(guest, size))
        return jump(guest, CCP_CANNOT_LOAD);
    return call(guest, TPA_START + HEADER_CODE, LOADER_PREPARED);
}

static Step prepared(Guest *guest)
{
    strip_header(guest);
    return pcw_enter_program(guest, TPA_START);
}

/* ---- Overlays ---- */

static int settle_overlay(Guest *guest, const FileRequest *request, int address, int size)
{
    if (cpm_name_matches((const uint8_t *)"????????PRL", request->fcb + CPM_ENTRY_NAME)) {
        const int length = peek_word(guest, address + HEADER_LENGTH);
        if (address % PAGE || PAGE + length > size)
            return LOAD_NO_ROOM;
        relocate(guest, address + PAGE, length, address);
    } else if (address == TPA_START && has_header(guest, size)) {
        if (!attach_extensions(guest, size))
            return LOAD_NO_ROOM;
        strip_header(guest);
    }
    return FILE_DONE;
}

static Step load_overlay(Guest *guest)
{
    FileRequest request = pcw_bdos_request(guest);
    int size = 0;
    if (!pcw_loader_is_resident(guest))
        return pcw_bdos_return(guest, BDOS_UNASSIGNED, 0);
    if (!guest->de) {
        pcw_remove_extensions(guest);
        return pcw_bdos_return(guest, 0, 0);
    }
    peek_block(guest, guest->de, request.fcb, FCB_SIZE);
    const int address = load_le16(request.fcb + FCB_RANDOM_RECORD);
    int result = address < TPA_START ? LOAD_NO_ROOM : pcw_load_file(guest, &request, address, &size);
    if (result == FILE_DONE)
        result = settle_overlay(guest, &request, address, size);
    request.cost *= size / CPM_RECORD_SIZE + 1;
    return pcw_bdos_conclude(guest, &request, result, true);
}

static const SystemCall calls[] = {
    {"LOAD OVERLAY", BDOS_FUNCTION(59), load_overlay, "DE:fcb file", "A:byte result, H:number error", BDOS_CORRUPTS,
     "Loads an open file at the address in its random record, and relocates it if it is a .PRL. Gives 0, or FE if it "
     "does not fit. With DE = 0 it drops the RSXs that ask for it. It gives FF unless an RSX, or the program's header, "
     "keeps the loader resident."},
};

static const ResumePoint points[] = {RESUME_POINT(LOADER_PREPARED, prepared)};

const Manager pcw_loader_manager = {BDOS_MANAGER("loader"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
