#include "chips/ppi.h"

#include "base/numbers.h"

enum { A_IS_INPUT = 0x10, C_HIGH_IS_INPUT = 0x08, B_IS_INPUT = 0x02, C_LOW_IS_INPUT = 0x01 };

void ppi_reset(Ppi *ppi)
{
    *ppi = (Ppi){.mode = PPI_SETS_MODE | A_IS_INPUT | B_IS_INPUT | C_HIGH_IS_INPUT | C_LOW_IS_INPUT};
}

void ppi_write(Ppi *ppi, PpiPort port, uint8_t value)
{
    if (port != PPI_CONTROL) {
        ppi->latches[port] = value;
    } else if (value & PPI_SETS_MODE) {
        *ppi = (Ppi){.mode = value};
    } else {
        const int bit = 1 << (value >> 1 & 7);
        ppi->latches[PPI_C] = low_byte(value & 1 ? ppi->latches[PPI_C] | bit : ppi->latches[PPI_C] & ~bit);
    }
}

static int input_bits(const Ppi *ppi, PpiPort port)
{
    if (port == PPI_C)
        return (ppi->mode & C_HIGH_IS_INPUT ? 0xF0 : 0) | (ppi->mode & C_LOW_IS_INPUT ? 0x0F : 0);
    return ppi->mode & (port == PPI_A ? A_IS_INPUT : B_IS_INPUT) ? 0xFF : 0;
}

uint8_t ppi_pins(const Ppi *ppi, PpiPort port, uint8_t outside)
{
    const int inputs = input_bits(ppi, port);
    return low_byte((outside & inputs) | (ppi->latches[port] & ~inputs));
}

void ppi_archive(Ppi *ppi, Archive *archive)
{
    archive_begin(archive, "8255");
    archive_block(archive, ppi->latches, sizeof ppi->latches);
    archive_u8(archive, &ppi->mode);
    archive_end(archive);
}
