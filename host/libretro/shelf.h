/* The content's discs, tapes or cartridges, of which one at a time is in the machine.
 *
 * The user's files are only ever read. What the guest writes goes to a copy in the front end's save folder, named after
 * the original and its checksum, which is taken in the original's place from then on. A medium that did not come from
 * the copy as it now is, such as one from an old save state, replaces it only after it has been set aside. */
#ifndef LIBRETRO_SHELF_H
#define LIBRETRO_SHELF_H

#include "common/input_file.h"

typedef struct Medium {
    char *path; /* NULL for a place that the front end has yet to fill */
    char *label;
    /* Known once it has been read. */
    char *copy_path;
    uint32_t checksum; /* of the original */
    uint32_t latest;   /* and of what was read, which may be the copy */
    size_t size;
    JbSlot slot; /* JB_SLOT_COUNT for content that is no medium */
} Medium;

typedef struct Shelf {
    Medium *media;
    unsigned count;
    unsigned current; /* `count` or more for none */
    bool ejected;
    char *command;     /* from a playlist; NULL if none */
    uint32_t ancestor; /* checksum of the file that the medium in the machine was last read from or written to */
    bool complained;   /* that a copy cannot be written */
    bool warned;       /* that something changed which is not on the shelf */
} Shelf;

/* Fills an empty shelf with one file, or with those of an .m3u playlist. Whether or not it succeeds, shelf_close
 * follows. */
bool shelf_open(Shelf *shelf, const char *path, JbError *error);
void shelf_close(Shelf *shelf);

/* Adds an empty place. */
bool shelf_add(Shelf *shelf);
/* Puts another file in a place, or removes the place if `path` is NULL. */
void shelf_replace(Shelf *shelf, unsigned index, const char *path);

/* NULL if none is chosen. */
Medium *shelf_current(const Shelf *shelf);
/* Reads a medium's latest content. */
bool medium_read(Medium *medium, InputFile *input, JbError *error);
/* Reads the copy whatever the content is, for a CP/M program's own disc. */
bool medium_read_copy(Medium *medium, InputFile *input, JbError *error);

/* Where the current medium is; JB_SLOT_COUNT if it is not in the machine. */
JbSlot shelf_slot(const Shelf *shelf);
/* Writes the copy, if the medium in the machine has changed. A failure is told. */
bool shelf_save(Shelf *shelf, JbMachine *machine);
/* The same for the last time: if the copy cannot be written, one goes among the temporary files. */
void shelf_save_finally(Shelf *shelf, JbMachine *machine);
/* Takes the current medium out, unless that would lose changes, or puts it in. A failure is told. */
bool shelf_set_ejected(Shelf *shelf, JbMachine *machine, bool ejected);

#endif
