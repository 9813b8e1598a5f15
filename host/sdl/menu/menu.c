#include "sdl/menu/menu.h"

#include "common/text.h"

#include <ctype.h>
#include <stdlib.h>

enum { COLUMNS = 60, MARGIN = 10, ROW_HEIGHT = CELL_HEIGHT + 1, BAND_HEIGHT = 20, PADDING = 4, SCROLL_BAR_WIDTH = 3 };

void menu_free(Menu *menu)
{
    for (int i = 0; i < menu->count; i++) {
        free(menu->items[i].label);
        free(menu->items[i].value);
        free(menu->items[i].text);
    }
    free(menu->items);
    free(menu->title);
    free(menu->explanation);
    *menu = (Menu){0};
}

void menu_begin(Menu *menu, const char *title, const char *explanation)
{
    menu_free(menu);
    set_string(&menu->title, title);
    set_string(&menu->explanation, explanation ? explanation : "");
    menu->hint = "Enter: choose   Esc: back";
}

void menu_add(Menu *menu, const char *label, const char *value, int action, int number, const char *text)
{
    if (!(menu->count & (menu->count - 1)))
        menu->items = reallocate(menu->items, (size_t)larger(2 * menu->count, 1) * sizeof *menu->items);
    MenuItem *item = &menu->items[menu->count++];
    *item = (MenuItem){.action = action, .number = number};
    set_string(&item->label, label);
    set_string(&item->value, value);
    set_string(&item->text, text);
}

void menu_move(Menu *menu, int distance)
{
    if (menu->count && abs(distance) == 1)
        menu->selected = (menu->selected + distance + menu->count) % menu->count;
    else
        menu->selected = larger(0, smaller(menu->selected + distance, menu->count - 1));
}

static uint32_t folded(uint32_t character)
{
    return character <= '~' ? (uint32_t)tolower((int)character) : character;
}

void menu_seek(Menu *menu, uint32_t character)
{
    for (int step = 1; step <= menu->count; step++) {
        const int index = (menu->selected + step) % menu->count;
        const char *label = menu->items[index].label;
        if (folded(next_character(&label)) == folded(character)) {
            menu->selected = index;
            return;
        }
    }
}

static bool contains(Box box, int x, int y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

bool menu_point(Menu *menu, int x, int y)
{
    if (!contains(menu->list, x, y))
        return false;
    menu->selected = menu->top + (y - menu->list.y) / ROW_HEIGHT;
    return true;
}

bool menu_covers(const Menu *menu, int x, int y)
{
    return contains(menu->panel, x, y);
}

static void lay_out(Menu *menu, const Canvas *canvas)
{
    const int lines = canvas_paragraph(NULL, 0, 0, COLUMNS, menu->explanation, 0);
    const int above = BAND_HEIGHT + PADDING + (lines ? lines * CELL_HEIGHT + 2 * PADDING : 0);
    const int below = PADDING + BAND_HEIGHT, width = COLUMNS * CELL_WIDTH + 2 * MARGIN;
    menu->rows = smaller(menu->count, larger(1, (canvas->height - 2 * PADDING - above - below) / ROW_HEIGHT));
    if (!menu->panel.width && !menu->top && menu->selected >= menu->rows)
        menu->top = menu->selected - menu->rows / 2;
    menu->top = larger(smaller(menu->top, menu->selected), menu->selected - menu->rows + 1);
    menu->top = larger(0, smaller(menu->top, menu->count - menu->rows));
    const int height = above + menu->rows * ROW_HEIGHT + below;
    menu->panel = (Box){(canvas->width - width) / 2, (canvas->height - height) / 2, width, height};
    menu->list = (Box){menu->panel.x, menu->panel.y + above, width, menu->rows * ROW_HEIGHT};
}

static void draw_item(const Menu *menu, Canvas *canvas, int index)
{
    const MenuItem *item = &menu->items[index];
    const int x = menu->list.x + MARGIN, y = menu->list.y + (index - menu->top) * ROW_HEIGHT;
    const int label_room = smaller(count_characters(item->label), COLUMNS / 2) + 2;
    const int value_length = item->value ? smaller(count_characters(item->value), COLUMNS - label_room) : 0;
    const bool selected = index == menu->selected;
    if (selected)
        canvas_fill(canvas, (Box){x - PADDING, y, COLUMNS * CELL_WIDTH + 2 * PADDING, ROW_HEIGHT}, COLOUR_CHOSEN);
    canvas_text(canvas, x, y, COLUMNS - value_length - (value_length > 0), item->label, COLOUR_TEXT);
    if (item->value)
        canvas_text(canvas, x + (COLUMNS - value_length) * CELL_WIDTH, y, value_length, item->value,
                    selected ? COLOUR_TEXT : COLOUR_DIM);
}

static void draw_scroll_bar(const Menu *menu, Canvas *canvas)
{
    const Box list = menu->list;
    const int length = larger(ROW_HEIGHT, list.height * menu->rows / menu->count);
    const int y = list.y + (list.height - length) * menu->top / (menu->count - menu->rows);
    canvas_fill(canvas, (Box){list.x + list.width - SCROLL_BAR_WIDTH - 1, y, SCROLL_BAR_WIDTH, length}, COLOUR_DIM);
}

void menu_draw(Menu *menu, Canvas *canvas)
{
    lay_out(menu, canvas);
    const Box panel = menu->panel;
    const int x = panel.x + MARGIN, foot = panel.y + panel.height - BAND_HEIGHT;
    canvas_fill(canvas, (Box){0, 0, canvas->width, canvas->height}, COLOUR_VEIL);
    canvas_fill(canvas, (Box){panel.x - 1, panel.y - 1, panel.width + 2, panel.height + 2}, COLOUR_EDGE);
    canvas_fill(canvas, panel, COLOUR_PANEL);
    canvas_text(canvas, x, panel.y + PADDING, COLUMNS, menu->title, COLOUR_TITLE);
    canvas_fill(canvas, (Box){panel.x, panel.y + BAND_HEIGHT - 1, panel.width, 1}, COLOUR_EDGE);
    canvas_paragraph(canvas, x, panel.y + BAND_HEIGHT + PADDING, COLUMNS, menu->explanation, COLOUR_DIM);
    for (int index = menu->top; index < menu->top + menu->rows; index++)
        draw_item(menu, canvas, index);
    if (menu->rows < menu->count)
        draw_scroll_bar(menu, canvas);
    canvas_fill(canvas, (Box){panel.x, foot, panel.width, 1}, COLOUR_EDGE);
    canvas_text(canvas, x, foot + PADDING, COLUMNS, menu->hint, COLOUR_DIM);
}
