#include "machines/systems.h"

#include "base/text.h"
#include "machines/cpc/cpc.h"
#include "machines/pcw/pcw.h"
#include "machines/zx/zx.h"

const System *const all_systems[] = {
    &cpc_system,
    &zx_system,
    &pcw_system,
    NULL,
};

static const char *const model_names[JB_MODEL_COUNT] = {
    [JB_CPC464] = "cpc464", [JB_CPC664] = "cpc664",   [JB_CPC6128] = "cpc6128", [JB_ZX48] = "zx48",
    [JB_ZX128] = "zx128",   [JB_PCW8256] = "pcw8256", [JB_PCW8512] = "pcw8512",
};

const System *system_of(JbModel model)
{
    for (const System *const *system = all_systems; *system; system++)
        if (model >= (*system)->first_model && model <= (*system)->last_model)
            return *system;
    return NULL;
}

const char *jb_model_name(JbModel model)
{
    return (unsigned)model < JB_MODEL_COUNT ? model_names[model] : NULL;
}

JbModel jb_model_by_name(const char *name)
{
    for (int model = JB_MODEL_ANY + 1; model < JB_MODEL_COUNT; model++)
        if (text_equal_ignoring_case(name, model_names[model]))
            return (JbModel)model;
    return JB_MODEL_ANY;
}
