/* jumpblock play: a window with sound, at true speed. */
#include "cli/commands.h"
#include "common/signals.h"
#include "sdl/events.h"
#include "sdl/pads.h"
#include "sdl/speaker.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { FAST_FORWARD_FRAMES = 5, MOST_FRAMES_BEHIND = 5, FRAMES_A_REWIND_STEP = 2 };

/* Seconds. While the machine stands still, events are looked for less often once the user has gone. */
static const double attentive_wait = 0.015, drowsy_wait = 0.1, attention_span = 3, watch_interval = 0.15;

typedef struct Play {
    Desk desk;
    Window window;
    Speaker speaker;
    Pads pads;
    uint64_t end; /* of --seconds, in Player.played */
    double due;   /* when the next frame is to run */
    double last_turn, last_event, last_watch;
} Play;

/* Xlib ends the program when the display goes away. */
static Player *player_at_exit;

static void keep_media_at_exit(void)
{
    if (player_at_exit)
        player_secure(player_at_exit, ALL_SLOTS);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void sleep_until(double time)
{
    const double left = time - seconds_now();
    if (left > 0)
        nanosleep(&(struct timespec){(time_t)left, (long)(fmod(left, 1) * 1e9)}, NULL);
}

static bool is_over(const Play *play)
{
    return play->desk.quitting || signals_caught() || play->desk.player.played >= play->end;
}

static void take_events(Play *play)
{
    const double now = seconds_now();
    for (SDL_Event event; !play->desk.quitting && sdl.SDL_PollEvent(&event); play->last_event = now) {
        pads_handle(&play->pads, &play->desk, &event);
        handle_event(&play->window, &play->desk, &event);
    }
    pads_pass_time(&play->pads, &play->desk, now - play->last_turn);
    notes_age(&play->desk.player.notes, now - play->last_turn);
    play->last_turn = now;
    if (play->desk.player.given->watch && !play->desk.depth && now - play->last_watch >= watch_interval) {
        play->last_watch = now;
        player_reload_if_changed(&play->desk.player);
    }
}

/* As many frames as take the time of one, in silence. */
static void hurry(Play *play, double period)
{
    Player *player = &play->desk.player;
    const double until = seconds_now() + period;
    do
        player_run_frame(player);
    while (player_wants_haste(player) && !is_over(play) && seconds_now() < until);
    speaker_skip(&play->speaker, player_machine(player));
    play->due = seconds_now();
}

/* Fast-forward plays the sound of one frame in several, at its true pitch. */
static void run_frames_due(Play *play, double period)
{
    Player *player = &play->desk.player;
    const int unheard = play->desk.fast || play->desk.fast_held ? FAST_FORWARD_FRAMES - 1 : 0;
    const double now = seconds_now();
    if (now - play->due > MOST_FRAMES_BEHIND * period)
        play->due = now;
    while (play->due <= now && !is_over(play)) {
        for (int i = 0; i < unheard && !is_over(play); i++)
            player_run_frame(player);
        if (unheard)
            speaker_skip(&play->speaker, player_machine(player));
        const uint64_t began = player->played;
        player_run_frame(player);
        const double length = fmax((double)(player->played - began) / 1e6, period / 10);
        play->due += length * speaker_play(&play->speaker, player_machine(player),
                                           player->settings.values[SETTING_VOLUME], &player->notes);
    }
}

static void advance(Play *play)
{
    Player *player = &play->desk.player;
    const double period = 1 / jb_frame_rate(player_machine(player));
    if (desk_is_still(&play->desk)) {
        speaker_rest(&play->speaker);
        speaker_skip(&play->speaker, player_machine(player));
        const bool attentive = play->last_turn - play->last_event < attention_span || play->pads.repeating;
        play->due = seconds_now() + (attentive ? attentive_wait : drowsy_wait);
    } else if (play->desk.rewinding) {
        if (!player_step_back(player))
            notes_add(&player->notes, NOTE_BRIEF, "This is as far back as it goes");
        speaker_skip(&play->speaker, player_machine(player));
        play->due = seconds_now() + FRAMES_A_REWIND_STEP * period;
    } else if (player_wants_haste(player)) {
        hurry(play, period);
    } else {
        run_frames_due(play, period);
    }
}

static int play_to_end(Play *play)
{
    Player *player = &play->desk.player;
    pads_start();
    notes_add(&player->notes, NOTE_BRIEF, "F1: help   F10: menu");
    player_at_exit = player;
    atexit(keep_media_at_exit);
    play->due = play->last_turn = seconds_now();
    for (take_events(play); !is_over(play); take_events(play)) {
        advance(play);
        window_show(&play->window, &play->desk);
        sleep_until(play->due);
    }
    player_at_exit = NULL;
    return player_finish(player);
}

static int play_in_window(Play *play)
{
    JbError error;
    if (!sdl_start(&error))
        return tell_error(&error);
    const int status = window_open(&play->window, &play->desk, &error) ? play_to_end(play) : tell_error(&error);
    pads_close(&play->pads);
    speaker_rest(&play->speaker);
    window_close(&play->window);
    sdl_stop();
    return status;
}

int command_play(const Options *options)
{
    Play *play = allocate(sizeof *play);
    JbError error;
    play->end = UINT64_MAX;
    signals_catch();
    const bool ready = options_seconds(options, &play->end, &error) && desk_open(&play->desk, options, &error);
    const int status = ready ? play_in_window(play) : tell_error(&error);
    desk_close(&play->desk);
    free(play);
    return signals_pass_on(status);
}
