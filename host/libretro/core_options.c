#include "libretro/core_options.h"

#include <stdio.h>
#include <string.h>

/* The keys and values are stored in users' option files, so they never change. */
typedef enum OptionIndex {
    SYSTEM,
    CPC_MODEL,
    ZX_MODEL,
    PCW_MODEL,
    AUTOSTART,
    OWN_ROMS,
    CRTC,
    RAM_EXPANSION,
    INTERFACE1,
    MONITOR,
    TURBO,
    FAST_TAPE,
    KEYBOARD,
    STICK,
    FIRST_BUTTON,
    OPTION_COUNT = FIRST_BUTTON + KEY_BUTTONS
} OptionIndex;

const unsigned key_buttons[KEY_BUTTONS] = {
    RETRO_DEVICE_ID_JOYPAD_START, RETRO_DEVICE_ID_JOYPAD_Y,  RETRO_DEVICE_ID_JOYPAD_X, RETRO_DEVICE_ID_JOYPAD_L,
    RETRO_DEVICE_ID_JOYPAD_R,     RETRO_DEVICE_ID_JOYPAD_L2, RETRO_DEVICE_ID_JOYPAD_R2};

/* clang-format off */
#define OPTION(key, title, help, category, preset, ...) \
    {"jumpblock_" key, title, NULL, help, NULL, category, {__VA_ARGS__}, preset}
#define SWITCH(key, title, help, category, preset) \
    OPTION(key, title, help, category, preset, {"disabled", NULL}, {"enabled", NULL})
#define K(name) {#name, NULL}
#define BUTTON(key, title, preset) \
    OPTION("button_" key, title " button's key", NULL, "input", preset, K(none), K(ENTER), K(SPACE), K(ESC), K(DEL), \
           K(SHIFT), K(CTRL), K(UP), K(DOWN), K(LEFT), K(RIGHT), K(0), K(1), K(2), K(3), K(4), K(5), K(6), K(7), K(8), \
           K(9), K(A), K(B), K(C), K(D), K(E), K(F), K(G), K(H), K(I), K(J), K(K), K(L), K(M), K(N), K(O), K(P), K(Q), \
           K(R), K(S), K(T), K(U), K(V), K(W), K(X), K(Y), K(Z))
#define AUTOMATIC {"auto", "What the content needs"}

static struct retro_core_option_v2_category categories[] = {
    {"machine", "Machine", "The hardware. Changes take effect on restart."},
    {"running", "Picture and speed", "The monitor, and what is hurried along."},
    {"input", "Input", "The keyboard and the pad."},
    {NULL, NULL, NULL},
};

static struct retro_core_option_v2_definition definitions[OPTION_COUNT + 1] = {
    [SYSTEM] = OPTION("system", "System", "Used with no content, or content that could be for any.", "machine", "cpc",
                      {"cpc", "Amstrad CPC"}, {"zx", "ZX Spectrum"}, {"pcw", "Amstrad PCW"}),
    [CPC_MODEL] = OPTION("cpc_model", "CPC model", NULL, "machine", "auto",
                         AUTOMATIC, {"cpc464", "464"}, {"cpc664", "664"}, {"cpc6128", "6128"}),
    [ZX_MODEL] = OPTION("zx_model", "Spectrum model", NULL, "machine", "auto",
                        AUTOMATIC, {"zx48", "48K"}, {"zx128", "128K"}),
    [PCW_MODEL] = OPTION("pcw_model", "PCW model", NULL, "machine", "auto",
                         AUTOMATIC, {"pcw8256", "8256"}, {"pcw8512", "8512"}),
    [AUTOSTART] = SWITCH("autostart", "Start discs and tapes", "Otherwise they are only put in.", "machine", "enabled"),
    [OWN_ROMS] = SWITCH("own_roms", "Use your own ROM images",
                        "Files such as jumpblock/cpc6128-lower.rom in the system folder replace the built-in code.",
                        "machine", "disabled"),
    [CRTC] = OPTION("crtc", "CPC video controller", "A few demos need type 0.", "machine", "1",
                    {"0", "Type 0"}, {"1", "Type 1"}),
    [RAM_EXPANSION] = SWITCH("ram_expansion", "CPC 512K expansion", NULL, "machine", "disabled"),
    [INTERFACE1] = SWITCH("interface1", "Spectrum Interface 1", "A cartridge brings it anyway.", "machine", "disabled"),
    [MONITOR] = OPTION("monitor", "CPC monitor", NULL, "running", "colour", {"colour", "Colour"}, {"green", "Green"}),
    [TURBO] = SWITCH("turbo", "Turbo system", "BASIC and system calls take next to no time.", "running", "disabled"),
    [FAST_TAPE] = SWITCH("fast_tape", "Fast tape", "The system's own tape routines load at once.", "running",
                         "enabled"),
    [KEYBOARD] = OPTION("keyboard", "Keyboard", "By position suits games; by character suits typing.", "input",
                        "position", {"position", "By position"}, {"character", "By character"}),
    [STICK] = OPTION("stick", "First pad's directions and fire", "The PCW has no joystick, and gets cursor keys.",
                     "input", "joystick", {"joystick", "Joystick (Kempston on a Spectrum)"},
                     {"sinclair", "Sinclair joystick"}, {"cursor", "Cursor keys and SPACE"},
                     {"qaop", "Q, A, O, P and SPACE"}),
    BUTTON("start", "Start", "ENTER"), BUTTON("y", "Y", "SPACE"), BUTTON("x", "X", "ESC"), BUTTON("l", "L", "1"),
    BUTTON("r", "R", "2"), BUTTON("l2", "L2", "3"), BUTTON("r2", "R2", "0"),
};
/* clang-format on */

