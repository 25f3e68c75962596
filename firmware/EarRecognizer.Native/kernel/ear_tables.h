/* The arrays of FeatureTables.cs, ScoringTables.cs and DecisionTables.cs, which define them. A test holds these equal to those. */
#ifndef EAR_TABLES_H
#define EAR_TABLES_H

#include <stdint.h>

extern const int16_t ear_hamming_q15[256];
extern const int32_t ear_cosine_q15[192];
extern const int32_t ear_sine_q15[192];
extern const uint8_t ear_first_stage_order[32];
extern const uint8_t ear_mel_edge_bins[26];
extern const int16_t ear_mel_rise_q10[128];
extern const uint8_t ear_log2_fraction_q8[256];
extern const int16_t ear_half_dct_q15[192];
extern const uint8_t ear_log_sum_q8[304];
extern const int16_t ear_doubt_q15[61];

#endif
