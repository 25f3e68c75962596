/*
 * A layer keeps its last inputs in a ring, and writes its outputs straight into the next layer's.
 * Its channels are taken in blocks, so a ring's slots and the filters are padded with zeros.
 */
#include "ear_stages.h"

enum { FIVE = 5 };

static int16_t *slot_of(const ear_memory *memory, const ear_layer *layer, ptrdiff_t slot)
{
    return (int16_t *)(memory->workspace + layer->history_word + 1) + (slot * layer->slot_values);
}

/* Copies the taps side by side, and returns their total. */
EAR_OUT_OF_LINE int32_t stack_taps(const ear_layer *layer, const int16_t **taps, int16_t *columns)
{
    int32_t total = 0;
    for (int32_t tap = 0; tap < layer->taps; tap++, columns += layer->inputs) {
        int16_t *to = columns;
        for (const int16_t *from = taps[tap], *end = from + layer->slot_values; from != end; from += EAR_BLOCK_COLUMNS, to += EAR_BLOCK_COLUMNS) {
            EAR_UNROLL(4)
            for (int32_t i = 0; i < EAR_BLOCK_COLUMNS; i++) {
                total += to[i] = from[i];
            }
        }
    }
    ear_pad_inputs(columns);
    return total;
}

/* Any number of taps. Returns the total of the filtered values. */
EAR_OUT_OF_LINE int32_t filter(const ear_layer *layer, const int16_t **taps, const int16_t *filters_q7, int16_t *columns)
{
    int32_t total = 0;
    for (int32_t channel = 0; channel < layer->slot_values; channel++) {
        int32_t sum_q7 = 0;
        for (int32_t tap = 0; tap < layer->taps; tap++) {
            sum_q7 += *filters_q7++ * taps[tap][channel];
        }
        total += ear_store_limited(columns++, sum_q7 >> 7);
    }
    return total;
}

/* The same for the trunk's five, which stay in registers. */
EAR_OUT_OF_LINE int32_t filter_five(const ear_layer *layer, const int16_t **taps, const int16_t *filters_q7, int16_t *columns)
{
    const int16_t *inputs[FIVE] = {taps[0], taps[1], taps[2], taps[3], taps[4]};
    int32_t total = 0;
    for (const int16_t *end = columns + layer->slot_values; columns != end; columns += EAR_BLOCK_COLUMNS) {
        EAR_UNROLL(4)
        for (int32_t i = 0; i < EAR_BLOCK_COLUMNS; i++) {
            int32_t sum_q7 = 0;
            EAR_UNROLL(5)
            for (int32_t tap = 0; tap < FIVE; tap++) {
                sum_q7 += *filters_q7++ * *inputs[tap]++;
            }
            total += ear_store_limited(&columns[i], sum_q7 >> 7);
        }
    }
    return total;
}

EAR_INLINE void finish_run(int32_t least_sum, ptrdiff_t count, const uint8_t *shifts, const int32_t *sums, const int16_t *inputs, int16_t *outputs)
{
    EAR_UNROLL(4)
    for (ptrdiff_t i = 0; i < count; i++) {
        if (sums[i] >= least_sum) {
            ear_store_limited(&outputs[i], inputs[i] + (sums[i] >> shifts[i]));
        } else {
            outputs[i] = inputs[i];
        }
    }
}

/* Rectifies and shifts the sums, and adds the inputs. A layer that does not add them reads one block of zeros again and again. */
EAR_OUT_OF_LINE void finish(const ear_layer *layer, const uint8_t *shifts, const int32_t *sums, const int16_t *inputs, int16_t *outputs)
{
    static const int16_t zeros[EAR_BLOCK_COLUMNS] = {0};
    ptrdiff_t input_step = (layer->flags & EAR_ADDS_INPUT) != 0 ? EAR_BLOCK_COLUMNS : 0;
    inputs = input_step != 0 ? inputs : zeros;
    int32_t least_sum = (layer->flags & EAR_RECTIFIES) != 0 ? 0 : INT32_MIN;
    ptrdiff_t odd_rows = layer->matrix.rows & (EAR_BLOCK_COLUMNS - 1);
    for (const int32_t *end = sums + (layer->matrix.rows - odd_rows); sums != end; inputs += input_step) {
        finish_run(least_sum, EAR_BLOCK_COLUMNS, shifts, sums, inputs, outputs);
        shifts += EAR_BLOCK_COLUMNS;
        sums += EAR_BLOCK_COLUMNS;
        outputs += EAR_BLOCK_COLUMNS;
    }
    for (ptrdiff_t i = 0; i < odd_rows; i++) {
        finish_run(least_sum, 1, shifts + i, sums + i, inputs + i, outputs + i);
    }
}

void ear_prepare_layer(const ear_layer *layer, const uint8_t *model, int32_t *workspace)
{
    int16_t *filters_q7 = (int16_t *)(workspace + layer->filters_word);
    for (int32_t i = 0; i < ear_filter_values(layer); i++) {
        filters_q7[i] = (int16_t)(i < layer->inputs * layer->taps ? ear_read_int8(&model[layer->filters_at + i]) : 0);
    }
}

int16_t *ear_next_slot(const ear_memory *memory, const ear_layer *layer)
{
    int32_t *newest = memory->workspace + layer->history_word;
    *newest = *newest + 1 < layer->span_frames ? *newest + 1 : 0;
    return slot_of(memory, layer, *newest);
}

void ear_apply_layer(const ear_memory *memory, const ear_layer *layer, bool is_first, int32_t *sums, int16_t *outputs)
{
    int32_t newest = memory->workspace[layer->history_word];
    const int16_t *inputs = slot_of(memory, layer, newest);
    for (int32_t slot = 0; is_first && slot < layer->span_frames; slot++) {
        for (int32_t i = 0; i < layer->inputs; i++) {
            slot_of(memory, layer, slot)[i] = inputs[i];
        }
    }

    const int16_t *taps[EAR_MAX_TAPS];
    for (int32_t tap = 0, slot = newest; tap < layer->taps; tap++, slot -= layer->dilation) {
        taps[tap] = slot_of(memory, layer, slot < 0 ? slot + layer->span_frames : slot);
    }

    int16_t columns[EAR_MAX_COLUMNS + EAR_BLOCK_COLUMNS];
    const int16_t *filters_q7 = ear_table_at(memory, layer->filters_word, ear_filter_values(layer) * 2);
    int32_t total = (layer->flags & EAR_SEPARABLE) == 0 ? stack_taps(layer, taps, columns)
                                                        : (layer->taps == FIVE ? filter_five : filter)(layer, taps, filters_q7, columns);
    ear_multiply(memory, &layer->matrix, columns, total, sums);
    finish(layer, memory->model + layer->shifts_at, sums, inputs, outputs);
}