/* For older front ends: "Title; default|other|other". */
static void declare_as_variables(void)
{
    static char texts[OPTION_COUNT][256];
    static struct retro_variable variables[OPTION_COUNT + 1];
    for (int i = 0; i < OPTION_COUNT; i++) {
        const struct retro_core_option_v2_definition *option = &definitions[i];
        snprintf(texts[i], sizeof texts[i], "%s; %s", option->desc, option->default_value);
        for (const struct retro_core_option_value *choice = option->values; choice->value; choice++) {
            const size_t used = strlen(texts[i]);
            if (strcmp(choice->value, option->default_value) != 0)
                snprintf(texts[i] + used, sizeof texts[i] - used, "|%s", choice->value);
        }
        variables[i] = (struct retro_variable){option->key, texts[i]};
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_VARIABLES, variables);
}

void core_options_declare(void)
{
    static struct retro_core_options_v2 options = {categories, definitions};
    unsigned version = 0;
    if (frontend.environment(RETRO_ENVIRONMENT_GET_CORE_OPTIONS_VERSION, &version) && version >= 2)
        frontend.environment(RETRO_ENVIRONMENT_SET_CORE_OPTIONS_V2, &options);
    else
        declare_as_variables();
}

static int place_of(OptionIndex index, const char *value)
{
    for (int place = 0; value && definitions[index].values[place].value; place++)
        if (strcmp(definitions[index].values[place].value, value) == 0)
            return place;
    return -1;
}

/* The chosen value's place in the option's list. */
static int choice(OptionIndex index)
{
    struct retro_variable variable = {definitions[index].key, NULL};
    const int place =
        frontend.environment(RETRO_ENVIRONMENT_GET_VARIABLE, &variable) ? place_of(index, variable.value) : -1;
    return place >= 0 ? place : place_of(index, definitions[index].default_value);
}

static const char *chosen_value(OptionIndex index)
{
    return definitions[index].values[choice(index)].value;
}

CoreOptions core_options_read(void)
{
    CoreOptions options = {.family = (Family)choice(SYSTEM),
                           .autostart = choice(AUTOSTART),
                           .own_roms = choice(OWN_ROMS),
                           .crtc_type_0 = !choice(CRTC),
                           .ram_expansion = choice(RAM_EXPANSION),
                           .interface1 = choice(INTERFACE1),
                           .green = choice(MONITOR),
                           .turbo = choice(TURBO),
                           .fast_tape = choice(FAST_TAPE),
                           .by_character = choice(KEYBOARD),
                           .stick = (Stick)choice(STICK)};
    for (int family = 0; family < FAMILY_COUNT; family++)
        options.models[family] = jb_model_by_name(chosen_value((OptionIndex)(CPC_MODEL + family)));
    for (int i = 0; i < KEY_BUTTONS; i++)
        snprintf(options.button_keys[i], LONGEST_KEY_NAME, "%s", chosen_value((OptionIndex)(FIRST_BUTTON + i)));
    return options;
}
