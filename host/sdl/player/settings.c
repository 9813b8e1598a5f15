#include "sdl/player/settings.h"

#include "common/input_file.h"
#include "common/output_file.h"
#include "sdl/player/places.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1, LARGEST_WINDOW = 16384 };

typedef enum ValueKind { VALUE_SWITCH, VALUE_NUMBER, VALUE_WORD, VALUE_MODEL } ValueKind;

typedef struct SettingRow {
    const char *name;
    ValueKind kind;
    int usual, highest;
    const char *words[SCALING_COUNT];
} SettingRow;

static const SettingRow rows[SETTING_COUNT] = {
    [SETTING_MACHINE] = {"machine", VALUE_MODEL, JB_CPC6128, JB_MODEL_COUNT - 1, {0}},
    [SETTING_GREEN] = {"monitor", VALUE_WORD, 0, 1, {"colour", "green"}},
    [SETTING_SCALING] = {"scaling", VALUE_WORD, SCALING_SHARP, SCALING_COUNT - 1, {"sharp", "whole", "smooth"}},
    [SETTING_FULL_SCREEN] = {"full_screen", VALUE_SWITCH, false, true, {0}},
    [SETTING_WIDTH] = {"window_width", VALUE_NUMBER, 0, LARGEST_WINDOW, {0}},
    [SETTING_HEIGHT] = {"window_height", VALUE_NUMBER, 0, LARGEST_WINDOW, {0}},
    [SETTING_VOLUME] = {"volume", VALUE_NUMBER, 80, 100, {0}},
    [SETTING_BY_POSITION] = {"keyboard", VALUE_WORD, 0, 1, {"character", "position"}},
    [SETTING_CURSOR_JOYSTICK] = {"cursor_joystick", VALUE_SWITCH, false, true, {0}},
    [SETTING_SINCLAIR_JOYSTICK] = {"spectrum_joystick", VALUE_WORD, 0, 1, {"kempston", "sinclair"}},
    [SETTING_FAST_TAPE] = {"fast_tape", VALUE_SWITCH, true, true, {0}},
};

static const char *word_for(const SettingRow *row, int value)
{
    return row->kind == VALUE_MODEL  ? jb_model_name((JbModel)value)
           : row->kind == VALUE_WORD ? row->words[value]
                                     : NULL;
}

/* Negative if the item is not one of the setting's values. */
static int value_of(const SettingRow *row, const cJSON *item)
{
    if (row->kind == VALUE_SWITCH)
        return cJSON_IsBool(item) ? cJSON_IsTrue(item) : -1;
    if (row->kind == VALUE_NUMBER)
        return cJSON_IsNumber(item) && item->valuedouble >= 0 && item->valuedouble <= row->highest ? item->valueint
                                                                                                   : -1;
    for (int value = 0; cJSON_IsString(item) && value <= row->highest; value++)
        if (word_for(row, value) && strcasecmp(word_for(row, value), item->valuestring) == 0)
            return value;
    return -1;
}

static bool refuse_value(const SettingRow *row, const char *path, JbError *error)
{
    fail(error, "%s: \"%s\" must be", path, row->name);
    if (row->kind == VALUE_SWITCH)
        return fail(error, "%s true or false", error->message);
    if (row->kind == VALUE_NUMBER)
        return fail(error, "%s a number from 0 to %d", error->message, row->highest);
    const int lowest = row->kind == VALUE_MODEL ? JB_CPC464 : 0;
    for (int value = lowest; value <= row->highest; value++) {
        const char *joint = value == lowest ? "" : value == row->highest ? " or" : ",";
        fail(error, "%s%s \"%s\"", error->message, joint, word_for(row, value));
    }
    return false;
}

static int line_at(const char *text, const char *place)
{
    int line = 1;
    for (; place && text < place; text++)
        line += *text == '\n';
    return line;
}

/* NULL on failure. A file that is missing or blank is an empty object. */
static cJSON *read_object(const char *path, JbError *error)
{
    InputFile input;
    if (access(path, F_OK) != 0)
        return cJSON_CreateObject();
    if (!input_read_text(path, &input, error))
        return NULL;
    const char *text = (const char *)input.file.data, *end = NULL;
    cJSON *object = text[strspn(text, " \t\n")] ? cJSON_ParseWithOpts(text, &end, true) : cJSON_CreateObject();
    if (!cJSON_IsObject(object)) {
        fail(error, "%s: line %d: not a valid JSON object; mend the file or delete it", path,
             object ? 1 : line_at(text, end));
        cJSON_Delete(object);
        object = NULL;
    }
    input_free(&input);
    return object;
}

bool settings_load(Settings *settings, const char *path, JbError *error)
{
    cJSON *object = read_object(path, error);
    bool whole = object != NULL;
    *settings = (Settings){0};
    for (int i = 0; i < SETTING_COUNT; i++) {
        const cJSON *item = cJSON_GetObjectItem(object, rows[i].name);
        const int value = item ? value_of(&rows[i], item) : rows[i].usual;
        settings->values[i] = value < 0 ? rows[i].usual : value;
        if (value < 0 && whole)
            whole = refuse_value(&rows[i], path, error);
    }
    cJSON_Delete(object);
    return whole;
}

static void store(cJSON *object, const SettingRow *row, int value)
{
    cJSON *item = row->kind == VALUE_SWITCH   ? cJSON_CreateBool(value)
                  : row->kind == VALUE_NUMBER ? cJSON_CreateNumber(value)
                                              : cJSON_CreateString(word_for(row, value));
    if (cJSON_HasObjectItem(object, row->name))
        cJSON_ReplaceItemInObject(object, row->name, item);
    else
        cJSON_AddItemToObject(object, row->name, item);
}

static bool write_object(const cJSON *object, const char *path, JbError *error)
{
    char *json = cJSON_Print(object);
    if (!json)
        return fail(error, "%s: out of memory", path);
    char *text = format_text("%s\n", json);
    const bool written = make_folders_for(path, error) && output_write(path, text, strlen(text), error);
    free(text);
    cJSON_free(json);
    return written;
}

/* The file is read afresh, since another window may have changed it. */
bool settings_save(Settings *settings, const char *path, JbError *error)
{
    if (!memchr(settings->changed, true, sizeof settings->changed))
        return true;
    cJSON *object = read_object(path, error);
    if (object && !cJSON_HasObjectItem(object, "version"))
        cJSON_AddNumberToObject(object, "version", FORMAT_VERSION);
    for (int i = 0; object && i < SETTING_COUNT; i++)
        if (settings->changed[i])
            store(object, &rows[i], settings->values[i]);
    const bool written = object && write_object(object, path, error);
    cJSON_Delete(object);
    memset(settings->changed, 0, sizeof settings->changed);
    return written;
}

void settings_change(Settings *settings, Setting setting, int value)
{
    value = value < 0 ? 0 : value > rows[setting].highest ? rows[setting].highest : value;
    settings->changed[setting] |= value != settings->values[setting];
    settings->values[setting] = value;
}
