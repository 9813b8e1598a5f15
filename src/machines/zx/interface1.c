/* The Interface 1's hardware: the paging of its ROM, its ports, the cartridge bays and the serial line. */
#include "machines/zx/spectrum.h"

#include "os/zx/variables.h"

/* The interface looks at address lines 3 and 4 alone. */
enum { PORT_LINES = 0x18, PORT_DATA = 0x00, PORT_CONTROL = 0x08, PORT_LINE = 0x10 };
enum { CONTROL_SERIAL = 0x01, CONTROL_CTS = 0x10, CONTROL_AT_REST = 0xEE, STATUS_DTR = 0x08, STATUS_UNUSED = 0xE0 };
/* Both serial lines are inverted: a start bit is a 1. */
enum { LINE_OUT = 0x01, LINE_NETWORK_IN = 0x01, LINE_SERIAL_IN = 0x80, LINE_UNUSED = 0x7E };
enum { FRAME_BITS = 10, VARIABLE_BAUD = 0x5CC3 };

/* ---- Cartridge bays ---- */

static bool insert(void *device, const JbFile *file, JbError *error)
{
    Microdrive *drive = device;
    Cartridge cartridge;
    if (!cartridge_load(&cartridge, file, error))
        return false;
    cartridge_free(&drive->cartridge);
    drive->cartridge = cartridge;
    return true;
}

static void eject(void *device)
{
    cartridge_free(&((Microdrive *)device)->cartridge);
}

static JbMediaStatus status(const void *device)
{
    const Microdrive *drive = device;
    return (JbMediaStatus){
        .loaded = drive->cartridge.sector_count > 0, .changed = drive->cartridge.changed, .active = drive->running};
}

static bool save(const void *device, Bytes *image, JbError *error)
{
    const Bytes *own = &((const Microdrive *)device)->cartridge.image;
    bytes_append(image, own->data, own->size);
    return !image->failed || error_set(error, "out of memory");
}

static void mark_saved(void *device)
{
    ((Microdrive *)device)->cartridge.changed = false;
}

static const BayKind cartridge_bay = {insert, eject, status, save, mark_saved};

static void connect_bays(Spectrum *zx)
{
    for (int i = 0; i < MICRODRIVES; i++)
        zx->machine.bays[JB_MICRODRIVE_1 + i] =
            (Bay){zx->interface1.fitted ? &cartridge_bay : NULL, &zx->interface1.microdrives.drives[i]};
}

bool spectrum_fit_interface1(Spectrum *zx, JbError *error)
{
    if (zx->interface1.fitted)
        return true;
    if (!spectrum_fill_shadow_socket(zx))
        return error_set(error, "out of memory");
    zx->interface1.fitted = true;
    connect_bays(zx);
    return true;
}

void spectrum_reset_interface1(Interface1 *interface)
{
    for (int i = 0; i < MICRODRIVES; i++)
        interface->microdrives.drives[i].running = false;
    interface->control = CONTROL_AT_REST;
    interface->network_line = false;
    interface->bits_sent = 0;
    interface->incoming = IF1_NO_BYTE;
}

void spectrum_free_interface1(Spectrum *zx)
{
    for (int i = 0; i < MICRODRIVES; i++)
        cartridge_free(&zx->interface1.microdrives.drives[i].cartridge);
    spectrum_leave_network(&zx->interface1.station);
}

/* ---- Paging ---- */

bool spectrum_page_shadow(Spectrum *zx)
{
    enum { RET_TIME = 10 };
    Guest *guest = &zx->machine.guest;
    if (zx->shadow_paged) {
        guest->pc = pop(guest);
        delay(guest, RET_TIME);
    }
    zx->shadow_paged = !zx->shadow_paged;
    spectrum_map_memory(zx);
    return !zx->shadow_paged;
}

/* ---- The serial line ---- */

static bool send_byte(Guest *guest, uint8_t byte)
{
    const JbHooks *hooks = &machine_of(guest)->hooks;
    if (hooks->serial_out)
        hooks->serial_out(hooks->user, byte);
    return hooks->serial_out != NULL;
}

static int receive_byte(Guest *guest)
{
    const JbHooks *hooks = &machine_of(guest)->hooks;
    const int32_t byte = hooks->serial_in ? hooks->serial_in(hooks->user) : JB_INPUT_NONE;
    return byte < 0 ? IF1_NO_BYTE : low_byte(byte);
}

