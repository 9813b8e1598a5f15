/* What the four kinds of image have in common: a list of files, each of which can be read, and the means to add and
 * remove one. A kind's errors give the cause alone. */
#ifndef API_IMAGES_IMAGE_H
#define API_IMAGES_IMAGE_H

#include "media/amsdos_header.h"
#include "media/cartridge.h"
#include "media/cpm_volume.h"
#include "media/tape.h"

enum { IMAGE_ITEM_LIMIT = 4096 };

typedef enum Family { FAMILY_CPC, FAMILY_SPECTRUM } Family;

/* A file, on an image or on its way there. */
typedef struct Member {
    JbItem item;
    int code;        /* the type in its header; -1 for a block of tape that belongs to no file */
    int detail;      /* Spectrum: a program's length without its variables, or an array's name */
    int first, last; /* its place in the directory, or its blocks on a tape */
    /* The one that it came with, or zeros. Loaders keep code in the bytes that AMSDOS does not use. */
    uint8_t amsdos_header[AMSDOS_HEADER_SIZE];
} Member;

typedef struct ImageKind {
    Family family;
    bool (*list)(JbImage *image, JbError *error); /* with image_add */
    /* Content is without its header, and not scrambled. */
    bool (*read)(const JbImage *image, const Member *member, Bytes *content, JbError *error);
    bool (*write)(JbImage *image, const Member *member, const Bytes *content, JbError *error);
    bool (*remove)(JbImage *image, const Member *member, JbError *error);
} ImageKind;

extern const ImageKind image_disc_kind, image_cpc_tape_kind, image_zx_tape_kind, image_cartridge_kind;

struct JbImage {
    Bytes name;
    const ImageKind *kind;
    Disc disc;
    bool is_new; /* so its name decides between a DSK and a raw dump */
    CpmVolume volume;
    Tape tape;
    bool recording; /* the tape's blocks were made out from sound */
    Cartridge cartridge;
    JbCatalogue catalogue;
    Bytes members, items;
};

/* ---- image.c ---- */

typedef enum ImageMedium { MEDIUM_UNKNOWN, MEDIUM_DISC, MEDIUM_TAPE, MEDIUM_CARTRIDGE } ImageMedium;

/* By content, then by name. */
ImageMedium image_medium(const JbFile *file);
ImageMedium image_medium_by_name(const JbFile *file);
/* No name gives no format. */
bool image_find_format(const char *name, const DiscFormat **format, JbError *error);

bool image_add(JbImage *image, const Member *member, JbError *error);
/* These three name the image in their errors. */
bool image_member(const JbImage *image, size_t index, Member *member, JbError *error);
bool image_read(const JbImage *image, const Member *member, Bytes *content, JbError *error);
bool image_write(JbImage *image, const Member *member, const Bytes *content, JbError *error);

/* ---- converting.c ---- */

/* `target` gives only a name. */
bool image_save_disc(const Disc *disc, const JbFile *target, JbBuffer *file, JbError *error);
bool image_save_tape(const Tape *tape, TapeFormat format, const JbFile *target, JbBuffer *file, JbError *error);

/* ---- members.c: headers and names ---- */

/* Gives a member the type, addresses and size in an AMSDOS or CPC tape header. */
void member_describe_cpc(Member *member, int code, int load, int entry, size_t size);
/* The same for a Spectrum's: `start` is an address, a first line or an array's name. */
void member_describe_spectrum(Member *member, int code, int start, int program_length, size_t size);
int member_spectrum_start(const Member *member);
/* Between a name's codes on a tape or cartridge and its text. Padding is dropped and added. */
void member_set_name(Member *member, Family family, const uint8_t *codes, int count);
bool member_encode_name(const Member *member, Family family, uint8_t *codes, int count, JbError *error);

/* Appends a file with what describes it; see jb_image_get. */
void member_wrap(const Member *member, Family family, const Bytes *content, Bytes *whole);

/* ---- importing.c ---- */

/* Makes a member and its content of a host file, as jb_image_put asks. */
bool member_from_file(const JbImage *image, const JbFile *file, const JbItem *wanted, Member *member, Bytes *content,
                      JbError *error);

/* ---- text.c ---- */

/* Appends host text in the characters and with the line ends of the image's machine. Unless it is `known` to be the
 * host's, 8-bit text is taken to be in that machine's codes already. */
bool image_convert_text(const JbImage *image, const JbFile *file, bool known, Bytes *content, JbError *error);

/* ---- tape_image.c ---- */

bool image_append_spectrum_file(Tape *tape, const Member *member, const Bytes *content, JbError *error);

#endif
