#include "libretro/frontend.h"

enum { MESSAGE_FRAMES = 400 };

Frontend frontend;

RETRO_API void retro_set_video_refresh(retro_video_refresh_t callback)
{
    frontend.video = callback;
}

/* Sound goes in batches. */
RETRO_API void retro_set_audio_sample(retro_audio_sample_t callback)
{
    (void)callback;
}

RETRO_API void retro_set_audio_sample_batch(retro_audio_sample_batch_t callback)
{
    frontend.audio = callback;
}

RETRO_API void retro_set_input_poll(retro_input_poll_t callback)
{
    frontend.poll = callback;
}

RETRO_API void retro_set_input_state(retro_input_state_t callback)
{
    frontend.input = callback;
}

bool frontend_says(unsigned question)
{
    bool answer = false;
    return frontend.environment(question, &answer) && answer;
}

const char *frontend_folder(unsigned question)
{
    const char *folder = NULL;
    return frontend.environment(question, &folder) && folder && *folder ? folder : NULL;
}

int frontend_enabled(void)
{
    int enabled = 0;
    return frontend.environment(RETRO_ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE, &enabled) ? enabled
                                                                                    : ENABLE_VIDEO | ENABLE_AUDIO;
}

void frontend_tell(enum retro_log_level level, const char *message)
{
    struct retro_log_callback log = {0};
    if (frontend.environment(RETRO_ENVIRONMENT_GET_LOG_INTERFACE, &log) && log.log)
        log.log(level, "%s\n", message);
    else if (level >= RETRO_LOG_WARN)
        tell("%s", message);
    if (level >= RETRO_LOG_WARN)
        frontend.environment(RETRO_ENVIRONMENT_SET_MESSAGE, &(struct retro_message){message, MESSAGE_FRAMES});
}
