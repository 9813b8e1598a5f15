/* Reads a whole listing: comments, continued lines, labels, and line numbers where there are none. */
#include "os/zx/text/listing.h"

#include "base/text.h"
#include "os/zx/text/codes.h"
#include "os/zx/text/tokeniser.h"

#include <stdlib.h>
#include <string.h>

/* Lines without numbers get those that zmakebas would give them. */
enum { FIRST_NUMBER = 10, NUMBER_STEP = 2, NO_NUMBER = -1, MOST_LINES = 20000, MOST_LABELS = 2000 };

typedef struct Line {
    int file_line;
    int number;
    const char *body;
    size_t start, end; /* in Reader.codes */
} Line;

typedef struct Label {
    ZxWord name;
    size_t line;
} Label;

typedef struct Reader {
    const JbFile *file;
    JbError *error;
    Bytes text, codes;
    Line lines[MOST_LINES];
    size_t line_count;
    Label labels[MOST_LABELS];
    size_t label_count;
    bool numbered;
} Reader;

static const char *name_of(const Reader *reader)
{
    return reader->file->name ? reader->file->name : "the listing";
}

static const char *skip_blanks(const char *text)
{
    for (;;) {
        const char *next = text;
        if (zx_from_unicode(utf8_next(&next)) != ' ')
            return text;
        text = next;
    }
}

static bool ends_in_lone_backslash(const char *start, const char *end)
{
    const char *first = end;
    while (first > start && first[-1] == '\\')
        first--;
    return (end - first) % 2 == 1;
}

/* Ends the line at `*text` with a NUL, joining to it those that continue it, and moves past them. Returns how many
 * lines of the file that took. */
static int cut_line(char **text)
{
    const bool comment = *skip_blanks(*text) == '#';
    char *from = *text, *to = *text;
    int count = 0;
    bool continued = true;
    while (continued) {
        const size_t length = strcspn(from, "\n");
        continued = !comment && from[length] && ends_in_lone_backslash(from, from + length);
        const size_t step = length + (from[length] != '\0');
        memmove(to, from, length);
        to += length - continued;
        from += step;
        count++;
    }
    *to = '\0';
    *text = from;
    return count;
}

static const Label *find_label(const Reader *reader, ZxWord name)
{
    for (size_t i = 0; i < reader->label_count; i++) {
        const ZxWord known = reader->labels[i].name;
        if (known.length == name.length && memcmp(known.text, name.text, name.length) == 0)
            return &reader->labels[i];
    }
    return NULL;
}

static int label_number(const void *context, ZxWord name)
{
    const Reader *reader = context;
    const Label *label = find_label(reader, name);
    return !label ? NO_NUMBER : label->line < reader->line_count ? reader->lines[label->line].number : ZX_LAST_LINE;
}

static bool take_label(Reader *reader, const char **text, int file_line)
{
    if (**text != '@')
        return true;
    const ZxWord name = zx_label_at(*text);
    if (name.text[name.length] != ':')
        return error_set(reader->error, "%s:%d: a label must end with a colon", name_of(reader), file_line);
    if (find_label(reader, name))
        return error_set(reader->error, "%s:%d: the label @%.*s is already in use", name_of(reader), file_line,
                         (int)name.length, name.text);
    if (reader->label_count == MOST_LABELS)
        return error_set(reader->error, "%s:%d: more than %d labels", name_of(reader), file_line, MOST_LABELS);
    reader->labels[reader->label_count++] = (Label){name, reader->line_count};
    *text = skip_blanks(name.text + name.length + 1);
    return true;
}

static bool add_line(Reader *reader, const char *text, int file_line)
{
    Line line = {.file_line = file_line, .number = NO_NUMBER, .body = skip_blanks(text)};
    if (!take_label(reader, &line.body, file_line))
        return false;
    if (!*line.body || *line.body == '#')
        return true;
    if (zx_is_digit(*line.body)) {
        char *end = NULL;
        const long number = strtol(line.body, &end, 10);
        if (number < 1 || number > ZX_LAST_LINE)
            return error_set(reader->error, "%s:%d: line numbers go from 1 to %d", name_of(reader), file_line,
                             ZX_LAST_LINE);
        line.number = (int)number;
        line.body = end + (*end == '>'); /* the cursor, in a listing taken from the screen */
        reader->numbered = true;
    }
    if (reader->line_count == MOST_LINES)
        return error_in_file(reader->error, reader->file, "more than %d lines", MOST_LINES);
    reader->lines[reader->line_count++] = line;
    return true;
}

static bool split_lines(Reader *reader)
{
    char *text = (char *)reader->text.data;
    for (int file_line = 1; text && *text;) {
        const char *line = text;
        const int count = cut_line(&text);
        if (!add_line(reader, line, file_line))
            return false;
        file_line += count;
    }
    return reader->line_count > 0 || error_in_file(reader->error, reader->file, "the listing has no lines");
}

static bool number_lines(Reader *reader)
{
    if (reader->numbered)
        return true;
    if (reader->line_count > (ZX_LAST_LINE - FIRST_NUMBER) / NUMBER_STEP)
        return error_in_file(reader->error, reader->file, "too many lines to number");
    for (size_t i = 0; i < reader->line_count; i++)
        reader->lines[i].number = FIRST_NUMBER + NUMBER_STEP * (int)i;
    return true;
}

static bool tokenise_lines(Reader *reader)
{
    ZxVocabulary vocabulary = {.find_label = label_number, .context = reader};
    for (size_t i = 0; i < reader->line_count; i++)
        zx_learn_variables(&vocabulary, reader->lines[i].body);
    for (size_t i = 0; i < reader->line_count; i++) {
        Line *line = &reader->lines[i];
        JbError why;
        line->start = reader->codes.size;
        if (line->number != NO_NUMBER)
            bytes_printf(&reader->codes, "%d", line->number);
        if (!zx_tokenise_with(&vocabulary, line->body, &reader->codes, &why))
            return error_set(reader->error, "%s:%d: %s", name_of(reader), line->file_line, why.message);
        line->end = reader->codes.size;
    }
    return true;
}

/* Whoever starts the listing gives the RUN. */
static void drop_final_run(Reader *reader)
{
    const Line *last = &reader->lines[reader->line_count - 1];
    if (last->end == last->start + 1 && reader->codes.data[last->start] == TOKEN_RUN)
        reader->line_count--;
}

bool zx_read_listing(const JbFile *file, ZxLineFound *found, void *context, JbError *error)
{
    Reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return error_in_file(error, file, "out of memory");
    reader->file = file;
    reader->error = error;
    const bool good = text_decode(file, &reader->text, error) && split_lines(reader) && number_lines(reader) &&
                      tokenise_lines(reader);
    if (good)
        drop_final_run(reader);
    for (size_t i = 0; good && i < reader->line_count; i++) {
        const Line *line = &reader->lines[i];
        found(context, line->file_line, reader->codes.data + line->start, line->end - line->start);
    }
    bytes_free(&reader->text);
    bytes_free(&reader->codes);
    free(reader);
    return good;
}
