/* The entry points of ear_kernel.h: every argument is checked here. */
#include "ear_stages.h"

enum { SAMPLE_BYTES = 2 };

/* Whether `count` elements from `start` lie in an array of `size`. */
static bool holds(const void *array, size_t size, int32_t start, size_t count)
{
    return array != NULL && start >= 0 && (size_t)start <= size && count <= size - (size_t)start;
}

static bool make_plan(const uint8_t *model, size_t model_bytes, ear_plan *plan)
{
    bool is_valid = ear_read_model(model, model_bytes, plan);
    if (is_valid) {
        ear_lay_out(plan);
    }
    return is_valid;
}

void ear_score_frame(const ear_memory *memory, const int16_t *hops, bool is_first, int16_t *features_q6, uint8_t *codes,
                     int32_t *report, bool is_full)
{
    ear_mfcc(hops, memory->plan->timing.hops_per_frame > 1, features_q6);
    if (ear_quantize(memory, features_q6, is_first, codes)) {
        ear_search_step(memory, codes, is_first, report, is_full);
    }
}

int32_t ear_version(void)
{
    return EAR_KERNEL_VERSION;
}

int32_t ear_workspace_words(const uint8_t *model, size_t model_bytes)
{
    ear_plan plan;
    return make_plan(model, model_bytes, &plan) ? plan.workspace_words : EAR_BAD_MODEL;
}

int32_t ear_load(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words)
{
    ear_plan trial;
    if (!make_plan(model, model_bytes, &trial) || !ear_is_intact(model, &trial)) {
        return EAR_BAD_MODEL;
    }
    if (!holds(workspace, workspace_words, 0, (size_t)trial.workspace_words)) {
        return EAR_BAD_LENGTH;
    }

    /* Made again in place: copying a struct would need memcpy, which a freestanding build may lack. */
    make_plan(model, model_bytes, (ear_plan *)workspace);
    ear_prepare(model, workspace);
    return EAR_OK;
}

int32_t ear_listen(const uint8_t *pcm, size_t pcm_bytes, int32_t offset, int32_t stride,
                   int16_t *ring, size_t ring_samples, int32_t position,
                   int32_t *activity, size_t activity_count)
{
    if (stride < SAMPLE_BYTES || stride > INT32_MAX / EAR_HOP ||
        !holds(pcm, pcm_bytes, offset, ((size_t)stride * (EAR_HOP - 1)) + SAMPLE_BYTES) ||
        !holds(ring, ring_samples, position, EAR_HOP) || !holds(activity, activity_count, 0, EAR_BAND_COUNT)) {
        return EAR_BAD_LENGTH;
    }

    int16_t *hop = ring + position;
    EAR_UNROLL(8)
    for (int32_t i = 0; i < EAR_HOP; i++) {
        hop[i] = (int16_t)ear_read_int16(&pcm[(size_t)offset + ((size_t)i * (size_t)stride)]);
    }
    ear_measure_hop(hop, activity);
    return EAR_OK;
}

int32_t ear_score(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words,
                  const int16_t *ring, size_t ring_samples, int32_t position, int32_t frame_index,
                  int16_t *features_q6, size_t feature_count,
                  uint8_t *codes, size_t code_count,
                  int32_t *costs_q8, size_t cost_count)
{
    ear_memory memory;
    if (!ear_find_memory(model, model_bytes, workspace, workspace_words, &memory)) {
        return EAR_NOT_LOADED;
    }

    const ear_plan *plan = memory.plan;
    if (!holds(ring, ring_samples, position, (size_t)EAR_HOPS_PER_FRAME * EAR_HOP) ||
        !holds(features_q6, feature_count, 0, EAR_FEATURE_COUNT) ||
        codes == NULL || code_count != (size_t)plan->stream_count ||
        costs_q8 == NULL || (cost_count != (size_t)plan->hmms.cost_count && cost_count != (size_t)ear_report_length(plan))) {
        return EAR_BAD_LENGTH;
    }

    ear_scoring *scoring = ear_scoring_of(&memory);
    if (frame_index != 0 && (frame_index != scoring->next_frame || (plan->version == 1 && frame_index >= EAR_MAX_FRAMES))) {
        return EAR_BAD_FRAME;
    }

    scoring->next_frame = ear_count_on(frame_index);
    ear_score_frame(&memory, ring + position, frame_index == 0, features_q6, codes, costs_q8, cost_count > (size_t)plan->hmms.cost_count);
    return EAR_OK;
}
