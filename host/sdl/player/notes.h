/* Remarks that the window shows for a while. */
#ifndef SDL_PLAYER_NOTES_H
#define SDL_PLAYER_NOTES_H

#include "common/report.h"

enum { MOST_NOTES = 3 };

/* A new note replaces any other of its kind, but for the library's remarks and warnings. */
typedef enum NoteKind {
    NOTE_BRIEF,
    NOTE_REMARK,
    NOTE_WARNING, /* also goes to standard error, which outlasts the window */
    NOTE_REFUSAL, /* the same, but of a file that would not open, so it lapses when one does */
} NoteKind;

typedef struct Note {
    NoteKind kind;
    char text[sizeof(JbError) + 200];
    double seconds_left;
} Note;

static inline bool is_alarming(NoteKind kind)
{
    return kind == NOTE_WARNING || kind == NOTE_REFUSAL;
}

/* Valid when zeroed. */
typedef struct Notes {
    Note list[MOST_NOTES]; /* oldest first */
    int count;
    unsigned edition; /* goes up with each change */
} Notes;

void notes_add(Notes *notes, NoteKind kind, const char *format, ...) PRINTF_LIKE(3);
/* Adds the error as a warning unless `done`, which it returns. */
bool notes_check(Notes *notes, bool done, const JbError *error);
/* Takes the outcome of opening a file, and returns it. */
bool notes_opening(Notes *notes, bool opened, const JbError *error);
void notes_age(Notes *notes, double seconds);

#endif
