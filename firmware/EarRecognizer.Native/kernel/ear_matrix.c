/*
 * Nearly all of a network's time is spent here, so loading rearranges each matrix for it.
 *
 * A table holds, for each band of eight rows, their biases and then their weights in blocks of four
 * columns: an input is loaded once for eight sums that stay in registers. A block has a word for each
 * row. Weights are stored plus 128, because Xtensa cannot load a signed byte; 128 times the inputs'
 * total is taken off again. Sums are unsigned, as they may wrap on the way to a result that fits.
 */
#include "ear_processor.h"

enum { WEIGHT_OFFSET = 128, RUN_BLOCKS = 4, RUN_COLUMNS = RUN_BLOCKS * EAR_BLOCK_COLUMNS, MOST_LONE_ROWS = 3 };

/* The columns lie in the order 0, 2, 1, 3, so that a word's even bytes meet the first two inputs. */
EAR_INLINE int32_t place_in_block(int32_t row, int32_t column)
{
    return (row * EAR_BLOCK_COLUMNS) + ((column & 1) * 2) + ((column >> 1) & 1);
}

#ifndef EAR_HAS_OWN_ADD_BLOCK
EAR_INLINE void add_block(const int32_t *block, const int16_t *inputs, uint32_t *row_sums)
{
    EAR_UNROLL(4)
    for (int32_t column = 0; column < EAR_BLOCK_COLUMNS; column++) {
        uint32_t input = (uint32_t)inputs[column];
        EAR_UNROLL(8)
        for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
            row_sums[row] += ((const uint8_t *)block)[place_in_block(row, column)] * input;
        }
    }
}
#endif

static int32_t band_words(const ear_matrix *matrix)
{
    return EAR_BLOCK_ROWS * (1 + (ear_round_up(matrix->columns, EAR_BLOCK_COLUMNS) / EAR_BLOCK_COLUMNS));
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
        for (int32_t i = 0; i < EAR_BLOCK_ROWS; i++) {
            ptrdiff_t row = first + i;
            band[i] = row < matrix->rows ? ear_read_int32(&model[matrix->biases_at + (row * 4)]) : 0;
            for (int32_t column = 0; column < columns; column++) {
                uint8_t *block = (uint8_t *)&band[(ptrdiff_t)EAR_BLOCK_ROWS * (1 + (column / EAR_BLOCK_COLUMNS))];
                bool is_real = row < matrix->rows && column < matrix->columns;
                block[place_in_block(i, column)] =
                    is_real ? (uint8_t)(model[matrix->weights_at + (row * matrix->columns) + column] ^ WEIGHT_OFFSET) : 0;
            }
        }
        band += band_words(matrix);
    }
}

/* What every band of a product needs. */
typedef struct {
    const int16_t *inputs;
    const int16_t *end;
    uint32_t excess;
} operands;

EAR_INLINE void multiply_with(ptrdiff_t run_blocks, const int32_t *table, const operands *in, int32_t *sums, const int32_t *sums_end)
{
    for (; sums < sums_end; sums += EAR_BLOCK_ROWS) {
        uint32_t row_sums[EAR_BLOCK_ROWS];
        EAR_UNROLL(8)
        for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
            row_sums[row] = (uint32_t)*table++ - in->excess;
        }

        const int16_t *inputs = in->inputs;
        do {
            EAR_UNROLL(4)
            for (ptrdiff_t block = 0; block < run_blocks; block++, table += EAR_BLOCK_ROWS, inputs += EAR_BLOCK_COLUMNS) {
                add_block(table, inputs, row_sums);
            }
        } while (inputs < in->end);

        EAR_UNROLL(8)
        for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
            sums[row] = (int32_t)row_sums[row];
        }
    }
}

EAR_OUT_OF_LINE void multiply_in_runs(const int32_t *table, const operands *in, int32_t *sums, const int32_t *sums_end)
{
    multiply_with(RUN_BLOCKS, table, in, sums, sums_end);
}

EAR_OUT_OF_LINE void multiply_in_blocks(const int32_t *table, const operands *in, int32_t *sums, const int32_t *sums_end)
{
    multiply_with(1, table, in, sums, sums_end);
}

/* The first rows of a band, one by one. The states' matrix has one row more than its words' eights. */
EAR_OUT_OF_LINE void multiply_lone_rows(const int32_t *band, const operands *in, int32_t *sums, const int32_t *sums_end)
{
    for (; sums != sums_end; band++) {
        uint32_t sum = (uint32_t)*band - in->excess;
        const int32_t *block = band + EAR_BLOCK_ROWS;
        for (const int16_t *inputs = in->inputs; inputs < in->end; block += EAR_BLOCK_ROWS) {
            EAR_UNROLL(4)
            for (int32_t column = 0; column < EAR_BLOCK_COLUMNS; column++) {
                sum += ((const uint8_t *)block)[place_in_block(0, column)] * (uint32_t)*inputs++;
            }
        }
        *sums++ = (int32_t)sum;
    }
}

void ear_multiply(const ear_memory *memory, const ear_matrix *matrix, const int16_t *inputs, int32_t total, int32_t *sums)
{
    int32_t words = band_words(matrix);
    operands in = {inputs, inputs + matrix->columns, (uint32_t)total * WEIGHT_OFFSET};
    void (*multiply_bands)(const int32_t *, const operands *, int32_t *, const int32_t *) =
        (uint32_t)matrix->columns % RUN_COLUMNS == 0 ? multiply_in_runs : multiply_in_blocks;
    int32_t banded_rows = ear_round_up(matrix->rows - MOST_LONE_ROWS, EAR_BLOCK_ROWS);
    int32_t bands = banded_rows / EAR_BLOCK_ROWS;

    /* Fast memory holds whole bands, from the first matrix on. */
    int32_t place = matrix->table_word - memory->plan->tables_word;
    int32_t fast_rows = 0;
    int32_t slow_place = place;
    for (; fast_rows < banded_rows && slow_place + words <= memory->fast_words; fast_rows += EAR_BLOCK_ROWS) {
        slow_place += words;
    }

    if (fast_rows > 0) {
        multiply_bands(memory->fast_tables + place, &in, sums, sums + fast_rows);
    }
    if (fast_rows < banded_rows) {
        multiply_bands(memory->workspace + memory->plan->tables_word + slow_place, &in, sums + fast_rows, sums + banded_rows);
    }
    if (banded_rows < matrix->rows) {
        multiply_lone_rows(ear_table_at(memory, matrix->table_word + (bands * words), words * 4), &in, sums + banded_rows, sums + matrix->rows);
    }
}
