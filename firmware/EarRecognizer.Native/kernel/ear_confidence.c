#include "ear_listening.h"
#include "ear_tables.h"

enum { LOGISTIC_STEP_SHIFT = 6, LAST_ENTRY = (sizeof ear_doubt_q15 / sizeof ear_doubt_q15[0]) - 1 };

int64_t ear_log_odds_q8(const ear_vocabulary *words, int64_t margin_q8, int32_t frames)
{
    return words->log_odds_offset_q8 + (((margin_q8 * words->margin_slope_q16) + (margin_q8 * words->frame_margin_slope_q16 / frames)) >> 16);
}

int32_t ear_logistic_q15(int64_t log_odds_q8)
{
    int64_t size_q8 = log_odds_q8 < 0 ? -log_odds_q8 : log_odds_q8;
    int32_t doubt_q15 = ear_doubt_q15[LAST_ENTRY];
    if (size_q8 < LAST_ENTRY << LOGISTIC_STEP_SHIFT) {
        int32_t index = (int32_t)size_q8 >> LOGISTIC_STEP_SHIFT;
        int32_t fraction = (int32_t)size_q8 - (index << LOGISTIC_STEP_SHIFT);
        doubt_q15 = ear_doubt_q15[index] - (((ear_doubt_q15[index] - ear_doubt_q15[index + 1]) * fraction) >> LOGISTIC_STEP_SHIFT);
    }
    return log_odds_q8 < 0 ? doubt_q15 : EAR_CERTAIN_Q15 - doubt_q15;
}
