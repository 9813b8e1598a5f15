/* Creating, resetting, running and setting up a machine. */
#include "inspect/inspector.h"
#include "machines/systems.h"

#include <stdlib.h>

enum { LOWEST_SAMPLE_RATE = 8000, HIGHEST_SAMPLE_RATE = 192000, MICROSECONDS_PER_SECOND = 1000000 };

static void connect_host(Machine *machine, const JbConfig *config)
{
    machine->hooks = config->hooks;
    machine->settings[JB_VIDEO] = machine->settings[JB_FAST_TAPE] = true;
    machine->basic_line = -1;
    machine->guest.host = &session_host;
    machine->guest.model = (int)(machine->model - machine->system->first_model);
    machine->guest.cpu.bus.context = machine;
    if (config->folder) {
        machine->folder = *config->folder;
        machine->guest.folder = &machine->folder;
    }
}

static bool connect_sound(Machine *machine, int sample_rate, JbError *error)
{
    if (sample_rate == 0)
        return true;
    if (sample_rate < LOWEST_SAMPLE_RATE || sample_rate > HIGHEST_SAMPLE_RATE)
        return error_set(error, "the sample rate %d is not from %d to %d", sample_rate, LOWEST_SAMPLE_RATE,
                         HIGHEST_SAMPLE_RATE);
    machine->mixer = mixer_create(machine->clock_rate, sample_rate);
    return machine->mixer || error_set(error, "out of memory");
}

JbMachine *jb_create(const JbConfig *config, JbError *error)
{
    JbConfig settled = *config;
    if (settled.model == JB_MODEL_ANY)
        settled.model = JB_CPC6128;
    const System *system = system_of(settled.model);
    Machine *machine = system ? calloc(1, system->size) : NULL;
    if (!machine) {
        error_set(error, system ? "out of memory" : "there is no such model");
        return NULL;
    }
    machine->system = system;
    machine->model = settled.model;
    connect_host(machine, &settled);
    if (!system->create(machine, &settled, error) || !connect_sound(machine, settled.sample_rate, error)) {
        jb_destroy(machine);
        return NULL;
    }
    jb_reset(machine);
    if (system->apply_settings)
        system->apply_settings(machine);
    return machine;
}

void jb_destroy(JbMachine *machine)
{
    if (!machine)
        return;
    inspector_destroy(machine->inspector);
    machine->system->destroy(machine);
    mixer_destroy(machine->mixer);
    typist_clear(&machine->keyboard);
    session_clear(&machine->session);
    free(machine);
}

JbModel jb_model(const JbMachine *machine)
{
    return machine->model;
}

void jb_reset(JbMachine *machine)
{
    typist_clear(&machine->keyboard);
    session_clear(&machine->session);
    inspector_forget(machine->inspector);
    guest_reset(&machine->guest);
    machine->system->reset(machine);
}

bool jb_connect(JbMachine *machine, JbMachine *other, JbError *error)
{
    if (!machine->system->connect || machine->system != other->system)
        return error_set(error, "a %s and a %s have no network in common", jb_model_name(machine->model),
                         jb_model_name(other->model));
    return machine->system->connect(machine, other, error);
}

void jb_set(JbMachine *machine, JbSetting setting, bool on)
{
    if ((unsigned)setting >= JB_SETTING_COUNT || machine->settings[setting] == on)
        return;
    machine->settings[setting] = on;
    machine->guest.turbo = machine->settings[JB_TURBO];
    machine->guest.frozen = machine->settings[JB_FROZEN];
    if (machine->mixer)
        mixer_mute(machine->mixer, machine->settings[JB_MUTE]);
    if (machine->system->apply_settings)
        machine->system->apply_settings(machine);
}

JbStop jb_run(JbMachine *machine, uint64_t microseconds)
{
    const uint64_t seconds = earlier(microseconds / MICROSECONDS_PER_SECOND, UINT32_MAX);
    const uint64_t rest = microseconds % MICROSECONDS_PER_SECOND * machine->clock_rate;
    const uint64_t t_states =
        seconds * machine->clock_rate + (rest + MICROSECONDS_PER_SECOND - 1) / MICROSECONDS_PER_SECOND;
    return machine_run_until(machine, machine_now(machine) + t_states);
}

JbStop jb_run_frame(JbMachine *machine)
{
    machine->stop_at_frame = true;
    const JbStop stop = machine_run_until(machine, machine_now(machine) + 3 * (uint64_t)machine->frame_length);
    machine->stop_at_frame = false;
    return stop;
}

void jb_stop(JbMachine *machine)
{
    machine_stop(machine, JB_STOP_REQUESTED);
}

const char *jb_stop_message(const JbMachine *machine)
{
    return machine->stop_message.message;
}

uint64_t jb_time(const JbMachine *machine)
{
    const uint64_t now = machine_now(machine), rate = machine->clock_rate;
    return now / rate * MICROSECONDS_PER_SECOND + now % rate * MICROSECONDS_PER_SECOND / rate;
}

double jb_frame_rate(const JbMachine *machine)
{
    return (double)machine->clock_rate / machine->frame_length;
}

bool jb_program_failed(const JbMachine *machine)
{
    return machine->session.failed;
}
