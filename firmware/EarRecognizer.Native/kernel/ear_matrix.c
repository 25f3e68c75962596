/*
 * Nearly all of a network's time is spent here, so loading rearranges each matrix for it.
 *
 * A table holds, for each band of eight rows, their biases and then their weights column by column:
 * an input is loaded once for eight sums that stay in registers. Weights are stored plus 128,
 * because Xtensa cannot load a signed byte; 128 times the inputs' total is taken off again. Sums
 * are unsigned, as they may wrap on the way to a result that fits.
 */
#include "ear_stages.h"

enum {
    WEIGHT_OFFSET = 128,
    BLOCK_WEIGHTS = EAR_BLOCK_COLUMNS * EAR_BLOCK_ROWS,
    RUN_COLUMNS = 8,
    RUN_WEIGHTS = RUN_COLUMNS * EAR_BLOCK_ROWS
};

static int32_t band_words(const ear_matrix *matrix)
{
    return EAR_BLOCK_ROWS + (ear_round_up(matrix->columns, EAR_BLOCK_COLUMNS) * EAR_BLOCK_ROWS / 4);
}

int32_t ear_table_words(const ear_matrix *matrix)
{
    return ear_round_up(matrix->rows, EAR_BLOCK_ROWS) / EAR_BLOCK_ROWS * band_words(matrix);
}

void ear_prepare_matrix(const ear_matrix *matrix, const uint8_t *model, int32_t *workspace)
{
    int32_t columns = ear_round_up(matrix->columns, EAR_BLOCK_COLUMNS);
    int32_t *band = workspace + matrix->table_word;
    for (int32_t first = 0; first < matrix->rows; first += EAR_BLOCK_ROWS) {
        uint8_t *weights = (uint8_t *)(band + EAR_BLOCK_ROWS);
        for (int32_t i = 0; i < EAR_BLOCK_ROWS; i++) {
            int32_t row = first + i;
            band[i] = row < matrix->rows ? ear_read_int32(&model[matrix->biases_at + (row * 4)]) : 0;
            for (int32_t column = 0; column < columns; column++) {
                bool is_real = row < matrix->rows && column < matrix->columns;
                weights[(column * EAR_BLOCK_ROWS) + i] =
                    is_real ? (uint8_t)(model[matrix->weights_at + (row * matrix->columns) + column] ^ WEIGHT_OFFSET) : 0;
            }
        }
        band += band_words(matrix);
    }
}

EAR_INLINE void add_columns(const uint8_t *weights, const int16_t *inputs, int32_t columns, uint32_t *row_sums)
{
    EAR_UNROLL(8)
    for (int32_t column = 0; column < columns; column++) {
        uint32_t input = (uint32_t)inputs[column];
        EAR_UNROLL(8)
        for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
            row_sums[row] += *weights++ * input;
        }
    }
}

/* Takes the inputs in long runs up to `runs_end`, and the rest in blocks. */
EAR_INLINE void multiply_band(const int32_t *band, const int16_t *inputs, const int16_t *runs_end, const int16_t *end,
                              uint32_t excess, int32_t *sums)
{
    uint32_t row_sums[EAR_BLOCK_ROWS];
    EAR_UNROLL(8)
    for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
        row_sums[row] = (uint32_t)band[row] - excess;
    }

    const uint8_t *weights = (const uint8_t *)(band + EAR_BLOCK_ROWS);
    for (; inputs < runs_end; inputs += RUN_COLUMNS, weights += RUN_WEIGHTS) {
        add_columns(weights, inputs, RUN_COLUMNS, row_sums);
    }
    for (; inputs < end; inputs += EAR_BLOCK_COLUMNS, weights += BLOCK_WEIGHTS) {
        add_columns(weights, inputs, EAR_BLOCK_COLUMNS, row_sums);
    }

    EAR_UNROLL(8)
    for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
        sums[row] = (int32_t)row_sums[row];
    }
}

void ear_multiply(const ear_memory *memory, const ear_matrix *matrix, const int16_t *inputs, int32_t *sums)
{
    const int16_t *end = inputs + matrix->columns;
    const int16_t *runs_end = end - ((uint32_t)matrix->columns % RUN_COLUMNS);
    int32_t total = 0;
    for (const int16_t *input = inputs; input < end; input++) {
        total += *input;
    }

    int32_t words = band_words(matrix);
    int32_t place = matrix->table_word - memory->plan->tables_word;
    const int32_t *slow_tables = memory->workspace + memory->plan->tables_word;
    for (const int32_t *last = sums + matrix->rows; sums < last; sums += EAR_BLOCK_ROWS, place += words) {
        const int32_t *tables = place + words <= memory->fast_words ? memory->fast_tables : slow_tables;
        multiply_band(tables + place, inputs, runs_end, end, (uint32_t)total * WEIGHT_OFFSET, sums);
    }
}
