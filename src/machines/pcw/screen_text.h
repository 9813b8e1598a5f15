/* Reading the screen back as characters, by their shapes. */
#ifndef MACHINES_PCW_SCREEN_TEXT_H
#define MACHINES_PCW_SCREEN_TEXT_H

#include "machines/machine.h"
#include "os/pcw/characters.h"

/* Our own font, and the matrices in memory, which a program or a disc's own system may have changed. */
typedef struct PcwShapes {
    uint8_t ours[PCW_FONT_SIZE];
    const uint8_t *in_memory;
    bool ours_first;
} PcwShapes;

typedef struct PcwGlyph {
    uint32_t character; /* Unicode; a shaded block if the shape is unknown */
    int style;          /* STYLE_REVERSE and STYLE_UNDERLINE */
} PcwGlyph;

void pcw_shapes_prepare(PcwShapes *shapes, Machine *machine);
PcwGlyph pcw_shapes_read(const PcwShapes *shapes, const uint8_t cell[PCW_CELL_SIZE]);

void pcw_screen_text(Machine *machine, Bytes *text);

#endif
