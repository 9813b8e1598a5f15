/* How CP/M lays a file system over a disc's sectors: Amstrad's formats, and their parameter blocks. */
#ifndef MEDIA_DISC_FORMAT_H
#define MEDIA_DISC_FORMAT_H

#include "media/disc.h"

enum { CPM_RECORD_SIZE = 128, CPM_DPB_SIZE = 15, DISC_SPECIFICATION_SIZE = 10, DISC_FILLER = 0xE5 };
enum { CPM_LARGEST_SIZE_CODE = 5, CPM_LARGEST_SECTOR = CPM_RECORD_SIZE << CPM_LARGEST_SIZE_CODE };

/* The first four are numbered as the PCW numbers them. */
typedef enum DiscFormatId {
    DISC_PCW_180K,
    DISC_CPC_SYSTEM,
    DISC_CPC_DATA,
    DISC_PCW_720K,
    DISC_CPC_IBM,
    DISC_FORMAT_COUNT
} DiscFormatId;

typedef enum Sidedness { SIDES_SINGLE, SIDES_ALTERNATE, SIDES_SUCCESSIVE } Sidedness;

typedef struct DiscFormat {
    const char *name; /* "data", "system", "ibm", "pcw180", "pcw720", or "custom" */
    Sidedness sidedness;
    int tracks;  /* on a side */
    int sectors; /* on a track */
    int first_sector;
    int size_code;
    int reserved_tracks;
    int block_shift; /* a block is 128 << block_shift bytes */
    int directory_blocks;
    int read_write_gap, format_gap;
} DiscFormat;

/* CP/M's disc parameter block. */
typedef struct CpmParameters {
    int records_per_track; /* SPT */
    int block_shift;       /* BSH */
    int extent_mask;       /* EXM */
    int last_block;        /* DSM */
    int last_entry;        /* DRM */
    int directory_map;     /* AL0 and AL1: bit 15 is block 0 */
    int check_size;        /* CKS */
    int reserved_tracks;   /* OFF */
} CpmParameters;

const DiscFormat *disc_format(DiscFormatId id);
/* In any letter case; NULL for an unknown name. */
const DiscFormat *disc_format_by_name(const char *name);

/* To and from the ten bytes that begin a PCW disc. All E5 means the 180K format. Fails on nonsense. */
bool disc_format_from_specification(const uint8_t specification[DISC_SPECIFICATION_SIZE], DiscFormat *format);
void disc_format_to_specification(const DiscFormat *format, uint8_t specification[DISC_SPECIFICATION_SIZE]);

int disc_format_sides(const DiscFormat *format);
/* Whether it is one that begins with a specification. */
bool disc_format_is_pcw(const DiscFormat *format);
CpmParameters disc_format_parameters(const DiscFormat *format);
/* To and from the block's first 15 bytes, which CP/M 2.2 and CP/M Plus share. Loading checks only the shift's range. */
void cpm_parameters_store(const CpmParameters *parameters, uint8_t bytes[CPM_DPB_SIZE]);
CpmParameters cpm_parameters_load(const uint8_t bytes[CPM_DPB_SIZE]);

/* Where a track lies, counting as CP/M does, through both sides. */
void disc_format_locate(const DiscFormat *format, int track, int *cylinder, int *side);

/* Tells the format as the machines do: by the sector numbers of the first track, then by the specification. */
bool disc_detect_format(const Disc *disc, DiscFormat *format);
/* A formatted, empty disc; as disc_create. */
bool disc_create_formatted(Disc *disc, const DiscFormat *format);

/* The sum of the bytes of a PCW's boot sector, by which it tells a disc that starts itself (255 on the 8256 and 8512).
 * -1 if the disc has no such sector. */
int disc_boot_checksum(const Disc *disc);

#endif
