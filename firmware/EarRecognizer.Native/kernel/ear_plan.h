/*
 * Where a model's parts lie. A field ending in _at is a byte offset in the model, and one ending in
 * _word is an index into the workspace: first this plan, then constant tables, then what changes.
 */
#ifndef EAR_PLAN_H
#define EAR_PLAN_H

#include <stdbool.h>

#include "ear_kernel.h"

/* The limits of docs/model-format.md. They keep every sum within 32 bits. */
enum {
    EAR_CODE_COUNT = 128,
    EAR_STATE_COUNT = 8,
    EAR_MAX_LAYERS = 12,
    EAR_MAX_STREAMS = 16,
    EAR_MAX_FIRST_VERSION_STREAMS = 8,
    EAR_MAX_STREAM_SIZE = 4,
    EAR_MAX_CHANNELS = 128,
    EAR_MAX_COLUMNS = 512,
    EAR_MAX_TAPS = 16,
    EAR_MAX_VALUE = (1 << 14) - 1,
    EAR_MAX_WORDS = 32,
    EAR_MAX_OTHER_MODELS = 4,
    EAR_MAX_HMMS = EAR_MAX_WORDS + EAR_MAX_OTHER_MODELS,
    EAR_MAX_BACKGROUNDS = 3,
    EAR_MAX_BACKGROUND_ROWS = 128,
    EAR_MAX_LEAD_HOPS = 16,
    EAR_MAX_TAIL_HOPS = 32,
    /* Endpointer.PauseHops, which is also the longest tail of version 1. */
    EAR_PAUSE_HOPS = 13,
    EAR_CRC_BYTES = 4,
    EAR_GRAPH_VERSION = 3,
    EAR_MAX_MODES = 16,
    EAR_MAX_CONTEXTS = 16
};

enum { EAR_SEPARABLE = 1, EAR_RECTIFIES = 2, EAR_ADDS_INPUT = 4 };

enum { EAR_NO_WORD = -1, EAR_UNREACHED_Q8 = 1 << 29 };

/* MatrixLayout.CodewordStep: what one unit of a version 2 codeword stands for. */
enum { EAR_CODEWORD_BITS = 6, EAR_CODEWORD_STEP = 1 << EAR_CODEWORD_BITS };

/* A matrix is multiplied in blocks of this size, and padded to fit them. */
enum { EAR_BLOCK_ROWS = 8, EAR_BLOCK_COLUMNS = 4 };

typedef struct {
    int32_t rows;
    int32_t columns;
    int32_t biases_at;
    int32_t weights_at;
    /* 0 for a matrix that is never multiplied. */
    int32_t table_word;
} ear_matrix;

typedef struct {
    int32_t flags;
    int32_t taps;
    int32_t dilation;
    int32_t inputs;
    int32_t span_frames;
    int32_t filters_at;
    int32_t filters_word;
    int32_t shifts_at;
    /* The newest input's slot, and then a ring of `span_frames` slots. */
    int32_t history_word;
    int32_t slot_values;
    ear_matrix matrix;
} ear_layer;

typedef struct {
    int32_t first_input;
    ear_matrix matrix;
} ear_codebook;

/* RowsLayout. */
typedef struct {
    int32_t shifts_at;
    ear_matrix matrix;
} ear_rows;

/* BackgroundLayout. */
typedef struct {
    int32_t energy_weight_q16;
    ear_rows rows;
} ear_background;

/* The words, and the terms of the decision. */
typedef struct {
    int32_t stop_code;
    int32_t threshold_q15;
    int32_t stop_share_q15;
    int32_t log_odds_offset_q8;
    int32_t margin_slope_q16;
    int32_t frame_margin_slope_q16;
    int32_t word_count;
    int32_t wake_word;
    int32_t words_at;
    uint8_t codes[EAR_MAX_WORDS];
} ear_vocabulary;

/* Timing. */
typedef struct {
    int32_t lead_hops;
    int32_t tail_hops;
    int32_t hops_per_frame;
    int32_t frames_per_pass;
    int32_t coded_frames;
    int32_t hangover_hops;
    int32_t pause_steps;
    int32_t hops_per_step;
} ear_timing;

typedef struct {
    int16_t enter_q8;
    int16_t stay_q8;
    int16_t row;
} ear_hmm_state;

/* HmmLayout. */
typedef struct {
    int32_t count;
    int32_t cost_count;
    int32_t state_count;
    /* From version 2 on, each HMM's number of states and its background. */
    int32_t shapes_at;
    /* A bit for each background, counted from 1, that an HMM is measured against. */
    int32_t used_backgrounds;
    int32_t skip_cost_q8;
    int32_t speech_evidence_q8;
    /* Every state's cost to enter, then every state's cost to stay. */
    int32_t transitions_at;
    /* An ear_hmm_state for each. */
    int32_t states_word;
    int32_t row_count;
    int32_t rows_at;
    /* Version 1 has a table, and version 2 has rows. */
    int32_t output_costs_at;
    ear_rows state_rows;
    int32_t background_count;
    ear_background background_layouts[EAR_MAX_BACKGROUNDS];
    int32_t outputs_word;
} ear_hmms;

