#include "guest/guest.h"

#include <string.h>

enum { ADDRESS_SPACE = 0x10000 };

static int left_on_page(int address)
{
    return Z80_PAGE_SIZE - (address & Z80_PAGE_MASK);
}

static void copy_out(const uint8_t *const pages[Z80_PAGES], int address, uint8_t *bytes, int count)
{
    for (int done = 0, run; done < count; done += run) {
        const int at = to_word(address + done);
        run = min_int(count - done, left_on_page(at));
        memcpy(bytes + done, pages[page_of(at)] + (at & Z80_PAGE_MASK), (size_t)run);
    }
}

void peek_block(const Guest *guest, int address, uint8_t *bytes, int count)
{
    copy_out(guest->cpu.bus.read, address, bytes, count);
}

void peek_ram_block(const Guest *guest, int address, uint8_t *bytes, int count)
{
    copy_out((const uint8_t *const *)guest->ram, address, bytes, count);
}

/* Where a write may go without the machine's knowledge; NULL if it must see it. A machine often needs to see only the
 * first write to a page, so ask again after each. */
static uint8_t *unwatched(const Guest *guest, int address)
{
    uint8_t *page = guest->cpu.bus.write[page_of(address)];
    return page ? page + (address & Z80_PAGE_MASK) : NULL;
}

void poke_block(Guest *guest, int address, const uint8_t *bytes, int count)
{
    for (int done = 0, run; done < count; done += run) {
        uint8_t *to = unwatched(guest, address + done);
        run = to ? min_int(count - done, left_on_page(address + done)) : 1;
        if (to)
            memmove(to, bytes + done, (size_t)run);
        else
            poke(guest, address + done, bytes[done]);
    }
}

void fill_memory(Guest *guest, int address, int value, int count)
{
    count = min_int(count, ADDRESS_SPACE);
    for (int done = 0, run; done < count; done += run) {
        uint8_t *to = unwatched(guest, address + done);
        run = to ? min_int(count - done, left_on_page(address + done)) : 1;
        if (to)
            memset(to, value, (size_t)run);
        else
            poke(guest, address + done, value);
    }
}

void move_memory(Guest *guest, int to, int from, int count)
{
    uint8_t carried[512];
    count = min_int(count, ADDRESS_SPACE);
    const bool from_the_end = to_word(to - from) < count;
    for (int done = 0, run; done < count; done += run) {
        run = min_int(count - done, (int)sizeof carried);
        const int offset = from_the_end ? count - done - run : done;
        peek_ram_block(guest, from + offset, carried, run);
        poke_block(guest, to + offset, carried, run);
    }
}

void save_registers(Guest *guest, int set)
{
    if (set & SAVE_AF)
        push(guest, guest->af);
    if (set & SAVE_BC)
        push(guest, guest->bc);
    if (set & SAVE_DE)
        push(guest, guest->de);
    if (set & SAVE_HL)
        push(guest, guest->hl);
    if (set & SAVE_IX)
        push(guest, guest->ix);
    if (set & SAVE_IY)
        push(guest, guest->iy);
}

void restore_registers(Guest *guest, int set)
{
    if (set & SAVE_IY)
        guest->iy = pop(guest);
    if (set & SAVE_IX)
        guest->ix = pop(guest);
    if (set & SAVE_HL)
        guest->hl = pop(guest);
    if (set & SAVE_DE)
        guest->de = pop(guest);
    if (set & SAVE_BC)
        guest->bc = pop(guest);
    if (set & SAVE_AF)
        guest->af = pop(guest);
}

static void swap(uint16_t *a, uint16_t *b)
{
    const uint16_t was = *a;
    *a = *b;
    *b = was;
}

void exchange_alternates(Guest *guest)
{
    swap(&guest->bc, &guest->bc_alt);
    swap(&guest->de, &guest->de_alt);
    swap(&guest->hl, &guest->hl_alt);
}
