/* What the files that steer a program share: the stack of loops and GOSUBs, events, errors and the ways to stop. */
#ifndef OS_CPC_BASIC_FLOW_H
#define OS_CPC_BASIC_FLOW_H

#include "os/cpc/basic/interpreter.h"

/* A frame ends with a byte that gives its size, which tells its kind. */
enum { GOSUB_FRAME = 6, WHILE_FRAME = 7, EVENT_FRAME = 9, INTEGER_FOR_FRAME = 16, REAL_FOR_FRAME = 22 };

/* Every frame begins with the place that it leads back to. */
enum { FRAME_TEXT = 0, FRAME_LINE = 2 };
/* A loop's closer is the address of the WEND, of the NEXT, or of the comma in NEXT j,i. A step follows the limit. */
enum { FRAME_CLOSER = 4, FOR_VARIABLE = 6, FOR_DIRECTION = 8, FOR_LIMIT = 9 };
/* An event's has the kernel's priority from before it, and its block. */
enum { FRAME_PRIORITY = 4, FRAME_BLOCK = 5 };

/* ---- adoption.c ---- */

/* Whether it is the original that has called the machine code which is returning. */
bool basic_original_made_call(const Guest *guest);

/* ---- control.c ---- */

/* Gives the address of a new frame that leads back to the present place, or 0. */
int basic_push_frame(Basic *basic, int size);
void basic_set_stack_top(Basic *basic, int top);
void basic_return_to_frame(Basic *basic, int frame);
/* Forgets loops, GOSUBs, the place in DATA, ON ERROR and what CONT would do. */
void basic_reset_course(Basic *basic);
/* As CLEAR: that, and variables, events and files too. */
void basic_reset_all(Basic *basic);
/* Goes to the line after `destination`. */
Point basic_go_to(Basic *basic, int destination);

/* The size of the frame that ends at `top`, or 0 at the bottom of the stack. */
static inline int frame_below(const Basic *basic, int top)
{
    return top > basic->at->stack ? byte_at(basic, top - 1) : 0;
}

static inline bool in_direct_mode(const Basic *basic)
{
    return word_at(basic, basic->at->line) == 0;
}

/* Takes the text back to the start of the statement. */
static inline void rewind_statement(Basic *basic)
{
    basic->text = word_at(basic, basic->at->statement) + 1;
}

/* ---- events.c ---- */

void basic_arm_break(Basic *basic);
Point basic_return_from_event(Basic *basic, int frame);
/* Takes "GOSUB line" for a sound channel's event, and gives its block. */
int basic_take_sound_event(Basic *basic, int channel);

/* Makes the original's event blocks lead to our routines, and the kernel agree with the frames about which have begun.
 */
void basic_adopt_events(Basic *basic);

/* ---- errors.c ---- */

const char *basic_error_message(int error, bool is_11);
/* Says "Break in 10" and goes to the prompt. CONT will go on from the text. */
Point basic_report_break(Basic *basic);
/* The program has run off its last line, or a direct command off its own. */
Point basic_run_out(Basic *basic);

/* ---- prompt.c ---- */

/* Offers a line for editing in place of "Ready". */
Point basic_edit_line(Basic *basic, int line);
/* Puts a line's text in the input buffer, and gives its length, or -1 if it holds a byte that is no token. */
int basic_list_to_buffer(Basic *basic, int line);

#endif
