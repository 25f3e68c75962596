/*
 * The stages behind ear_kernel.h, which has checked their arguments. Each mirrors the C# class
 * that it names, where the arithmetic and its bounds are explained.
 */
#ifndef EAR_STAGES_H
#define EAR_STAGES_H

#include "ear_graph.h"

_Static_assert((-3 >> 1) == -2 && (int32_t)UINT32_MAX == -1, "The kernel needs arithmetic shifts and wrapping casts.");

/*
 * GCC runs out of registers in every inner loop if it may reorder their sums and loads.
 * The last option keeps the pragma from turning loops into calls of memcpy.
 */
#if (defined(__XTENSA__) || defined(__arm__) || defined(__riscv)) && !defined(__clang__)
#pragma GCC optimize("no-schedule-insns", "no-tree-reassoc", "no-tree-ter", "no-tree-loop-distribute-patterns")
#endif

/* Unroll sparingly: on an ESP32 each byte of code that misses the cache costs as much as 20 instructions. */
#ifdef __GNUC__
#define EAR_PRAGMA(text) _Pragma(#text)
#define EAR_UNROLL(times) EAR_PRAGMA(GCC unroll times)
#define EAR_RARELY(condition) __builtin_expect(condition, 0)
#define EAR_INLINE static inline __attribute__((always_inline))
/* Gives an inner loop all the registers. */
#define EAR_OUT_OF_LINE static __attribute__((noinline))
#else
#define EAR_UNROLL(times)
#define EAR_RARELY(condition) (condition)
#define EAR_INLINE static inline
#define EAR_OUT_OF_LINE static
#endif

enum { EAR_FRAME_LENGTH = 256, EAR_BIN_COUNT = 128, EAR_FILTER_COUNT = 24, EAR_WINDOWED_BITS = 7 };

enum { EAR_LOW_BAND = 0, EAR_HIGH_BAND = 1, EAR_MAX_ROW_COST_Q8 = 1 << 19 };

typedef struct {
    int32_t re;
    int32_t im;
} ear_point;

/* Where a loaded model's memory lies during one call. */
typedef struct {
    const ear_plan *plan;
    const uint8_t *model;
    int32_t *workspace;
    /* A copy of the first `fast_words` from the plan's `tables_word` on. */
    const int32_t *fast_tables;
    int32_t fast_words;
} ear_memory;

/* What Quantizer and Search keep from one frame to the next, besides the arrays that the plan places. */
typedef struct {
    int32_t next_frame;
    int32_t frame_in_pass;
    int32_t speech_q8;
    int32_t quiet_steps;
    int32_t is_open;
    int32_t has_ended;
    /* The last layer's outputs. */
    int16_t values[EAR_MAX_CHANNELS + EAR_BLOCK_COLUMNS];
} ear_scoring;

/* Fills a workspace that begins with its plan. */
void ear_prepare(const uint8_t *model, int32_t *workspace);

/* False unless the workspace was loaded with this model. */
bool ear_find_memory(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words,
                     ear_memory *memory);

/* Copies as much of the tables as fits. */
void ear_fill_fast_memory(const ear_memory *memory, int32_t *fast, size_t fast_words);

/* Uses that copy, unless another model has since been put there. */
void ear_use_fast_memory(ear_memory *memory, const int32_t *fast, size_t fast_words);

/* HopMeter. */
void ear_measure_hop(const int16_t *hop, int32_t *activity);

/* FixedLog. */
int32_t ear_log2_q8(int32_t value);

/* Spectrum. Leaves the magnitudes of bins 4 to 124, or of every second one, in the real parts of `points`, and returns their shift. */
int32_t ear_spectrum(const int16_t *hops, bool is_short, ear_point points[EAR_BIN_COUNT]);

/* Mfcc. */
void ear_mfcc(const int16_t *hops, bool is_short, int16_t *features_q6);

int32_t ear_table_words(const ear_matrix *matrix);

