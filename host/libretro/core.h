/* The libretro core's one machine, and all that goes with it. libretro gives its functions no context, so it is global.
 */
#ifndef LIBRETRO_CORE_H
#define LIBRETRO_CORE_H

#include "libretro/controls.h"
#include "libretro/shelf.h"

enum { SAMPLE_RATE = 44100, WIDEST_PICTURE = 768, TALLEST_PICTURE = 288 };

typedef struct Core {
    JbMachine *machine; /* NULL until content is loaded */
    CoreOptions options;
    Shelf shelf;
    Controls controls;
    size_t state_size; /* as promised to the front end */
    unsigned frames;
    bool faulted;

    JbModel announced; /* the model whose picture size and frame rate the front end knows */
    bool can_repeat;   /* the front end can show its last picture again */
    bool repeatable;   /* and that one is the machine's own, at `revision` */
    uint32_t revision;
} Core;

extern Core core;

/* ---- content.c ---- */

/* A new machine, as the options and the shelf's current file ask, with that file started. */
JbMachine *content_start(JbError *error);
/* A new machine with nothing in it. `kind` is that of the file that it is for. */
JbMachine *content_create_machine(JbModel model, JbFileKind kind, JbError *error);

/* ---- core.c ---- */

/* Puts a machine in the place of the present one. */
void core_adopt(JbMachine *machine);

/* ---- disc_control.c ---- */

void disc_control_declare(void);

#endif
