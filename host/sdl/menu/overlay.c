#include "sdl/menu/overlay.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

enum { EDGE = 4, PADDING = 3, BADGE_HEIGHT = CELL_HEIGHT + 2, LIGHT_WIDTH = 10, LIGHT_HEIGHT = 5, BAR_WIDTH = 50 };

typedef enum Motion { MOTION_USUAL, MOTION_PAUSED, MOTION_REWIND, MOTION_FAST, MOTION_PASTING } Motion;

static Motion motion_of(const Desk *desk)
{
    if (desk->depth)
        return MOTION_USUAL;
    if (desk->rewinding || desk->paused)
        return desk->rewinding ? MOTION_REWIND : MOTION_PAUSED;
    return desk->player.keys.pasting ? MOTION_PASTING : desk->fast || desk->fast_held ? MOTION_FAST : MOTION_USUAL;
}

static Look look_of(const Desk *desk, int width, int height)
{
    const Player *player = &desk->player;
    Look look = {width, height, desk->edition,        player->notes.edition,
                 0,     -1,     (int)motion_of(desk), *player->fault.message != 0};
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT && !desk->depth; slot++) {
        const JbMediaStatus status = jb_media_status(player_machine(player), slot);
        if (status.active && slot == JB_TAPE)
            look.tape_per_cent = (int)(status.progress * 100);
        else if (status.active && status.loaded)
            look.lights |= 1U << slot;
    }
    return look;
}

/* A label with room after it, ending at `right`. Returns the room. */
static Box draw_badge(Canvas *canvas, int *right, int y, const char *label, int room)
{
    const int length = count_characters(label), width = length * CELL_WIDTH + 2 * PADDING + (room ? room + PADDING : 0);
    const Box badge = {*right - width, y, width, BADGE_HEIGHT};
    canvas_fill(canvas, badge, COLOUR_PANEL);
    canvas_text(canvas, badge.x + PADDING, y + 1, length, label, COLOUR_TEXT);
    *right = badge.x - EDGE;
    return (Box){badge.x + width - PADDING - room, y + (BADGE_HEIGHT - LIGHT_HEIGHT) / 2, room, LIGHT_HEIGHT};
}

static void draw_status(Canvas *canvas, const Look *look)
{
    static const char *const motions[] = {[MOTION_PAUSED] = "Paused",
                                          [MOTION_REWIND] = "<< Rewind",
                                          [MOTION_FAST] = "Fast >>",
                                          [MOTION_PASTING] = "Pasting; Esc stops"};
    static const char drive_names[JB_SLOT_COUNT + 1] = "AB 12345678";
    int right = canvas->width - EDGE;
    if (look->motion != MOTION_USUAL)
        draw_badge(canvas, &right, EDGE, motions[look->motion], 0);
    for (int slot = JB_SLOT_COUNT - 1; slot >= 0; slot--)
        if (look->lights >> slot & 1)
            canvas_fill(canvas, draw_badge(canvas, &right, EDGE, (const char[]){drive_names[slot], 0}, LIGHT_WIDTH),
                        COLOUR_LIGHT);
    if (look->tape_per_cent < 0)
        return;
    char label[32];
    snprintf(label, sizeof label, "Tape %2d%%", look->tape_per_cent);
    Box bar = draw_badge(canvas, &right, EDGE, label, BAR_WIDTH);
    canvas_fill(canvas, bar, COLOUR_EDGE);
    bar.width = bar.width * look->tape_per_cent / 100;
    canvas_fill(canvas, bar, COLOUR_TITLE);
}

/* Above `bottom`. Returns where the next one ends. */
static int draw_note(Canvas *canvas, int bottom, const char *text, uint32_t background)
{
    const int columns = smaller(count_characters(text), (canvas->width - 2 * (EDGE + PADDING)) / CELL_WIDTH);
    const int height = canvas_paragraph(NULL, 0, 0, columns, text, 0) * CELL_HEIGHT + 2;
    canvas_fill(canvas, (Box){EDGE, bottom - height, columns * CELL_WIDTH + 2 * PADDING, height}, background);
    canvas_paragraph(canvas, EDGE + PADDING, bottom - height + 1, columns, text, COLOUR_TEXT);
    return bottom - height - 2;
}

static void draw_notes(Canvas *canvas, const Desk *desk)
{
    const Player *player = &desk->player;
    int bottom = canvas->height - EDGE;
    if (*player->fault.message && !desk->depth) {
        bottom = draw_note(canvas, bottom, "The machine has stopped. F6 rewinds; Shift+F12 resets.", COLOUR_ALARM);
        bottom = draw_note(canvas, bottom, player->fault.message, COLOUR_ALARM);
    }
    for (int i = player->notes.count - 1; i >= 0; i--) {
        const Note *note = &player->notes.list[i];
        if (!desk->depth || note->kind != NOTE_REMARK)
            bottom = draw_note(canvas, bottom, note->text, is_alarming(note->kind) ? COLOUR_ALARM : COLOUR_PANEL);
    }
}

bool overlay_update(Overlay *overlay, Desk *desk, int width, int height)
{
    const Look look = look_of(desk, width, height);
    if (memcmp(&look, &overlay->look, sizeof look) == 0)
        return false;
    overlay->look = look;
    canvas_begin(&overlay->canvas, width, height);
    if (desk->depth)
        menu_draw(&desk->menu, &overlay->canvas);
    draw_status(&overlay->canvas, &look);
    draw_notes(&overlay->canvas, desk);
    return true;
}
