/* What a machine is made from, kept so that it can be made again: when the build changes, or as another model. */
#ifndef SDL_PLAYER_RECIPE_H
#define SDL_PLAYER_RECIPE_H

#include "common/options.h"

/* It owns its strings, which may be NULL. */
typedef struct Recipe {
    char *path, *member;
    char *command;     /* the start that the user picked */
    JbModel model;     /* JB_MODEL_ANY leaves it to the file */
    JbFileKind insert; /* the file's kind, if it is only to be inserted */
    bool as_given;     /* the command line's media and ways of starting apply */
    bool with_roms;    /* and its ROM images and Interface 1 */
} Recipe;

Recipe recipe_copy(const Recipe *recipe);
void recipe_free(Recipe *recipe);

/* The command line's options as the recipe changes them. They point into both. */
Options recipe_options(const Recipe *recipe, const Options *given);
/* FILE, for launch_open. */
const char *recipe_file(const Recipe *recipe);

#endif
