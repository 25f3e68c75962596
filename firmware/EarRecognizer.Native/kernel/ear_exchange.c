#include "ear_exchange.h"

#include "ear_stages.h"

_Static_assert((int)EAR_EXCHANGE_MOST_COSTS == (int)EAR_MAX_HMMS, "The exchange has room for every cost.");

enum { SAMPLE_BYTES = 2, MOST_SAMPLES = EAR_EXCHANGE_MOST_HOPS * EAR_HOP, MOST_STRIDE = 1024 };

typedef struct {
    int32_t *exchange;
    size_t exchange_words;
    int32_t decisions;
} report;

static void copy_words(const int32_t *from, int32_t count, int32_t *to)
{
    for (int32_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

static void note_decision(const ear_decision *decision, void *context)
{
    report *out = context;
    if (EAR_AT_DECISIONS + (((size_t)out->decisions + 1) * EAR_DECISION_WORDS) <= out->exchange_words) {
        out->decisions++;
    }

    int32_t *to = &out->exchange[EAR_AT_DECISIONS + ((out->decisions - 1) * EAR_DECISION_WORDS)];
    to[EAR_AT_START_HOP] = (int32_t)decision->start_hop;
    to[EAR_AT_END_HOP] = (int32_t)decision->end_hop;
    to[EAR_AT_FRAMES] = decision->frames;
    to[EAR_AT_WORD] = decision->word_index;
    to[EAR_AT_CODE] = decision->code;
    to[EAR_AT_IS_ACCEPTED] = decision->is_accepted;
    to[EAR_AT_IS_WHOLE] = decision->is_whole;
    to[EAR_AT_CONFIDENCE_Q15] = decision->confidence_q15;
    to[EAR_AT_MARGIN_Q8] = decision->margin_q8;
    copy_words(decision->costs_q8, decision->cost_count, to + EAR_AT_COSTS_Q8);
    to[EAR_AT_AMOUNT] = decision->amount;
    to[EAR_AT_MODE] = decision->mode;
    to[EAR_AT_TAKES_BACK] = decision->takes_back;
    to[EAR_AT_LABEL_COUNT] = decision->label_count;
    copy_words(decision->labels, decision->label_count, to + EAR_AT_LABELS);
}

static void note_frame(const ear_frame *frame, void *context)
{
    int32_t *exchange = ((report *)context)->exchange;
    exchange[EAR_AT_SCORED_FRAMES]++;
    exchange[EAR_AT_SEARCHED_STATES] += frame->searched_states;
    if (frame->index >= 0 && exchange[EAR_AT_FRAME_INDEX] != 0) {
        exchange[EAR_AT_FRAME_INDEX] = frame->index;
        for (int32_t i = 0; i < EAR_FEATURE_COUNT; i++) {
            exchange[EAR_AT_FRAME_FEATURES_Q6 + i] = frame->features_q6[i];
        }
        copy_words(frame->costs_q8, frame->cost_count, exchange + EAR_AT_FRAME_COSTS_Q8);
    }
}

EAR_OUT_OF_LINE int32_t extremes_of_hop(const int16_t *samples, size_t stride)
{
    int32_t least = INT16_MAX;
    int32_t most = INT16_MIN;
    for (size_t i = 0; i < EAR_HOP; i++) {
        least = ear_min(least, samples[i * stride]);
        most = ear_max(most, samples[i * stride]);
    }
    return (int32_t)(((uint32_t)least & UINT16_MAX) | ((uint32_t)most << 16));
}

/* The samples are read in place, so they must be aligned, and the processor little-endian. */
static bool holds_samples(const uint8_t *pcm, size_t pcm_bytes, int32_t offset, int32_t stride, int32_t count)
{
    return pcm != NULL && offset >= 0 && (size_t)offset <= pcm_bytes && stride >= SAMPLE_BYTES && stride <= MOST_STRIDE && count >= 0 &&
           count <= MOST_SAMPLES && (((uintptr_t)(pcm + offset) | (uintptr_t)stride) & 1U) == 0 &&
           (count == 0 || ((size_t)(count - 1) * (size_t)stride) + SAMPLE_BYTES <= pcm_bytes - (size_t)offset);
}

static void follow_orders(const ear_recognizer *ear, int32_t orders)
{
    ear_set(ear, EAR_IS_ATTENDING, orders & EAR_ORDER_ATTEND);
    ear_set(ear, EAR_HEARS_OWN_SOUND, orders & EAR_ORDER_OWN_SOUND);
    if ((orders & EAR_ORDER_MARK_GAP) != 0) {
        ear_mark_gap(ear);
    }
    if ((orders & EAR_ORDER_DISCARD_WORDS) != 0) {
        ear_discard_words(ear);
    }
    if ((orders & EAR_ORDER_END_WORD) != 0) {
        ear_end_word(ear);
    }
}

static void note_state(const ear_recognizer *ear, int32_t *exchange)
{
    ear_state state;
    ear_get_state(ear, &state);
    exchange[EAR_AT_FLAGS] = (state.hears_voice ? EAR_FLAG_HEARS_VOICE : 0) | (state.is_awake ? EAR_FLAG_IS_AWAKE : 0) |
                             (state.in_sound ? EAR_FLAG_IN_SOUND : 0);
    exchange[EAR_AT_LEVEL_Q8] = state.level_q8;
    exchange[EAR_AT_FLOOR_Q8] = state.floor_q8;
    exchange[EAR_AT_CONSTANT_HOPS] = state.constant_hops < INT32_MAX ? (int32_t)state.constant_hops : INT32_MAX;
}

int32_t ear_exchange(const ear_recognizer *ear, const uint8_t *pcm, size_t pcm_bytes, int32_t offset, int32_t stride, int32_t count,
                     int32_t *exchange, size_t exchange_words)
{
    if (ear == NULL || exchange == NULL || exchange_words < EAR_AT_DECISIONS + EAR_DECISION_WORDS ||
        !holds_samples(pcm, pcm_bytes, offset, stride, count)) {
        return EAR_BAD_LENGTH;
    }

    /* The second setting is checked before the first is made, so that a failure changes nothing. */
    int32_t status = exchange[EAR_AT_WAKE_WINDOW_HOPS] < 0 ? EAR_BAD_SETTING : ear_set(ear, EAR_THRESHOLD_Q15, exchange[EAR_AT_THRESHOLD_Q15]);
    if (status != EAR_OK) {
        return status;
    }

    report out = {exchange, exchange_words, 0};
    ear_recognizer reporting = {ear->model, ear->model_bytes, ear->workspace, ear->workspace_words, note_decision, note_frame, &out,
                                ear->fast,  ear->fast_words};
    exchange[EAR_AT_SCORED_FRAMES] = exchange[EAR_AT_SEARCHED_STATES] = 0;
    exchange[EAR_AT_FRAME_INDEX] = -1;
    ear_set(ear, EAR_WAKE_WINDOW_HOPS, exchange[EAR_AT_WAKE_WINDOW_HOPS]);
    follow_orders(&reporting, exchange[EAR_AT_ORDERS]);
    exchange[EAR_AT_ORDERS] &= EAR_ORDER_ATTEND | EAR_ORDER_OWN_SOUND | EAR_ORDER_NO_EXTREMES;

    const int16_t *samples = (const int16_t *)(pcm + offset);
    size_t step = (size_t)stride / SAMPLE_BYTES;
    ear_feed(&reporting, samples, (size_t)count, step);
    for (int32_t hop = 0; (exchange[EAR_AT_ORDERS] & EAR_ORDER_NO_EXTREMES) == 0 && hop < count / EAR_HOP; hop++) {
        exchange[EAR_AT_EXTREMES + hop] = extremes_of_hop(&samples[(size_t)hop * EAR_HOP * step], step);
    }
    note_state(ear, exchange);
    return out.decisions;
}