/* Context. */
typedef struct {
    int16_t doubt_q8;
    int16_t take_back_q8;
    int16_t hold_hops;
    int16_t after_silence;
    int16_t after_word;
    int16_t after_talk;
    int16_t after_command;
    int16_t after_wake;
} ear_context;

/* WordGraph. Its nodes and arcs lie in the workspace. */
typedef struct {
    int32_t node_count;
    int32_t arc_count;
    /* The arcs with an HMM, which come first there. */
    int32_t chain_count;
    int32_t state_count;
    int32_t root;
    int32_t mode_count;
    int32_t label_count;
    int32_t trail_length;
    int32_t rival_margin_q8;
    int32_t least_lead_q8;
    int16_t mode_starts[EAR_MAX_MODES];
    uint8_t next_modes[EAR_MAX_WORDS];
    ear_context contexts[EAR_MAX_CONTEXTS];
    /* Where the file has a graph: every node's skip cost and then every node's wait, the labels, and the arcs. */
    int32_t nodes_at;
    int32_t labels_at;
    int32_t arcs_at;
    int32_t nodes_word;
    int32_t arcs_word;
    int32_t paths_word;
} ear_graph;

typedef struct {
    /* The model's checksum and size tell whether a workspace belongs to it. */
    int32_t model_crc;
    int32_t model_bytes;
    int32_t workspace_words;
    /* Whether a recognizer's state follows those words. */
    int32_t has_recognizer;

    int32_t version;
    ear_vocabulary vocabulary;
    ear_timing timing;

    /* Sixteen means, then sixteen gains. */
    int32_t scaling_at;
    int32_t scaling_word;
    int32_t layer_count;
    int32_t output_count;
    int32_t stream_count;
    /* Version 2 has each stream's codewords one after another, and version 1 has `codebooks`. */
    int32_t stream_size;
    int32_t codewords_at;
    int32_t sorted_word;
    ear_hmms hmms;
    ear_graph graph;

    /* The matrices' tables, the filters and the sorted codewords lie from here to the state. */
    int32_t tables_word;
    /* An ear_scoring. All that changes lies from here on. */
    int32_t state_word;

    ear_layer layers[EAR_MAX_LAYERS];
    ear_codebook codebooks[EAR_MAX_FIRST_VERSION_STREAMS];
} ear_plan;

/* Model's constructor. It checks every field, and sets all but those that ear_lay_out does. */
bool ear_read_model(const uint8_t *model, size_t model_bytes, ear_plan *plan);

/* Checks the model's CRC-32. */
bool ear_is_intact(const uint8_t *model, const ear_plan *plan);

/* Gives each table and each piece of state its place in the workspace. */
void ear_lay_out(ear_plan *plan);

/* Model.IsSpotted. */
static inline bool ear_is_spotted(const ear_plan *plan, int32_t word)
{
    const ear_vocabulary *words = &plan->vocabulary;
    return plan->version > 1 && (words->codes[word] == words->stop_code || word == words->wake_word);
}

static inline int32_t ear_states_of(const uint8_t *model, const ear_plan *plan, int32_t hmm)
{
    return plan->version == 1 ? EAR_STATE_COUNT : model[plan->hmms.shapes_at + (2 * hmm)];
}

/* Model.ScoresEveryFrame. */
static inline bool ear_scores_every_frame(const ear_plan *plan)
{
    return plan->version > 1 && plan->timing.hops_per_frame == 1;
}

static inline int32_t ear_round_up(int32_t count, int32_t block)
{
    return (count + block - 1) / block * block;
}

static inline int32_t ear_filter_values(const ear_layer *layer)
{
    return (layer->flags & EAR_SEPARABLE) != 0 ? layer->slot_values * layer->taps : 0;
}

static inline int32_t ear_read_int8(const uint8_t *bytes)
{
    return (int32_t)((uint32_t)bytes[0] << 24) >> 24;
}

static inline int32_t ear_read_int16(const uint8_t *bytes)
{
    return ((int32_t)((uint32_t)bytes[1] << 24) >> 16) | bytes[0];
}

static inline int32_t ear_read_int32(const uint8_t *bytes)
{
    return (int32_t)(bytes[0] | ((uint32_t)bytes[1] << 8) | ((uint32_t)bytes[2] << 16) | ((uint32_t)bytes[3] << 24));
}

#endif
