#include "sdl/player/choices.h"

#include "common/models.h"
#include "common/unpack.h"

#include <stdlib.h>
#include <string.h>

void list_members(const char *path, void (*found)(void *context, const char *name), void *context)
{
    InputFile input;
    JbError ignored;
    if (strcmp(path, "-") == 0 || !input_read(path, &input, &ignored))
        return;
    unpack_rivals(&input.file, found, context);
    input_free(&input);
}

static void note_any(void *context, const char *name)
{
    (void)name;
    *(bool *)context = true;
}

bool archive_needs_choice(const char *path)
{
    bool any = false;
    list_members(path, note_any, &any);
    return any;
}

/* NULL if the item is no program. A CPC runs a listing with no header too, if it is named as one. */
static char *command_for(Family family, const JbItem *item)
{
    const char *dot = strrchr(item->name, '.'), *type = dot ? dot + 1 : "";
    const bool basic = item->type == JB_ITEM_BASIC || item->type == JB_ITEM_PROTECTED_BASIC;
    if (family == FAMILY_SPECTRUM)
        return basic && !strchr(item->name, '"')
                   ? format_text("LOAD *\"m\";1;\"%s\"%s", item->name, item->has_entry ? "" : "\nRUN")
                   : NULL;
    if (strchr(item->name, ':'))
        return NULL;
    if (family == FAMILY_PCW)
        return strcmp(type, "COM") == 0 || strcmp(type, "SUB") == 0 ? format_text("%s", item->name) : NULL;
    const bool runs = basic || strcmp(type, "BAS") == 0 || (item->type == JB_ITEM_CODE && item->entry);
    return runs ? format_text("RUN\"%s", item->name) : NULL;
}

void list_programs(const JbMachine *machine, JbSlot slot,
                   void (*found)(void *context, const char *name, const char *command), void *context)
{
    JbBuffer bytes;
    if (!jb_media_save(machine, slot, &bytes, NULL))
        return;
    JbImage *image = jb_image_open(&(JbFile){slot < JB_TAPE ? "a.dsk" : "a.mdr", bytes.data, bytes.size}, NULL, NULL);
    const JbCatalogue catalogue = image ? jb_image_catalogue(image) : (JbCatalogue){0};
    for (size_t i = 0; i < catalogue.count; i++) {
        char *command = command_for(model_family(jb_model(machine)), &catalogue.items[i]);
        if (command)
            found(context, catalogue.items[i].name, command);
        free(command);
    }
    if (image)
        jb_image_close(image);
    jb_buffer_free(&bytes);
}
