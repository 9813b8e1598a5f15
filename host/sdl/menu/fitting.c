#include "sdl/menu/fitting.h"

#include <math.h>

Box fit_picture(const JbPicture *picture, Scaling scaling, int width, int height)
{
    const int rows = picture->height * picture->line_repeat;
    const int whole = smaller(width / picture->width, height / rows);
    Box box = {.width = smaller(width, (int)lround(height * picture->aspect)),
               .height = smaller(height, (int)lround(width / picture->aspect))};
    if (scaling == SCALING_WHOLE && whole)
        box = (Box){.width = whole * picture->width, .height = whole * rows};
    box.x = (width - box.width) / 2;
    box.y = (height - box.height) / 2;
    return box;
}

int canvas_scale(int width, int height)
{
    return larger(1, smaller(width / SMALLEST_CANVAS_WIDTH, height / SMALLEST_CANVAS_HEIGHT));
}
