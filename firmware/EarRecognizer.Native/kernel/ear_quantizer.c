#include "ear_stages.h"

/* What one unit of a version 2 codeword stands for. */
enum { CODEWORD_STEP = 64 };

static uint8_t first_largest(const int32_t *likeness)
{
    int32_t best = 0;
    int32_t largest = INT32_MIN;
    EAR_UNROLL(4)
    for (int32_t code = 0; code < EAR_CODE_COUNT; code++) {
        if (EAR_RARELY(likeness[code] > largest)) {
            largest = likeness[code];
            best = code;
        }
    }
    return (uint8_t)best;
}

EAR_INLINE uint32_t squared_distance(int32_t value, const uint8_t *weight)
{
    int32_t distance = value - (ear_read_int8(weight) * CODEWORD_STEP);
    return (uint32_t)(distance * distance);
}

/*
 * NarrowCodebook, on the model's own bytes. The nearest codeword is the one with the largest sum there, ties
 * included, and the first value alone rules out most. Four squares stay under 2^32.
 */
EAR_OUT_OF_LINE uint8_t first_nearest(const uint8_t *codeword, int32_t size, const int16_t *values)
{
    int32_t first_value = values[0];
    int32_t best = 0;
    uint32_t least = UINT32_MAX;
    EAR_UNROLL(8)
    for (int32_t code = 0; code < EAR_CODE_COUNT; code++, codeword += size) {
        uint32_t distance = squared_distance(first_value, codeword);
        if (EAR_RARELY(distance < least)) {
            for (int32_t i = 1; i < size; i++) {
                distance += squared_distance(values[i], codeword + i);
            }
            best = distance < least ? code : best;
            least = distance < least ? distance : least;
        }
    }
    return (uint8_t)best;
}

static void scale(const ear_memory *memory, const int16_t *features_q6, int16_t *values)
{
    const int16_t *means_q6 = (const int16_t *)(memory->workspace + memory->plan->scaling_word);
    const int16_t *gains_q8 = means_q6 + EAR_FEATURE_COUNT;
    for (int32_t i = 0; i < EAR_FEATURE_COUNT; i++) {
        ear_store_limited(&values[i], ((features_q6[i] - means_q6[i]) * gains_q8[i]) >> 8);
    }
    ear_pad_inputs(values + EAR_FEATURE_COUNT);
}

static void find_codes(const ear_memory *memory, const int16_t *values, int32_t *sums, uint8_t *codes)
{
    const ear_plan *plan = memory->plan;
    for (int32_t stream = 0; stream < plan->stream_count; stream++) {
        if (plan->version == 1) {
            const ear_codebook *codebook = &plan->codebooks[stream];
            ear_multiply(memory, &codebook->matrix, values + codebook->first_input, sums);
            codes[stream] = first_largest(sums);
        } else {
            int32_t first = stream * plan->stream_size;
            codes[stream] = first_nearest(&memory->model[plan->codewords_at + (first * EAR_CODE_COUNT)], plan->stream_size, values + first);
        }
    }
}

bool ear_quantize(const ear_memory *memory, const int16_t *features_q6, bool is_first, uint8_t *codes)
{
    _Static_assert(EAR_CODE_COUNT <= EAR_MAX_CHANNELS, "Layers and codebooks share their sums.");
    const ear_plan *plan = memory->plan;
    ear_scoring *scoring = ear_scoring_of(memory);
    int32_t sums[EAR_MAX_CHANNELS];
    int32_t in_pass = is_first || scoring->frame_in_pass + 1 == plan->timing.frames_per_pass ? 0 : scoring->frame_in_pass + 1;
    scoring->frame_in_pass = in_pass;

    /* The first layer sees every frame. All layers run once a pass, and the last then answers for the frames to come. */
    if (in_pass == 0) {
        scale(memory, features_q6, scoring->values);
        for (int32_t i = 0; i < plan->layer_count; i++) {
            ear_remember(memory, &plan->layers[i], scoring->values, is_first);
            ear_apply_layer(memory, &plan->layers[i], scoring->values, sums);
        }
    } else {
        int16_t scaled[EAR_FEATURE_COUNT + EAR_BLOCK_COLUMNS];
        scale(memory, features_q6, scaled);
        ear_remember(memory, &plan->layers[0], scaled, false);
    }

    if (in_pass >= plan->timing.coded_frames) {
        return false;
    }

    find_codes(memory, &scoring->values[in_pass * plan->output_count / plan->timing.coded_frames], sums, codes);
    return true;
}
