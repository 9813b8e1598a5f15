#include "sdl/player/recipe.h"

#include "common/text.h"

#include <stdlib.h>

Recipe recipe_copy(const Recipe *recipe)
{
    Recipe copy = *recipe;
    copy.path = copy.member = copy.command = NULL;
    set_string(&copy.path, recipe->path);
    set_string(&copy.member, recipe->member);
    set_string(&copy.command, recipe->command);
    return copy;
}

void recipe_free(Recipe *recipe)
{
    free(recipe->path);
    free(recipe->member);
    free(recipe->command);
    *recipe = (Recipe){0};
}

static void drop_what_goes_with_file(Options *options)
{
    options->disc = options->disc_b = options->tape = NULL;
    options->command = options->arguments = options->origin = options->entry = options->type = NULL;
    options->coverage = NULL;
    options->microdrives = options->symbols = options->suppressions = (Words){0};
}

Options recipe_options(const Recipe *recipe, const Options *given)
{
    Options options = *given;
    if (!recipe->as_given)
        drop_what_goes_with_file(&options);
    if (!recipe->with_roms) {
        options.roms = (Words){0};
        options.interface1 = false;
    }
    options.machine = jb_model_name(recipe->model);
    options.member = recipe->member;
    if (recipe->command)
        options.command = recipe->command;
    if (recipe->insert == JB_FILE_DISC)
        options.disc = recipe->path;
    else if (recipe->insert == JB_FILE_TAPE)
        options.tape = recipe->path;
    else if (recipe->insert == JB_FILE_CARTRIDGE)
        options.microdrives = (Words){(const char **)&recipe->path, 1};
    return options;
}

const char *recipe_file(const Recipe *recipe)
{
    return recipe->insert == JB_FILE_UNKNOWN ? recipe->path : NULL;
}
