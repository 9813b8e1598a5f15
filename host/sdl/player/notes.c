#include "sdl/player/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double seconds_to_notice = 1.5, seconds_a_character = 0.04;

static void remove_note(Notes *notes, int index)
{
    memmove(&notes->list[index], &notes->list[index + 1], (size_t)(--notes->count - index) * sizeof(Note));
    notes->edition++;
}

void notes_add(Notes *notes, NoteKind kind, const char *format, ...)
{
    Note note = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    note.seconds_left = seconds_to_notice + seconds_a_character * (double)strlen(note.text);
    if (is_alarming(kind)) {
        note.seconds_left *= 2;
        tell("%s", note.text);
    }
    for (int i = notes->count - 1; i >= 0; i--)
        if (notes->list[i].kind == kind && (kind == NOTE_BRIEF || strcmp(notes->list[i].text, note.text) == 0))
            remove_note(notes, i);
    if (notes->count == MOST_NOTES)
        remove_note(notes, 0);
    notes->list[notes->count++] = note;
    notes->edition++;
}

bool notes_check(Notes *notes, bool done, const JbError *error)
{
    if (!done)
        notes_add(notes, NOTE_WARNING, "%s", error->message);
    return done;
}

bool notes_opening(Notes *notes, bool opened, const JbError *error)
{
    for (int i = notes->count - 1; i >= 0; i--)
        if (notes->list[i].kind == NOTE_REFUSAL)
            remove_note(notes, i);
    if (!opened)
        notes_add(notes, NOTE_REFUSAL, "%s", error->message);
    return opened;
}

void notes_age(Notes *notes, double seconds)
{
    for (int i = notes->count - 1; i >= 0; i--) {
        notes->list[i].seconds_left -= seconds;
        if (notes->list[i].seconds_left <= 0)
            remove_note(notes, i);
    }
}
