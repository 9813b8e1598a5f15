#include "inspect/profile.h"

static bool is_call(int opcode)
{
    return opcode == 0xCD || (opcode & 0xC7) == 0xC4 || (opcode & 0xC7) == 0xC7;
}

/* NULL once the table is too full to search quickly; such calls are left out of the graph. */
static Arc *arc_for(Profile *profile, int site, int target, const Entry *entry)
{
    for (unsigned place = (unsigned)(site * 31 + target);; place++) {
        Arc *arc = &profile->arcs[place % MOST_ARCS];
        if (arc->tally.count && arc->site == site && arc->target == target && arc->entry == entry)
            return arc;
        if (arc->tally.count)
            continue;
        if (profile->arc_count >= MOST_ARCS * 3 / 4)
            return NULL;
        profile->arc_count++;
        *arc = (Arc){to_word(site), to_word(target), entry, {0}};
        return arc;
    }
}

static void close_innermost(Profile *profile)
{
    const OpenCall *call = &profile->open[--profile->depth];
    call->arc->tally.time += profile->total - call->began;
}

static void open_call(Inspector *inspector, const Moment *now)
{
    Profile *profile = inspector->profile;
    const Entry *entry = now->owner == OWNER_PROGRAM ? NULL : inspector_identify(inspector, now->pc);
    if (profile->depth == DEEPEST_CALL || (now->owner != OWNER_PROGRAM && !entry))
        return;
    Arc *arc = arc_for(profile, inspector->last.pc, now->pc, entry);
    if (arc) {
        arc->tally.count++;
        profile->open[profile->depth++] = (OpenCall){arc, inspector->last.sp, profile->total};
    }
}

/* BASIC's calls to the firmware, and the interrupts in them, are part of what its line costs. */
static uint64_t *account_for_system(const Inspector *inspector)
{
    Profile *profile = inspector->profile;
    const Crossing *crossing = inspector->depth ? &inspector->crossings[inspector->depth - 1] : NULL;
    const Crossing *outer =
        crossing && crossing->kind == CROSSING_INTERRUPT && inspector->depth > 1 ? crossing - 1 : crossing;
    const bool for_program = crossing && (crossing->from == OWNER_PROGRAM || outer->from == OWNER_PROGRAM);
    if (!for_program && inspector->basic_line >= 0)
        return &profile->basic_lines[inspector->basic_line % ADDRESSES].time;
    if (inspector->last.interrupt || (crossing && crossing->kind == CROSSING_INTERRUPT))
        return &profile->interrupts;
    if (for_program && crossing->entry)
        return &profile->entries[(crossing->entry - inspector->catalogue.entries) % MOST_ENTRIES];
    return &profile->other_system;
}

void profile_step(Inspector *inspector, const Moment *now)
{
    Profile *profile = inspector->profile;
    const Moment *last = &inspector->last;
    const uint64_t time = guest_time(inspector_guest(inspector)), elapsed = time - last->time;
    const bool by_program = last->owner == OWNER_PROGRAM && !last->interrupt;
    if (by_program) {
        profile->instructions[last->pc].time += elapsed;
        profile->instructions[last->pc].count++;
    } else if (inspector->in_program && !inspector->machine->session.muted) {
        *account_for_system(inspector) += elapsed;
    } else {
        return;
    }
    profile->total += elapsed;
    while (now->owner == OWNER_PROGRAM && profile->depth &&
           signed_word(now->sp - profile->open[profile->depth - 1].sp_after) >= 0)
        close_innermost(profile);
    if (by_program && is_call(last->opcode) && now->sp == to_word(last->sp - 2))
        open_call(inspector, now);
}

void profile_basic_line(Profile *profile, int number)
{
    profile->basic_lines[number % ADDRESSES].count++;
}

void profile_forget(Inspector *inspector)
{
    while (inspector->profile->depth)
        close_innermost(inspector->profile);
}
