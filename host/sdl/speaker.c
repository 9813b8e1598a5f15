#include "sdl/speaker.h"

/* In left-right pairs. */
enum { CARD_BUFFER = 1024, BLOCK = 4096 };
enum { CHANNELS = 2, PAIR_SIZE = CHANNELS * sizeof(int16_t), FULL_VOLUME = 100 };

static bool wake(Speaker *speaker, Notes *notes)
{
    const SDL_AudioSpec wanted = {
        .freq = SAMPLE_RATE, .format = AUDIO_S16SYS, .channels = CHANNELS, .samples = CARD_BUFFER};
    if (speaker->device || speaker->unavailable)
        return speaker->device != 0;
    if (sdl.SDL_WasInit(SDL_INIT_AUDIO) || sdl.SDL_InitSubSystem(SDL_INIT_AUDIO) == 0)
        speaker->device = sdl.SDL_OpenAudioDevice(NULL, false, &wanted, NULL, 0);
    speaker->unavailable = !speaker->device;
    if (speaker->unavailable)
        notes_add(notes, NOTE_WARNING, "There is no sound: %s", sdl.SDL_GetError());
    else
        sdl.SDL_PauseAudioDevice(speaker->device, false);
    return speaker->device != 0;
}

/* After a gap the queue is filled to its aim at once: one silence is better than many. */
static size_t refilled_queue(Speaker *speaker)
{
    static const int16_t silence[CARD_BUFFER / 4 * CHANNELS];
    size_t queued = sdl.SDL_GetQueuedAudioSize(speaker->device) / PAIR_SIZE;
    if (queued)
        return queued;
    if (speaker->flowing)
        pace_note_gap(&speaker->pace);
    for (; queued < pace_aim(&speaker->pace); queued += sizeof silence / PAIR_SIZE)
        sdl.SDL_QueueAudio(speaker->device, silence, sizeof silence);
    return queued;
}

double speaker_play(Speaker *speaker, JbMachine *machine, int volume, Notes *notes)
{
    const size_t queued = wake(speaker, notes) ? refilled_queue(speaker) : QUEUE_LIMIT;
    /* A card that has stopped taking sound must not slow the machine. */
    if (queued >= QUEUE_LIMIT) {
        speaker_skip(speaker, machine);
        return 1;
    }
    int16_t samples[BLOCK * CHANNELS];
    for (size_t pairs; (pairs = jb_sound(machine, samples, BLOCK));) {
        for (size_t i = 0; i < pairs * CHANNELS; i++)
            samples[i] = (int16_t)(samples[i] * volume * volume / (FULL_VOLUME * FULL_VOLUME));
        sdl.SDL_QueueAudio(speaker->device, samples, (Uint32)(pairs * PAIR_SIZE));
    }
    speaker->flowing = true;
    return pace_stretch(&speaker->pace, queued);
}

void speaker_skip(Speaker *speaker, JbMachine *machine)
{
    int16_t samples[BLOCK * CHANNELS];
    speaker->flowing = false;
    while (jb_sound(machine, samples, BLOCK))
        continue;
}

void speaker_rest(Speaker *speaker)
{
    if (speaker->device)
        sdl.SDL_CloseAudioDevice(speaker->device);
    speaker->device = 0;
}
