/* Circles and arcs, as runs of chords. One routine draws one chord, so that a curve grows at the original's pace: the
 * three operands stay on the calculator stack, and the machine stack holds the count of chords done, and for an arc
 * its start. */
#include "os/zx/calculator/stack.h"
#include "os/zx/screen/screen.h"

#include <math.h>

enum { NEXT_OF_CIRCLE = 0x3EC0, NEXT_OF_ARC = 0x3EC1, OPERANDS = 3, MOST_CHORDS = 252, FURTHEST = 255 };

typedef struct Curve {
    double x, y;   /* the start */
    double dx, dy; /* the first chord */
    double turn;   /* from one chord to the next */
    int chords;    /* 0 if it is too small to be a curve */
} Curve;

static double operand(const Guest *guest, int index)
{
    return zx_to_double(zx_load_number(guest, peek_word(guest, ZX_STKEND) - ZX_NUMBER_SIZE * (OPERANDS - index)));
}

static int chord_count(double angle, double size)
{
    const double wanted = floor(fabs(angle) * sqrt(size) / 2 + 0.5);
    return wanted < MOST_CHORDS ? min_int(4 * ((int)wanted / 4) + 4, MOST_CHORDS) : MOST_CHORDS;
}

static Curve circle_of(const Guest *guest)
{
    const double radius = fabs(operand(guest, 2));
    const int chords = chord_count(2 * ZX_PI, radius);
    const double chord = 2 * radius * sin(ZX_PI / chords);
    return (Curve){.x = operand(guest, 0) + radius,
                   .y = operand(guest, 1) - chord / 2,
                   .dy = chord,
                   .turn = 2 * ZX_PI / chords,
                   .chords = radius < 1 || chord < 1 ? 0 : chords};
}

static Curve arc_of(const Guest *guest, int start)
{
    const double dx = operand(guest, 0), dy = operand(guest, 1), angle = operand(guest, 2);
    const double sine = zx_to_double(zx_sine(zx_from_double(angle / 2)));
    const double size = sine == 0 ? 0 : (fabs(dx) + fabs(dy)) / fabs(sine);
    if (size < 1)
        return (Curve){0};
    const int chords = chord_count(angle, size);
    const double scale = sin(angle / 2 / chords) / sine, back = (angle / chords - angle) / 2;
    Curve arc = {.x = low_byte(start), .y = high_byte(start), .turn = angle / chords};
    arc.dx = scale * (dx * cos(back) - dy * sin(back));
    arc.dy = scale * (dx * sin(back) + dy * cos(back));
    arc.chords = fabs(arc.dx) + fabs(arc.dy) < 1 ? 0 : chords;
    return arc;
}

static void draw_towards(Guest *guest, double x, double y)
{
    const int dx = zx_round_within(guest, x - peek(guest, ZX_COORDS), -FURTHEST, FURTHEST);
    const int dy = zx_round_within(guest, y - peek(guest, ZX_COORDS + 1), -FURTHEST, FURTHEST);
    if (!zx_raised(guest))
        zx_draw_line(guest, dx, dy);
}

/* Draws the next chord, and returns whether more are to come. */
static bool draw_chord(Guest *guest, Curve curve)
{
    const int done = min_int(stacked(guest, 0), MOST_CHORDS) + 1;
    const double cosine = cos(curve.turn), sine = sin(curve.turn);
    for (int i = 0; i < done; i++) {
        const double dx = curve.dx;
        curve.x += dx;
        curve.y += curve.dy;
        curve.dx = dx * cosine - curve.dy * sine;
        curve.dy = dx * sine + curve.dy * cosine;
    }
    set_stacked(guest, 0, done);
    draw_towards(guest, curve.x, curve.y);
    charge(guest, COST_CHORD);
    return done < curve.chords;
}

static Step end_curve(Guest *guest, int stacked_words)
{
    if (zx_raised(guest))
        return zx_settled(guest);
    drop(guest, stacked_words);
    for (int i = 0; i < OPERANDS; i++)
        zx_pop(guest);
    zx_use_permanent_colours(guest);
    return finish(guest, 0);
}

static Step next_of_circle(Guest *guest)
{
    return draw_chord(guest, circle_of(guest)) ? zx_jump(guest, NEXT_OF_CIRCLE) : end_curve(guest, 1);
}

static Step next_of_arc(Guest *guest)
{
    return draw_chord(guest, arc_of(guest, stacked(guest, 1))) ? zx_jump(guest, NEXT_OF_ARC) : end_curve(guest, 2);
}

Step zx_circle_statement(Guest *guest)
{
    const Curve circle = circle_of(guest);
    charge(guest, fabs(operand(guest, 2)) < 1 ? 0 : COST_CURVE);
    if (circle.chords == 0) {
        zx_pop(guest);
        return zx_plot_statement(guest);
    }
    const int x = zx_round_within(guest, circle.x, -FURTHEST, FURTHEST);
    const int y = zx_round_within(guest, circle.y, -FURTHEST, FURTHEST);
    if (!zx_raised(guest))
        poke_word(guest, ZX_COORDS, make_word(max_int(y, -y), max_int(x, -x)));
    push(guest, 0);
    return zx_jump(guest, NEXT_OF_CIRCLE);
}

Step zx_arc_statement(Guest *guest)
{
    const int start = peek_word(guest, ZX_COORDS);
    charge(guest, COST_SINE);
    if (arc_of(guest, start).chords == 0) {
        zx_pop(guest);
        return zx_line_statement(guest);
    }
    charge(guest, COST_CURVE + 2 * COST_SINE);
    push(guest, start);
    push(guest, 0);
    return jump(guest, NEXT_OF_ARC);
}

static const SystemCall calls[] = {
    ZX_CALL("CIRCLE", 0x232D, zx_circle_statement, NULL, NULL, ZX_ALL " HL'",
            "Draws a circle, with x, y and the radius on the calculator stack."),
    ZX_CALL("ARC", 0x2394, zx_arc_statement, NULL, NULL, ZX_ALL " HL'",
            "Draws an arc from COORDS, with x, y and the angle on the calculator stack."),
};

static const ResumePoint points[] = {RESUME_POINT(NEXT_OF_CIRCLE, next_of_circle),
                                     RESUME_POINT(NEXT_OF_ARC, next_of_arc)};

const Manager zx_curve_manager = {"graphics", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
