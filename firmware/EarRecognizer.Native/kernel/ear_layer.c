#include "ear_stages.h"

EAR_OUT_OF_LINE void copy_values(const int16_t *from, int32_t count, int16_t *to)
{
    for (int32_t i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

static int16_t *slot_of(const ear_memory *memory, const ear_layer *layer, ptrdiff_t slot)
{
    return (int16_t *)(memory->workspace + layer->history_word + 1) + (slot * layer->inputs);
}

static void stack_taps(const ear_layer *layer, const int16_t **taps, int16_t *columns)
{
    for (int32_t tap = 0; tap < layer->taps; tap++, columns += layer->inputs) {
        copy_values(taps[tap], layer->inputs, columns);
    }
}

EAR_INLINE void filter_with(int32_t tap_count, const int16_t **taps, const uint8_t *filters_q7, int32_t channels,
                            int16_t *columns)
{
    for (int32_t channel = 0; channel < channels; channel++, filters_q7 += tap_count) {
        int32_t sum_q7 = 0;
        EAR_UNROLL(5)
        for (int32_t tap = 0; tap < tap_count; tap++) {
            sum_q7 += ear_read_int8(filters_q7 + tap) * taps[tap][channel];
        }
        ear_store_limited(&columns[channel], sum_q7 >> 7);
    }
}

EAR_OUT_OF_LINE void filter_each_channel(const ear_layer *layer, const int16_t **taps, const uint8_t *filters_q7,
                                         int16_t *columns)
{
    /* The usual counts get loops of their own, which keep the taps in registers. */
    if (layer->taps == 3) {
        filter_with(3, taps, filters_q7, layer->inputs, columns);
    } else if (layer->taps == 5) {
        filter_with(5, taps, filters_q7, layer->inputs, columns);
    } else {
        filter_with(layer->taps, taps, filters_q7, layer->inputs, columns);
    }
}

EAR_INLINE void finish_with(bool adds_input, int32_t least_sum, const uint8_t *shifts, const int32_t *sums,
                            int32_t count, int16_t *values)
{
    for (int32_t i = 0; i < count; i++) {
        if (sums[i] >= least_sum) {
            ear_store_limited(&values[i], (sums[i] >> shifts[i]) + (adds_input ? values[i] : 0));
        } else if (!adds_input) {
            values[i] = 0;
        }
    }
}

/* Rectifies and shifts the sums, and adds the inputs that `values` still holds. */
EAR_OUT_OF_LINE void finish(const ear_layer *layer, const uint8_t *shifts, const int32_t *sums, int16_t *values)
{
    int32_t least_sum = (layer->flags & EAR_RECTIFIES) != 0 ? 0 : INT32_MIN;
    if ((layer->flags & EAR_ADDS_INPUT) != 0) {
        finish_with(true, least_sum, shifts, sums, layer->matrix.rows, values);
    } else {
        finish_with(false, least_sum, shifts, sums, layer->matrix.rows, values);
    }
    ear_pad_inputs(values + layer->matrix.rows);
}

void ear_remember(const ear_memory *memory, const ear_layer *layer, const int16_t *inputs, bool is_first)
{
    int32_t *newest = memory->workspace + layer->history_word;
    for (int32_t left = is_first ? layer->span_frames : 1; left > 0; left--) {
        *newest = *newest + 1 < layer->span_frames ? *newest + 1 : 0;
        copy_values(inputs, layer->inputs, slot_of(memory, layer, *newest));
    }
}

void ear_apply_layer(const ear_memory *memory, const ear_layer *layer, int16_t *values, int32_t *sums)
{
    const int16_t *taps[EAR_MAX_TAPS];
    for (int32_t tap = 0; tap < layer->taps; tap++) {
        int32_t slot = memory->workspace[layer->history_word] - (tap * layer->dilation);
        taps[tap] = slot_of(memory, layer, slot < 0 ? slot + layer->span_frames : slot);
    }

    int16_t columns[EAR_MAX_COLUMNS + EAR_BLOCK_COLUMNS];
    if ((layer->flags & EAR_SEPARABLE) != 0) {
        filter_each_channel(layer, taps, memory->model + layer->filters_at, columns);
    } else {
        stack_taps(layer, taps, columns);
    }
    ear_pad_inputs(columns + layer->matrix.columns);
    ear_multiply(memory, &layer->matrix, columns, sums);
    finish(layer, memory->model + layer->shifts_at, sums, values);
}
