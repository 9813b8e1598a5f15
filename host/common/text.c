#include "common/text.h"

#include <stdlib.h>
#include <string.h>

uint32_t next_character(const char **text)
{
    const unsigned char first = (unsigned char)**text;
    *text += first != 0;
    if (first < 0x80)
        return first;
    const int following = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : 1;
    uint32_t character = first & (0x3FU >> following);
    for (int i = 0; i < following; i++, ++*text) {
        if (first < 0xC2 || ((unsigned char)**text & 0xC0) != 0x80)
            return REPLACEMENT_CHARACTER;
        character = character << 6 | ((unsigned char)**text & 0x3F);
    }
    return character ? character : REPLACEMENT_CHARACTER;
}

int count_characters(const char *text)
{
    int count = 0;
    while (next_character(&text))
        count++;
    return count;
}

void set_string(char **string, const char *value)
{
    char *copy = value ? format_text("%s", value) : NULL;
    free(*string);
    *string = copy;
}

const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_stem(const char *path)
{
    char *stem = format_text("%s", last_component(path));
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = 0;
    return stem;
}

char *parent_folder(const char *path)
{
    const int length = (int)(last_component(path) - path);
    return format_text("%.*s", length > 1 ? length - 1 : length, path);
}
