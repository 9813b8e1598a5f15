#include "inspect/contract.h"

#include <stdio.h>
#include <string.h>

const char *register_name(int index)
{
    static const char *const names[REGISTER_COUNT] = {"B",  "C",  "D",  "E",  "H",  "L",  "A",   "F",   "B'",  "C'",
                                                      "D'", "E'", "H'", "L'", "A'", "F'", "IXH", "IXL", "IYH", "IYL"};
    return names[index];
}

uint8_t register_value(const Guest *guest, int index)
{
    const uint16_t pairs[] = {guest->bc,     guest->de,     guest->hl,     guest->af, guest->bc_alt,
                              guest->de_alt, guest->hl_alt, guest->af_alt, guest->ix, guest->iy};
    return index % 2 ? low_byte(pairs[index / 2]) : high_byte(pairs[index / 2]);
}

uint32_t location_value(const Guest *guest, Location location)
{
    uint32_t value = 0;
    for (int i = 0; i < location.count; i++)
        value = value << 8 | (register_value(guest, location.first + i) & location.bits);
    return location.bits == 0xFF ? value : value != 0;
}

static bool is_word(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && strncmp(text, word, length) == 0;
}

static bool parse_location(const char *text, size_t length, Location *location)
{
    static const struct {
        const char *name;
        Location location;
    } places[] = {
        {"A", {REGISTER_A, 1, 0xFF}},       {"F", {REGISTER_F, 1, 0xFF}},      {"B", {REGISTER_B, 1, 0xFF}},
        {"C", {REGISTER_C, 1, 0xFF}},       {"D", {REGISTER_D, 1, 0xFF}},      {"E", {REGISTER_E, 1, 0xFF}},
        {"H", {REGISTER_H, 1, 0xFF}},       {"L", {REGISTER_L, 1, 0xFF}},      {"AF", {REGISTER_A, 2, 0xFF}},
        {"BC", {REGISTER_B, 2, 0xFF}},      {"DE", {REGISTER_D, 2, 0xFF}},     {"HL", {REGISTER_H, 2, 0xFF}},
        {"IX", {REGISTER_IXH, 2, 0xFF}},    {"IY", {REGISTER_IYH, 2, 0xFF}},   {"DEHL", {REGISTER_D, 4, 0xFF}},
        {"carry", {REGISTER_F, 1, FLAG_C}}, {"zero", {REGISTER_F, 1, FLAG_Z}}, {"sign", {REGISTER_F, 1, FLAG_S}},
    };
    const bool alternate = length > 1 && text[length - 1] == '\'';
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (is_word(text, length - alternate, places[i].name)) {
            *location = places[i].location;
            if (alternate && location->first < REGISTER_ALTERNATE)
                location->first += REGISTER_ALTERNATE;
            return true;
        }
    }
    return false;
}

static bool parse_type(const char *text, size_t length, ValueType *type)
{
    static const char *const names[TYPE_COUNT] = {"flag", "byte", "number", "signed", "char",  "address",
                                                  "real", "text", "text0",  "text$",  "text7", "fcb"};
    for (int i = 0; i < TYPE_COUNT; i++) {
        if (is_word(text, length, names[i])) {
            *type = (ValueType)i;
            return true;
        }
    }
    return false;
}

/* Returns the name's length without the condition. */
static size_t parse_condition(const char *name, size_t length, Parameter *parameter)
{
    static const struct {
        const char *words;
        uint8_t flag;
        bool state;
    } conditions[] = {{" if carry", FLAG_C, true},
                      {" if no carry", FLAG_C, false},
                      {" if zero", FLAG_Z, true},
                      {" if not zero", FLAG_Z, false}};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const size_t size = strlen(conditions[i].words);
        if (length > size && is_word(name + length - size, size, conditions[i].words)) {
            parameter->condition_flag = conditions[i].flag;
            parameter->condition = conditions[i].state;
            return length - size;
        }
    }
    return length;
}

static bool parse_parameter(const char *text, size_t length, Parameter *parameter)
{
    *parameter = (Parameter){0};
    const size_t colon = strcspn(text, ":"), space = strcspn(text, " ");
    if (colon >= space || space + 1 >= length || !parse_location(text, colon, &parameter->location) ||
        !parse_type(text + colon + 1, space - colon - 1, &parameter->type))
        return false;
    const size_t name_length = parse_condition(text + space + 1, length - space - 1, parameter);
    snprintf(parameter->place, sizeof parameter->place, "%.*s", (int)colon, text);
    snprintf(parameter->name, sizeof parameter->name, "%.*s", (int)name_length, text + space + 1);
    return true;
}

static bool parse_parameters(const char *text, Parameter *parameters, int *count)
{
    bool valid = true;
    while (text && *text) {
        const size_t length = strcspn(text, ",");
        if (*count < JB_MOST_VALUES && parse_parameter(text, length, &parameters[*count]))
            ++*count;
        else
            valid = false;
        text += length;
        text += strspn(text, ", ");
    }
    return valid;
}

static bool parse_corrupted(const char *text, uint8_t *corrupted)
{
    bool valid = true;
    while (text && *text) {
        const size_t length = strcspn(text, " ");
        Location location = {0};
        valid &= parse_location(text, length, &location);
        for (int i = 0; i < location.count; i++)
            corrupted[location.first + i] |= location.bits;
        text += length;
        text += strspn(text, " ");
    }
    return valid;
}

bool contract_parse(const SystemCall *call, Contract *contract)
{
    *contract = (Contract){0};
    bool valid = parse_parameters(call->inputs, contract->inputs, &contract->input_count);
    valid &= parse_parameters(call->outputs, contract->outputs, &contract->output_count);
    valid &= parse_corrupted(call->corrupts, contract->corrupted);
    return valid;
}
