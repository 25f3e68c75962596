#include "ear_stages.h"

/* Version 1 stores output costs in eighths of a bit. */
enum { TABLE_SHIFT = 5 };

/* BackgroundLayout.MaxEnergy. */
enum { MAX_ENERGY = 1 << 20 };

/* A frame's codewords, side by side. */
typedef struct {
    int16_t values[(EAR_MAX_STREAMS * EAR_MAX_STREAM_SIZE) + EAR_BLOCK_COLUMNS];
    int32_t total;
    /* Of the codewords as they are stored. */
    int32_t energy;
} coded_frame;

/* One word's states. */
EAR_OUT_OF_LINE void sum_rows(const uint8_t *const *rows, const uint8_t *const *end, ptrdiff_t first, int32_t *costs_q8)
{
    int32_t sums[EAR_STATE_COUNT] = {0};
    do {
        const uint8_t *row = *rows + first;
        EAR_UNROLL(8)
        for (int32_t state = 0; state < EAR_STATE_COUNT; state++) {
            sums[state] += *row++;
        }
    } while (++rows != end);

    EAR_UNROLL(8)
    for (int32_t state = 0; state < EAR_STATE_COUNT; state++) {
        costs_q8[state] = sums[state] << TABLE_SHIFT;
    }
}

static void sum_tables(const ear_memory *memory, const uint8_t *codes, int32_t *costs_q8)
{
    const ear_plan *plan = memory->plan;
    ptrdiff_t states = plan->hmms.state_count;
    const uint8_t *rows[EAR_MAX_FIRST_VERSION_STREAMS];
    ptrdiff_t stream = 0;
    do {
        rows[stream] = memory->model + plan->hmms.output_costs_at + (((stream * EAR_CODE_COUNT) + codes[stream]) * states);
    } while (++stream < plan->stream_count);

    for (ptrdiff_t first = 0; first < states; first += EAR_STATE_COUNT) {
        sum_rows(rows, rows + stream, first, costs_q8 + first);
    }
    costs_q8[states] = 0;
}

static void decode(const ear_memory *memory, const uint8_t *codes, coded_frame *frame)
{
    ptrdiff_t size = memory->plan->stream_size;
    const uint8_t *codewords = memory->model + memory->plan->codewords_at;
    int16_t *column = frame->values;
    int32_t total = 0;
    int32_t energy = 0;
    for (const uint8_t *end = codes + memory->plan->stream_count; codes != end; codes++, codewords += size * EAR_CODE_COUNT) {
        for (const uint8_t *stored = codewords + (*codes * size), *last = stored + size; stored != last; stored++) {
            int32_t value = ear_read_int8(stored);
            total += value;
            energy += value * value;
            *column++ = (int16_t)(value * EAR_CODEWORD_STEP);
        }
    }
    ear_pad_inputs(column);
    frame->total = total * EAR_CODEWORD_STEP;
    frame->energy = energy;
}

static void multiply_rows(const ear_memory *memory, const ear_rows *rows, const coded_frame *frame, int32_t *costs_q8)
{
    const uint8_t *shifts = memory->model + rows->shifts_at;
    ear_multiply(memory, &rows->matrix, frame->values, frame->total, costs_q8);
    for (const int32_t *end = costs_q8 + rows->matrix.rows; costs_q8 != end; costs_q8++) {
        *costs_q8 >>= *shifts++;
        if (EAR_RARELY(ear_abs(*costs_q8) > EAR_MAX_ROW_COST_Q8)) {
            *costs_q8 = *costs_q8 < 0 ? -EAR_MAX_ROW_COST_Q8 : EAR_MAX_ROW_COST_Q8;
        }
    }
}

static int32_t background_cost_q8(const ear_memory *memory, const ear_background *background, const coded_frame *frame)
{
    const ear_rows *rows = &background->rows;
    int32_t costs_q8[EAR_MAX_BACKGROUND_ROWS];
    int32_t cheapest_q8 = EAR_MAX_ROW_COST_Q8;
    multiply_rows(memory, rows, frame, costs_q8);
    for (int32_t row = 0; row < rows->matrix.rows; row++) {
        cheapest_q8 = ear_min(cheapest_q8, costs_q8[row]);
    }
    return ear_max(-EAR_MAX_ROW_COST_Q8, cheapest_q8 - ((ear_min(frame->energy, MAX_ENERGY) * background->energy_weight_q16) >> 8));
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

    coded_frame frame;
    decode(memory, codes, &frame);
    multiply_rows(memory, &plan->hmms.state_rows, &frame, costs_q8);
    for (int32_t group = 0; group < plan->hmms.background_count; group++) {
        const ear_background *background = &plan->hmms.background_layouts[group];
        bool is_used = background->rows.matrix.table_word != 0;
        backgrounds_q8[group + 1] = is_used ? background_cost_q8(memory, background, &frame) : 0;
    }
}
