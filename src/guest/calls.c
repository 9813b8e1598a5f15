#include "guest/calls.h"

const SystemCall *manager_find_call(const Manager *manager, int model, int vector)
{
    if (vector == NOWHERE)
        return NULL;
    for (size_t i = 0; i < manager->call_count; i++)
        if (manager->calls[i].vector[model] == vector)
            return &manager->calls[i];
    return NULL;
}