/* Rearranges a matrix of the model into its table in the workspace. */
void ear_prepare_matrix(const ear_matrix *matrix, const uint8_t *model, int32_t *workspace);

/*
 * IMatrix, for inputs that add up to `total`. It reads inputs and writes sums up to the end of their last
 * blocks; the extra inputs count for nothing.
 */
void ear_multiply(const ear_memory *memory, const ear_matrix *matrix, const int16_t *inputs, int32_t total, int32_t *sums);

/* Widens a layer's filters into the workspace. */
void ear_prepare_layer(const ear_layer *layer, const uint8_t *model, int32_t *workspace);

/* Layer.Remember: the caller writes the newest inputs to the slot that this gives. */
int16_t *ear_next_slot(const ear_memory *memory, const ear_layer *layer);

/* Layer.Apply. The first inputs are taken to have lasted. `sums` is scratch. */
void ear_apply_layer(const ear_memory *memory, const ear_layer *layer, bool is_first, int32_t *sums, int16_t *outputs);

int32_t ear_sorted_bytes(const ear_plan *plan);

void ear_sort_codewords(const ear_plan *plan, const uint8_t *model, int32_t *workspace);

/* SortedCodebook.Search, in every stream. */
void ear_find_nearest(const ear_memory *memory, const int16_t *values, uint8_t *codes);

/* Quantizer. False for a frame that has no codes of its own. */
bool ear_quantize(const ear_memory *memory, const int16_t *features_q6, bool is_first, uint8_t *codes);

/* OutputCosts.Look. The rows' costs go to the plan's `outputs_word`. */
void ear_look_up_outputs(const ear_memory *memory, const uint8_t *codes, int32_t backgrounds_q8[1 + EAR_MAX_BACKGROUNDS]);

/* Search.Step. A full report has room for more than the costs. */
void ear_search_step(const ear_memory *memory, const uint8_t *codes, bool is_first, int32_t *report, bool is_full);

/* ManagedKernel.Score. */
void ear_score_frame(const ear_memory *memory, const int16_t *hops, bool is_first, int16_t *features_q6, uint8_t *codes,
                     int32_t *report, bool is_full);

EAR_INLINE ear_scoring *ear_scoring_of(const ear_memory *memory)
{
    return (ear_scoring *)(memory->workspace + memory->plan->state_word);
}

/* A table of the workspace, or its copy in fast memory if all of it is there. */
EAR_INLINE const void *ear_table_at(const ear_memory *memory, int32_t word, int32_t bytes)
{
    int32_t place = word - memory->plan->tables_word;
    return bytes <= (memory->fast_words - place) * 4 && memory->fast_tables != NULL ? memory->fast_tables + place : memory->workspace + word;
}

/* After INT32_MAX comes 1, as 0 would begin anew. */
EAR_INLINE int32_t ear_count_on(int32_t count)
{
    return count == INT32_MAX ? 1 : count + 1;
}

EAR_INLINE int32_t ear_min(int32_t first, int32_t second)
{
    return first < second ? first : second;
}

EAR_INLINE int32_t ear_max(int32_t first, int32_t second)
{
    return first > second ? first : second;
}

EAR_INLINE int32_t ear_abs(int32_t value)
{
    return value < 0 ? -value : value;
}

/* Returns what it stored. */
EAR_INLINE int32_t ear_store_limited(int16_t *to, int32_t value)
{
    *to = (int16_t)value;
    if (EAR_RARELY(ear_abs(value) > EAR_MAX_VALUE)) {
        value = value < 0 ? -EAR_MAX_VALUE : EAR_MAX_VALUE;
        *to = (int16_t)value;
    }
    return value;
}

/* Gives a value to the inputs that ear_multiply reads past the last real one. */
EAR_INLINE void ear_pad_inputs(int16_t *end)
{
    EAR_UNROLL(4)
    for (int32_t i = 0; i < EAR_BLOCK_COLUMNS - 1; i++) {
        end[i] = 0;
    }
}

#endif
