#include "ear_processor.h"
#include "ear_tables.h"

enum { WEIGHT_BITS = 10, HALF_FILTERS = EAR_FILTER_COUNT / 2 };

int32_t ear_log2_q8(int32_t value)
{
    if (value <= 0) {
        return 0;
    }

    int32_t zeros = ear_leading_zeros(value);
    return ((31 - zeros) * 256) + ear_log2_fraction_q8[((uint32_t)value << zeros << 1) >> 24];
}

EAR_OUT_OF_LINE void filter_and_log(const ear_point *points, int32_t bin_step, int32_t scale_q8, int32_t *logs_q8)
{
    const int16_t *rise_q10 = ear_mel_rise_q10 + ear_mel_edge_bins[0];
    const ear_point *bin = points + (ear_mel_edge_bins[0] >> (bin_step - 1));
    int32_t last_rising_q10 = 0;
    for (int32_t slope = 0; slope <= EAR_FILTER_COUNT; slope++) {
        int32_t rising_q10 = 0;
        int32_t total = 0;
        for (const int16_t *end = ear_mel_rise_q10 + ear_mel_edge_bins[slope + 1]; rise_q10 < end; rise_q10 += bin_step, bin++) {
            total += bin->re;
            rising_q10 += bin->re * *rise_q10;
        }

        if (slope > 0) {
            *logs_q8++ = ear_max(0, ear_log2_q8(last_rising_q10 + ((total << WEIGHT_BITS) - rising_q10)) + scale_q8);
        }
        last_rising_q10 = rising_q10;
    }
}

/* Every second cepstrum from `first_row`: the even rows are symmetric (sign 1), and the odd antisymmetric (sign -1). */
EAR_OUT_OF_LINE void cosine_transform(const int32_t *logs_q8, int32_t first_row, int32_t sign, int16_t *features_q6)
{
    int32_t folded_q8[HALF_FILTERS];
    EAR_UNROLL(12)
    for (int32_t i = 0; i < HALF_FILTERS; i++) {
        folded_q8[i] = logs_q8[i] + (sign * logs_q8[EAR_FILTER_COUNT - 1 - i]);
    }

    for (int32_t row = first_row; row < EAR_FEATURE_COUNT; row += 2) {
        int32_t sum_q23 = 1 << 16;
        EAR_UNROLL(12)
        for (int32_t i = 0; i < HALF_FILTERS; i++) {
            sum_q23 += folded_q8[i] * ear_half_dct_q15[(row * HALF_FILTERS) + i];
        }
        features_q6[row] = (int16_t)(sum_q23 >> 17);
    }
}

void ear_mfcc(const int16_t *hops, bool is_short, int16_t *features_q6)
{
    ear_point magnitudes[EAR_BIN_COUNT];
    int32_t logs_q8[EAR_FILTER_COUNT];
    int32_t shift = ear_spectrum(hops, is_short, magnitudes);
    filter_and_log(magnitudes, is_short ? 2 : 1, (shift - EAR_WINDOWED_BITS - WEIGHT_BITS) * 256, logs_q8);
    cosine_transform(logs_q8, 0, 1, features_q6);
    cosine_transform(logs_q8, 1, -1, features_q6);
}
