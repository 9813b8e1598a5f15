/* The models as the front ends know them. */
#ifndef COMMON_MODELS_H
#define COMMON_MODELS_H

#include "common/report.h"

typedef enum Family { FAMILY_CPC, FAMILY_SPECTRUM, FAMILY_PCW, FAMILY_COUNT } Family;

static inline Family model_family(JbModel model)
{
    return model >= JB_PCW8256 ? FAMILY_PCW : model >= JB_ZX48 ? FAMILY_SPECTRUM : FAMILY_CPC;
}

static inline const char *model_title(JbModel model)
{
    static const char *const titles[JB_MODEL_COUNT] = {
        [JB_CPC464] = "CPC 464",      [JB_CPC664] = "CPC 664",   [JB_CPC6128] = "CPC 6128", [JB_ZX48] = "Spectrum 48K",
        [JB_ZX128] = "Spectrum 128K", [JB_PCW8256] = "PCW 8256", [JB_PCW8512] = "PCW 8512"};
    return titles[model];
}

#endif