/* Every driver writes each bit once, so the bits are counted and the rate does not matter. */
static void send_bit(Spectrum *zx, bool line)
{
    Interface1 *interface = &zx->interface1;
    if (interface->bits_sent == 0 && !line)
        return;
    interface->outgoing = low_byte(interface->outgoing >> 1 | (line ? 0 : 0x80));
    if (++interface->bits_sent == FRAME_BITS - 1) {
        interface->bits_sent = 0;
        send_byte(&zx->machine.guest, interface->outgoing);
    }
}

/* The other end sends a byte when CTS asks for one, at the rate that the system has been set to. */
static bool receive_bit(Spectrum *zx)
{
    enum { BAUD_UNIT = 26, BAUD_BIAS = 2 };
    Interface1 *interface = &zx->interface1;
    const uint64_t bit_time = BAUD_UNIT * (peek_word(&zx->machine.guest, VARIABLE_BAUD) + (uint64_t)BAUD_BIAS);
    if (interface->incoming == IF1_NO_BYTE || (spectrum_now(zx) - interface->incoming_since) / bit_time >= FRAME_BITS) {
        interface->incoming = interface->control & CONTROL_CTS ? receive_byte(&zx->machine.guest) : IF1_NO_BYTE;
        interface->incoming_since = spectrum_now(zx);
    }
    const uint64_t bit = (spectrum_now(zx) - interface->incoming_since) / bit_time;
    return interface->incoming != IF1_NO_BYTE && !((0x200 | interface->incoming << 1) >> bit & 1);
}

/* ---- Ports ---- */

bool spectrum_read_interface1(Spectrum *zx, uint16_t port, uint8_t *value)
{
    Interface1 *interface = &zx->interface1;
    switch (port & PORT_LINES) {
    case PORT_DATA: *value = microdrives_read(&interface->microdrives); break;
    case PORT_CONTROL:
        *value = STATUS_UNUSED | microdrives_status(&interface->microdrives) |
                 (zx->machine.hooks.serial_out ? STATUS_DTR : 0);
        break;
    case PORT_LINE:
        *value = LINE_UNUSED | (receive_bit(zx) ? LINE_SERIAL_IN : 0) | (interface->network_line ? LINE_NETWORK_IN : 0);
        break;
    default: return false;
    }
    return true;
}

void spectrum_write_interface1(Spectrum *zx, uint16_t port, uint8_t value)
{
    Interface1 *interface = &zx->interface1;
    switch (port & PORT_LINES) {
    case PORT_DATA: microdrives_write(&interface->microdrives, value); break;
    case PORT_CONTROL:
        interface->control = value;
        interface->bits_sent = 0; /* what came before was a blip, as the line changed hands */
        microdrives_control(&interface->microdrives, value);
        break;
    case PORT_LINE:
        if (interface->control & CONTROL_SERIAL)
            send_bit(zx, value & LINE_OUT);
        else
            interface->network_line = !(value & LINE_OUT);
        break;
    default: break;
    }
}

static Cartridge *cartridge_in(Guest *guest, int drive)
{
    Cartridge *cartridge =
        &spectrum_of(guest)->interface1.microdrives.drives[(drive - 1) & (MICRODRIVES - 1)].cartridge;
    return cartridge->sector_count ? cartridge : NULL;
}

static uint8_t peek_main_rom(Guest *guest, int address)
{
    return spectrum_of(guest)->sockets[SOCKET_48K].rom->data[address & Z80_PAGE_MASK];
}

const If1Services spectrum_interface1_services = {
    cartridge_in, send_byte, receive_byte, spectrum_send_packet, spectrum_receive_packet, peek_main_rom};

void spectrum_archive_interface1(Spectrum *zx, Archive *archive)
{
    Interface1 *interface = &zx->interface1;
    archive_begin(archive, "IF1 ");
    archive_bool(archive, &interface->fitted);
    archive_u8(archive, &interface->control);
    archive_bool(archive, &interface->network_line);
    archive_range(archive, &interface->bits_sent, 0, FRAME_BITS - 2);
    archive_u8(archive, &interface->outgoing);
    archive_range(archive, &interface->incoming, IF1_NO_BYTE, UINT8_MAX);
    archive_u64(archive, &interface->incoming_since);
    microdrives_archive(&interface->microdrives, archive);
    spectrum_archive_station(&interface->station, archive);
    archive_end(archive);
    if (archive->loading && interface->fitted && !archive_require(archive, spectrum_fill_shadow_socket(zx)))
        interface->fitted = zx->sockets[SOCKET_SHADOW].rom != NULL;
    connect_bays(zx);
}
