#include "ear_listening.h"

enum {
    DITHER = 160,
    HOLD_MARGIN_Q8 = 2 * EAR_DB_Q8,
    RANGE_UNDER_PEAK_Q8 = 26 * EAR_DB_Q8,
    STEADY_TOLERANCE_Q8 = 3 * EAR_DB_Q8,
    MAX_SWING_Q16 = (4 * EAR_DB_Q8) << 8,
    SUDDEN_FALL_Q16 = (8 * EAR_DB_Q8) << 8,
    AVERAGED_LEVELS = 32,
    OPENING_LEVELS = 4
};

static void raise_floor(ear_band *band, int32_t level_q8)
{
    band->floor_q16 = ear_max(band->floor_q16, level_q8 * 256);
}

void ear_start_band(ear_band *band)
{
    band->floor_q16 = ear_log2_q8(DITHER) * 256;
}

int32_t ear_ceiling_q8(const ear_band *band, bool with_clutter)
{
    int32_t swung_q8 = (band->floor_q16 + (band->swing_q16 * 2)) >> 8;
    return with_clutter ? ear_max(swung_q8, band->clutter_q8) : swung_q8;
}

int32_t ear_measure_band(ear_band *band, int32_t activity)
{
    band->level_q8 = ear_log2_q8(activity + band->last_activity + DITHER);
    band->last_activity = activity;
    return band->level_q8 - ear_ceiling_q8(band, true);
}

void ear_learn_noise(ear_band *band)
{
    int32_t error_q16 = (band->level_q8 * 256) - band->floor_q16;
    if (error_q16 < -SUDDEN_FALL_Q16) {
        band->floor_q16 += error_q16 >> 1;
        return;
    }

    band->floor_q16 += error_q16 >> (error_q16 < 0 ? 4 : 5);
    band->swing_q16 += (ear_min(ear_abs(error_q16), MAX_SWING_Q16) - band->swing_q16) >> 6;
}

void ear_begin_sound(ear_band *band)
{
    band->peak_q8 = band->steady_levels = band->levels = 0;
}

bool ear_follow_sound(ear_band *band, int32_t over_noise_q8)
{
    int32_t level_q8 = band->level_q8;
    band->peak_q8 = ear_max(band->peak_q8, level_q8);

    /* The steady levels' mean, rounded down, is compared without dividing. */
    int32_t over_least_q8 = band->steady_sum_q8 - ((level_q8 - STEADY_TOLERANCE_Q8) * band->steady_levels);
    if (over_least_q8 < 0 || over_least_q8 >= ((2 * STEADY_TOLERANCE_Q8) + 1) * band->steady_levels) {
        band->steady_levels = band->steady_sum_q8 = 0;
    }

    band->steady_levels++;
    band->steady_sum_q8 += level_q8;

    band->levels++;
    int32_t weight = band->levels < AVERAGED_LEVELS ? ear_max(1, band->levels - 1) : AVERAGED_LEVELS;
    band->average_q8 += (level_q8 - band->average_q8) / weight;
    band->spread_q8 += (ear_abs(level_q8 - band->average_q8) - band->spread_q8) / weight;
    band->opening_q8 = band->levels <= OPENING_LEVELS ? band->average_q8 : band->opening_q8;
    return over_noise_q8 > HOLD_MARGIN_Q8 && level_q8 > band->peak_q8 - RANGE_UNDER_PEAK_Q8;
}

void ear_adopt_level(ear_band *band)
{
    raise_floor(band, band->level_q8 - HOLD_MARGIN_Q8);
}

void ear_adopt_opening(ear_band *band)
{
    raise_floor(band, band->opening_q8);
}

void ear_adopt_steady_level(ear_band *band)
{
    raise_floor(band, band->steady_sum_q8 / band->steady_levels);
}

void ear_adopt_average(ear_band *band)
{
    raise_floor(band, band->average_q8);
    band->swing_q16 = ear_min(band->spread_q8 * 256, MAX_SWING_Q16);
}
