#include "ear_stages.h"

/* Version 1 stores output costs in eighths of a bit. */
enum { TABLE_SHIFT = 5 };

/* MatrixLayout.CodewordStep, and BackgroundLayout.MaxEnergy. */
enum { CODEWORD_STEP = 64, MAX_ENERGY = 1 << 20 };

static void sum_tables(const ear_memory *memory, const uint8_t *codes, int32_t *costs_q8)
{
    const ear_plan *plan = memory->plan;
    int32_t states = plan->hmms.state_count;
    for (int32_t state = 0; state <= states; state++) {
        costs_q8[state] = 0;
    }

    for (int32_t stream = 0; stream < plan->stream_count; stream++) {
        const uint8_t *row = &memory->model[plan->hmms.output_costs_at + (((stream * EAR_CODE_COUNT) + codes[stream]) * states)];
        for (int32_t first = 0; first < states; first += EAR_STATE_COUNT) {
            EAR_UNROLL(8)
            for (int32_t state = 0; state < EAR_STATE_COUNT; state++) {
                costs_q8[first + state] += row[first + state] << TABLE_SHIFT;
            }
        }
    }
}

static void multiply_rows(const ear_memory *memory, const ear_rows *rows, const int16_t *codewords, int32_t *costs_q8)
{
    const uint8_t *shifts = memory->model + rows->shifts_at;
    ear_multiply(memory, &rows->matrix, codewords, costs_q8);
    for (int32_t row = 0, count = rows->matrix.rows; row < count; row++) {
        costs_q8[row] = ear_max(-EAR_MAX_ROW_COST_Q8, ear_min(costs_q8[row] >> shifts[row], EAR_MAX_ROW_COST_Q8));
    }
}

static int32_t background_cost_q8(const ear_memory *memory, const ear_background *background, const int16_t *codewords,
                                  int32_t energy)
{
    const ear_rows *rows = &background->rows;
    int32_t costs_q8[EAR_MAX_BACKGROUND_ROWS];
    int32_t cheapest_q8 = EAR_MAX_ROW_COST_Q8;
    multiply_rows(memory, rows, codewords, costs_q8);
    for (int32_t row = 0; row < rows->matrix.rows; row++) {
        cheapest_q8 = ear_min(cheapest_q8, costs_q8[row]);
    }
    return ear_max(-EAR_MAX_ROW_COST_Q8, cheapest_q8 - ((ear_min(energy, MAX_ENERGY) * background->energy_weight_q16) >> 8));
}

void ear_look_up_outputs(const ear_memory *memory, const uint8_t *codes, int32_t backgrounds_q8[1 + EAR_MAX_BACKGROUNDS])
{
    const ear_plan *plan = memory->plan;
    int32_t *costs_q8 = memory->workspace + plan->hmms.outputs_word;
    backgrounds_q8[0] = 0;
    if (plan->version == 1) {
        sum_tables(memory, codes, costs_q8);
        return;
    }

    int16_t codewords[(EAR_MAX_STREAMS * EAR_MAX_STREAM_SIZE) + EAR_BLOCK_COLUMNS];
    int16_t *column = codewords;
    int32_t energy = 0;
    for (int32_t stream = 0; stream < plan->stream_count; stream++) {
        const uint8_t *codeword = &memory->model[plan->codewords_at + (((stream * EAR_CODE_COUNT) + codes[stream]) * plan->stream_size)];
        for (int32_t i = 0; i < plan->stream_size; i++) {
            int32_t value = ear_read_int8(codeword + i);
            energy += value * value;
            *column++ = (int16_t)(value * CODEWORD_STEP);
        }
    }
    ear_pad_inputs(column);

    multiply_rows(memory, &plan->hmms.state_rows, codewords, costs_q8);
    for (int32_t group = 0; group < plan->hmms.background_count; group++) {
        const ear_background *background = &plan->hmms.background_layouts[group];
        bool is_used = background->rows.matrix.table_word != 0;
        backgrounds_q8[group + 1] = is_used ? background_cost_q8(memory, background, codewords, energy) : 0;
    }
}
