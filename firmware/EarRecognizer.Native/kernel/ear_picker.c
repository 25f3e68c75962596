#include "ear_listening.h"

static ear_pick take_frame(ear_picker *picker, const ear_timing *timing)
{
    picker->hop = picker->next_hop;
    picker->index = picker->next_hop == picker->first_hop ? 0 : ear_count_on(picker->index);
    picker->next_hop += timing->hops_per_frame;
    return EAR_PICK_FRAME;
}

void ear_start_picker(ear_picker *picker, const ear_plan *plan)
{
    /* The network takes its first frame to have lasted. So that one lies before the first sample, where a word may begin. */
    picker->next_hop = -1;
    picker->first_hop = ear_scores_every_frame(plan) ? picker->next_hop : EAR_LONG_AGO;
}

void ear_queue_sound(ear_picker *picker, const ear_plan *plan, const ear_endpointer *endpointer)
{
    picker->has_ended = !ear_scores_every_frame(plan) && !(plan->version == 1 && endpointer->is_noise);
}

ear_pick ear_pick_next(ear_picker *picker, const ear_plan *plan, const ear_listener *listener)
{
    const ear_timing *timing = &plan->timing;
    const ear_endpointer *sound = &listener->endpointer;
    if (ear_scores_every_frame(plan)) {
        return picker->next_hop < listener->hops && listener->hops > 0 ? take_frame(picker, timing) : EAR_PICK_NOTHING;
    }
    if (!picker->has_ended && !ear_has_sound(sound)) {
        return EAR_PICK_NOTHING;
    }

    int64_t first_hop = (plan->version == 1 ? sound->start_hop : sound->opened_hop) - timing->lead_hops;
    if (first_hop != picker->first_hop) {
        picker->next_hop = picker->first_hop = first_hop;
        picker->start_hop = first_hop + timing->lead_hops;
        picker->index = -1;
    }

    int64_t needed_hop = picker->next_hop + ((picker->first_hop - picker->next_hop) & (timing->hops_per_step - 1));
    if (needed_hop <= sound->last_loud_hop + timing->tail_hops && picker->next_hop < listener->hops) {
        return take_frame(picker, timing);
    }
    if (!picker->has_ended) {
        return EAR_PICK_NOTHING;
    }

    picker->hop = listener->hops - 1;
    picker->end_hop = sound->last_loud_hop + 1;
    picker->first_hop = EAR_LONG_AGO;
    picker->has_ended = false;
    return EAR_PICK_END;
}
