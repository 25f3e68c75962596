#include "ear_listening.h"

enum {
    DEADLINE_HOPS = 120,
    START_MARGIN_Q8 = 5 * EAR_DB_Q8,
    STEADY_HOPS = 18,
    NEAR_PEAK_Q8 = 8 * EAR_DB_Q8,
    CLUTTER_HOPS = 60,
    OPENING_HOPS = 26,
    FIRST_OPENING_HOPS = 14,
    RISE_Q8 = 12 * EAR_DB_Q8,
    SILENCE_Q8 = 8 << 8
};

static bool is_steady(const ear_endpointer *endpointer, const ear_band *band)
{
    return band->steady_levels * endpointer->hops_per_level >= (band->level_q8 < band->peak_q8 - NEAR_PEAK_Q8 ? STEADY_HOPS : 2 * STEADY_HOPS);
}

static void in_both_bands(ear_endpointer *endpointer, void (*action)(ear_band *band))
{
    action(&endpointer->low);
    action(&endpointer->high);
}

static void begin_word(ear_endpointer *endpointer, int64_t hop)
{
    endpointer->start_hop = hop;
    endpointer->levels = endpointer->opening_peak_q8 = 0;
    in_both_bands(endpointer, ear_begin_sound);
}

static void find_word_start(ear_endpointer *endpointer, int64_t hop)
{
    int32_t level_q8 = ear_level_q8(endpointer);
    int32_t lag = EAR_RISE_HOPS / endpointer->hops_per_level;
    if (level_q8 > endpointer->opening_peak_q8 + RISE_Q8 &&
        endpointer->levels * endpointer->hops_per_level >= (ear_floor_q8(endpointer) < SILENCE_Q8 ? FIRST_OPENING_HOPS : OPENING_HOPS)) {
        in_both_bands(endpointer, ear_adopt_opening);
        begin_word(endpointer, hop - EAR_RISE_HOPS);
    }

    int32_t slot = endpointer->levels % lag;
    if (endpointer->levels++ >= lag) {
        endpointer->opening_peak_q8 = ear_max(endpointer->opening_peak_q8, endpointer->recent_q8[slot]);
    }
    endpointer->recent_q8[slot] = level_q8;
}

void ear_start_endpointer(ear_endpointer *endpointer, const ear_timing *timing)
{
    endpointer->hops_per_level = timing->hops_per_frame;
    endpointer->pause_hops = ear_max(timing->tail_hops, EAR_PAUSE_HOPS);
    in_both_bands(endpointer, ear_start_band);
}

int32_t ear_level_q8(const ear_endpointer *endpointer)
{
    return ear_max(endpointer->low.level_q8, endpointer->high.level_q8);
}

int32_t ear_floor_q8(const ear_endpointer *endpointer)
{
    return ear_max(endpointer->low.floor_q16, endpointer->high.floor_q16) >> 8;
}

bool ear_push_activity(ear_endpointer *endpointer, int64_t hop, const int32_t *activity)
{
    ear_band *low = &endpointer->low;
    ear_band *high = &endpointer->high;
    int32_t low_over_q8 = ear_measure_band(low, activity[EAR_LOW_BAND]);
    int32_t high_over_q8 = ear_measure_band(high, activity[EAR_HIGH_BAND]);
    if (endpointer->hops_per_level > 1) {
        ear_follow_clutter(&endpointer->clutter, low, high);
    }

    if (!endpointer->is_open && low_over_q8 <= START_MARGIN_Q8 && high_over_q8 <= START_MARGIN_Q8) {
        in_both_bands(endpointer, ear_learn_noise);
        return false;
    }

    if (!endpointer->is_open) {
        endpointer->is_open = true;
        endpointer->opened_hop = hop;
        begin_word(endpointer, hop);
    }

    find_word_start(endpointer, hop);
    bool low_holds = ear_follow_sound(low, low_over_q8);
    bool high_holds = ear_follow_sound(high, high_over_q8);
    if (low_holds || high_holds) {
        endpointer->loud_hops += endpointer->hops_per_level;
        endpointer->last_loud_hop = hop;
    } else {
        in_both_bands(endpointer, ear_learn_noise);
    }

    if (hop - endpointer->start_hop >= DEADLINE_HOPS) {
        in_both_bands(endpointer, ear_adopt_average);
    } else if ((low_holds || high_holds) && (!low_holds || is_steady(endpointer, low)) && (!high_holds || is_steady(endpointer, high))) {
        in_both_bands(endpointer, ear_adopt_steady_level);
    } else if (hop - endpointer->last_loud_hop < endpointer->pause_hops) {
        return false;
    } else {
        in_both_bands(endpointer, ear_adopt_level);
    }
    return ear_close_sound(endpointer);
}

bool ear_close_sound(ear_endpointer *endpointer)
{
    bool had_sound = ear_has_sound(endpointer);
    bool is_long = endpointer->last_loud_hop - endpointer->opened_hop >= CLUTTER_HOPS;
    endpointer->is_noise = endpointer->low.peak_q8 <= ear_ceiling_q8(&endpointer->low, is_long) + START_MARGIN_Q8 &&
                           endpointer->high.peak_q8 <= ear_ceiling_q8(&endpointer->high, is_long) + START_MARGIN_Q8;
    endpointer->is_open = false;
    endpointer->loud_hops = 0;
    return had_sound;
}
