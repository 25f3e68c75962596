/*
 * ear_recognizer.h in one call and one array, for an interpreter, to which a call is dear and a callback impossible.
 * Exchange.cs in the firmware has the same layout.
 */
#ifndef EAR_EXCHANGE_H
#define EAR_EXCHANGE_H

#include "ear_recognizer.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The first two and the last hold until they are cleared. The kernel does the others before the samples, and clears them. */
enum {
    EAR_ORDER_ATTEND = 1,
    EAR_ORDER_OWN_SOUND = 2,
    EAR_ORDER_MARK_GAP = 4,
    EAR_ORDER_END_WORD = 8,
    EAR_ORDER_DISCARD_WORDS = 16,
    /* Nobody looks at the extremes, so they are left as they are. */
    EAR_ORDER_NO_EXTREMES = 32
};

enum { EAR_FLAG_HEARS_VOICE = 1, EAR_FLAG_IS_AWAKE = 2, EAR_FLAG_IN_SOUND = 4 };

enum { EAR_EXCHANGE_MOST_HOPS = 16, EAR_EXCHANGE_MOST_COSTS = 36 };

/* Places in the array. */
enum {
    /* From the caller. */
    EAR_AT_ORDERS,
    EAR_AT_THRESHOLD_Q15,
    EAR_AT_WAKE_WINDOW_HOPS,

    /* From the kernel. */
    EAR_AT_FLAGS,
    EAR_AT_LEVEL_Q8,
    EAR_AT_FLOOR_Q8,
    EAR_AT_CONSTANT_HOPS,
    /* How many frames this call scored. */
    EAR_AT_SCORED_FRAMES,
    /* The first frame of an utterance if one began, or else the last frame that belonged to one; or -1. */
    EAR_AT_FRAME_INDEX,
    EAR_AT_FRAME_FEATURES_Q6,
    EAR_AT_FRAME_COSTS_Q8 = EAR_AT_FRAME_FEATURES_Q6 + EAR_FEATURE_COUNT,
    /* For each EAR_HOP of the samples, the least in the low half and the most in the high. */
    EAR_AT_EXTREMES = EAR_AT_FRAME_COSTS_Q8 + EAR_EXCHANGE_MOST_COSTS,
    /* Summed over this call's frames. */
    EAR_AT_SEARCHED_STATES = EAR_AT_EXTREMES + EAR_EXCHANGE_MOST_HOPS,
    EAR_AT_DECISIONS
};

/* Places in each decision. Hops wrap. */
enum {
    EAR_AT_START_HOP,
    EAR_AT_END_HOP,
    EAR_AT_FRAMES,
    EAR_AT_WORD,
    EAR_AT_CODE,
    EAR_AT_IS_ACCEPTED,
    EAR_AT_IS_WHOLE,
    EAR_AT_CONFIDENCE_Q15,
    EAR_AT_MARGIN_Q8,
    EAR_AT_COSTS_Q8,
    EAR_AT_AMOUNT = EAR_AT_COSTS_Q8 + EAR_EXCHANGE_MOST_COSTS,
    EAR_AT_MODE,
    EAR_AT_TAKES_BACK,
    EAR_AT_LABEL_COUNT,
    EAR_AT_LABELS,
    EAR_DECISION_WORDS = EAR_AT_LABELS + EAR_MAX_LABELS
};

/*
 * Feeds a started recognizer, in place of its callbacks, with `count` samples that lie `stride` bytes apart from
 * `offset` on. Returns the number of decisions, or a status. The array must have room for one; where it has no room
 * for all, its last is the newest.
 */
int32_t ear_exchange(const ear_recognizer *ear, const uint8_t *pcm, size_t pcm_bytes, int32_t offset, int32_t stride, int32_t count,
                     int32_t *exchange, size_t exchange_words);

#ifdef __cplusplus
}
#endif

#endif
