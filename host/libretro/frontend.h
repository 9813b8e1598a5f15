/* What the libretro front end lends the core: its callbacks, its folders and its on-screen messages. */
#ifndef LIBRETRO_FRONTEND_H
#define LIBRETRO_FRONTEND_H

#include "common/report.h"

#include <libretro.h>

typedef struct Frontend {
    retro_environment_t environment;
    retro_video_refresh_t video;
    retro_audio_sample_batch_t audio;
    retro_input_poll_t poll;
    retro_input_state_t input;
} Frontend;

extern Frontend frontend;

/* For the RETRO_ENVIRONMENT_ questions whose answer is a bool. */
bool frontend_says(unsigned question);
/* For those whose answer is a folder; NULL if there is none. */
const char *frontend_folder(unsigned question);

enum { ENABLE_VIDEO = 1, ENABLE_AUDIO = 2, ENABLE_FAST_STATES = 4 };

/* What it wants of this frame. States are "fast" when they are its own, for run-ahead, and not the user's. */
int frontend_enabled(void);

/* A line in the log. A warning or an error is shown on the screen too. */
void frontend_tell(enum retro_log_level level, const char *message);

#endif
