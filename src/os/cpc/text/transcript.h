/* Turns what is put on the screen into lines of text for the host. A line ends at a line feed, or when the next
 * character is not further along the same row. Text that only wraps at the edge of its window stays one line. */
#ifndef OS_CPC_TEXT_TRANSCRIPT_H
#define OS_CPC_TEXT_TRANSCRIPT_H

#include "os/cpc/text/text.h"

/* A character written in a cell of the window. */
void cpc_transcript_character(Guest *guest, int character, Cell cell);
/* One written by the graphics VDU at a point in base coordinates. */
void cpc_transcript_graphic_character(Guest *guest, int character, int x, int y);
/* A line that the editor has finished with. The cursor is after it. */
void cpc_transcript_edited_line(Guest *guest, const uint8_t *text, int length);

void cpc_transcript_line_feed(Guest *guest);
void cpc_transcript_cursor_placed(Guest *guest);
void cpc_transcript_cleared(Guest *guest);

#endif
