/* Listing a drive: CAS CATALOG, sorted and with sizes, and |DIR, as the directory has it. */
#include "os/cpc/amsdos/commands.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/names.h"
#include "os/cpc/amsdos/streams.h"
#include "os/cpc/amsdos/visitors.h"
#include "os/cpc/kernel/kernel.h"

enum { GAP_WIDTH = 3, NAME_WIDTH = 12, SIZE_WIDTH = 5 };
enum { FOLDER_FREE_KILOBYTES = 178 /* that of a blank disc, for programs that read it off the screen */ };

static int pattern(const Guest *guest)
{
    return guest->iy + FIRST_NAME + FCB_ENTRY;
}

static Step select_drive(Guest *guest, int resume)
{
    return amsdos_select_drive(guest, peek(guest, guest->iy + FIRST_NAME + FCB_DRIVE), resume);
}

static Step print_title(Guest *guest, int resume)
{
    guest->de = to_word(pattern(guest));
    return amsdos_print(guest, MESSAGE_TITLE, resume);
}

/* After TXT GET WINDOW. */
static int columns_in_window(const Guest *guest, int width)
{
    return max_int((guest->d - guest->h + 1 + GAP_WIDTH) / (width + GAP_WIDTH), 1);
}

static Step listing_free_space(Guest *guest)
{
    const bool folder = drive_is_folder(guest, active_drive(guest));
    guest->de = to_word(folder ? FOLDER_FREE_KILOBYTES : amsdos_free_kilobytes(guest));
    return amsdos_print(guest, MESSAGE_FREE, LISTING_END);
}

/* Neither carry nor zero is set, as in the original, whose manual says otherwise. */
static Step listing_end(Guest *guest)
{
    return amsdos_refuse(guest, 0);
}

/* ---- CAS CATALOG ---- */

static Step cas_catalog(Guest *guest)
{
    amsdos_begin(guest);
    guest->ix = guest->de;
    fill_memory(guest, guest->ix, 0, STREAM_BUFFER_SIZE);
    amsdos_parse_name(guest, 0, 0, NAME_TO_LIST, FIRST_NAME);
    return select_drive(guest, CATALOG_SELECTED);
}

static Step catalog_selected(Guest *guest)
{
    return print_title(guest, CATALOG_TITLED);
}

static Step catalog_titled(Guest *guest)
{
    guest->bc = guest->ix;
    return amsdos_scan(guest, VISIT_CATALOGUE, CATALOG_SORTED);
}

static Step catalog_sorted(Guest *guest)
{
    return cpc_call_firmware(guest, TXT_GET_WINDOW, CATALOG_MEASURED);
}

/* From here on, B is the number of files and C of rows; H is the row and L the file to print. Columns read down. */
static Step catalog_measured(Guest *guest)
{
    const int columns = columns_in_window(guest, NAME_WIDTH + SIZE_WIDTH);
    guest->b = 0;
    while (guest->b < CATALOGUE_LINES && peek_ram(guest, guest->ix + guest->b * CATALOGUE_LINE_SIZE))
        guest->b++;
    guest->c = low_byte((guest->b + columns - 1) / columns);
    guest->hl = 0;
    return jump(guest, CATALOG_NEXT);
}

static Step catalog_next(Guest *guest)
{
    if (guest->h >= guest->c)
        return listing_free_space(guest);
    guest->de = to_word(guest->ix + guest->l * CATALOGUE_LINE_SIZE);
    return amsdos_print(guest, MESSAGE_NAME_AND_SIZE, CATALOG_PRINTED);
}

static Step catalog_printed(Guest *guest)
{
    const bool row_goes_on = guest->l + guest->c < guest->b;
    guest->l = row_goes_on ? low_byte(guest->l + guest->c) : ++guest->h;
    return amsdos_print(guest, row_goes_on ? MESSAGE_GAP : MESSAGE_NEW_LINE, CATALOG_NEXT);
}

/* ---- |DIR ---- */

Step amsdos_command_dir(Guest *guest)
{
    amsdos_begin(guest);
    if (guest->a > 1 || !(guest->a ? amsdos_parse_parameter(guest, 0, NAME_TO_LIST, FIRST_NAME)
                                   : amsdos_parse_name(guest, 0, 0, NAME_TO_LIST, FIRST_NAME)))
        return amsdos_bad_command(guest);
    return select_drive(guest, DIR_SELECTED);
}

static Step dir_selected(Guest *guest)
{
    return print_title(guest, DIR_TITLED);
}

static Step dir_titled(Guest *guest)
{
    return cpc_call_firmware(guest, TXT_GET_WINDOW, DIR_MEASURED);
}

/* From here on, B is the number of columns, C counts the names in this row, and HL is the scan's. */
static Step dir_measured(Guest *guest)
{
    guest->bc = make_word(columns_in_window(guest, NAME_WIDTH), 0);
    guest->hl = 0;
    return jump(guest, DIR_NEXT);
}

static Step dir_next(Guest *guest)
{
    if (guest->c >= guest->b) {
        guest->c = 0;
        return amsdos_print(guest, MESSAGE_NEW_LINE, DIR_NEXT);
    }
    guest->de = to_word(pattern(guest));
    return amsdos_scan_on(guest, VISIT_FIND_LISTED, DIR_FOUND);
}

static Step dir_found(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return guest->c ? amsdos_print(guest, MESSAGE_NEW_LINE, LISTING_FREE_SPACE) : listing_free_space(guest);
    guest->de = to_word(guest->iy + DIRECTORY_BUFFER);
    return amsdos_print(guest, guest->c++ ? MESSAGE_GAP_AND_NAME : MESSAGE_NAME, DIR_NEXT);
}

static const SystemCall calls[] = {
    {DISC_ENTRY("CAS CATALOG", CAS_CATALOG), cas_catalog, "DE:address buffer",
     "carry:flag never set, zero:flag failed, A:byte error if zero", "AF BC DE HL IX",
     "Prints the current user's files, sorted and with their sizes, but not system files. The 2K buffer is left with "
     "14 bytes for each: &FF, the name, and the size in K."},
};

static const ResumePoint points[] = {
    RESUME_POINT(CATALOG_SELECTED, catalog_selected),
    RESUME_POINT(CATALOG_TITLED, catalog_titled),
    RESUME_POINT(CATALOG_SORTED, catalog_sorted),
    RESUME_POINT(CATALOG_MEASURED, catalog_measured),
    RESUME_POINT(CATALOG_NEXT, catalog_next),
    RESUME_POINT(CATALOG_PRINTED, catalog_printed),
    RESUME_POINT(DIR_SELECTED, dir_selected),
    RESUME_POINT(DIR_TITLED, dir_titled),
    RESUME_POINT(DIR_MEASURED, dir_measured),
    RESUME_POINT(DIR_NEXT, dir_next),
    RESUME_POINT(DIR_FOUND, dir_found),
    RESUME_POINT(LISTING_FREE_SPACE, listing_free_space),
    RESUME_POINT(LISTING_END, listing_end),
};

const Manager amsdos_catalogue_manager = {"disc", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
