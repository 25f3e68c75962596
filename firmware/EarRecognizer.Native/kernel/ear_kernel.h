/*
 * EarRecognizer's signal kernel: endpoint statistics, MFCC, quantizer and search step.
 * To hear words rather than score frames, use ear_recognizer.h.
 *
 * It equals ManagedKernel bit for bit. It is freestanding C11 that allocates nothing and has no
 * writable globals. It keeps no pointer, so the caller may move any array between calls.
 * Every count is in elements, and a call that fails has written nothing.
 */
#ifndef EAR_KERNEL_H
#define EAR_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    /* Goes up whenever any result changes. */
    EAR_KERNEL_VERSION = 5,

    EAR_HOP = 120,
    EAR_HOPS_PER_FRAME = 3,
    EAR_BAND_COUNT = 2,
    EAR_FEATURE_COUNT = 16,

    /* The longest word of a version 1 model: a minute. Later versions have no limit. */
    EAR_MAX_FRAMES = 4096,

    /* A confidence of 100%. */
    EAR_CERTAIN_Q15 = 32768,

    /* The robot codes that are no word's. */
    EAR_CODE_NONE = 0,
    EAR_CODE_NOT_RECOGNIZED = 9,
    EAR_CODE_ERROR = 15,

    EAR_MAX_TEXT_BYTES = 96,

    /* The most words and tags of a grammar's phrase. */
    EAR_MAX_LABELS = 40,
    EAR_NO_AMOUNT = -1
};

enum ear_status {
    EAR_OK = 0,
    /* An array is missing or of the wrong size, or an offset lies outside it. */
    EAR_BAD_LENGTH = -1,
    /* The model is damaged, of a newer format version, or of a grammar that is too large for a board. */
    EAR_BAD_MODEL = -2,
    /* The workspace was not loaded with this model. */
    EAR_NOT_LOADED = -3,
    /* The frame index is neither 0 nor the next one. */
    EAR_BAD_FRAME = -4,
    /* There is no such setting, or its value is out of range. */
    EAR_BAD_SETTING = -5
};

int32_t ear_version(void);

/* Returns the size of the workspace that an .earmodel file needs, or a status. */
int32_t ear_workspace_words(const uint8_t *model, size_t model_bytes);

/*
 * Checks the model and fills the workspace with its weights, rearranged for speed. From here on
 * only the kernel may write to the workspace, and nothing to the model.
 */
int32_t ear_load(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words);

/*
 * Copies one hop of 16-bit little-endian samples, `stride` bytes apart from `offset` on, to `ring`
 * at `position`, and gives its low-band and high-band activity.
 */
int32_t ear_listen(const uint8_t *pcm, size_t pcm_bytes, int32_t offset, int32_t stride,
                   int16_t *ring, size_t ring_samples, int32_t position,
                   int32_t *activity, size_t activity_count);

/*
 * Scores the frame in the three hops at `position`. `frame_index` counts up from 0, which begins a
 * word. Gives the cepstra, exactly one code for each stream, and exactly one cost for each HMM.
 * For a model of version 3, the C# Recognizer may pass the longer array of its Report in place of the costs.
 * A light model may leave the codes and costs as they are in every second frame.
 */
int32_t ear_score(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words,
                  const int16_t *ring, size_t ring_samples, int32_t position, int32_t frame_index,
                  int16_t *features_q6, size_t feature_count,
                  uint8_t *codes, size_t code_count,
                  int32_t *costs_q8, size_t cost_count);

#ifdef __cplusplus
}
#endif

#endif
