#include "ear_graph.h"

enum {
    MAGIC = 'E' | ('A' << 8) | ('R' << 16) | ('M' << 24),
    FORMAT_VERSION = 3,
    HEADER_BYTES = 12,
    MAX_MODEL_BYTES = 104 * 1024,
    MIN_WORDS = 2,
    MOTION_KIND = 1,
    WAKE_KIND = 2,
    MODE_KIND = 3,
    MAX_SLOPE_Q16 = 1 << 24,
    MAX_DILATION = 32,
    MAX_SHIFT = 24,
    MAX_BIAS = 1 << 29,
    MAX_HISTORY_VALUES = 6144,
    MAX_STATES_PER_WORD = 64,
    MAX_HMMS = 4096,
    MAX_ROWS = 8192,
    MAX_ENERGY_WEIGHT_Q16 = 1023
};

static bool is_free_for_word(int32_t code)
{
    return code != EAR_CODE_NONE && code != EAR_CODE_NOT_RECOGNIZED && code != EAR_CODE_ERROR;
}

static void read_vocabulary(cursor *in, int32_t version, ear_vocabulary *words)
{
    words->stop_code = read_byte(in, 0, UINT8_MAX);
    require(in, is_free_for_word(words->stop_code));
    words->threshold_q15 = read_field(in, 4, 0, EAR_CERTAIN_Q15);
    words->stop_share_q15 = read_field(in, 4, 0, EAR_CERTAIN_Q15);
    words->log_odds_offset_q8 = read_field(in, 4, -MAX_SLOPE_Q16, MAX_SLOPE_Q16);
    words->margin_slope_q16 = read_field(in, 4, 0, MAX_SLOPE_Q16);
    words->frame_margin_slope_q16 = read_field(in, 4, 0, MAX_SLOPE_Q16);
    words->word_count = read_byte(in, MIN_WORDS, EAR_MAX_WORDS);
    words->wake_word = EAR_NO_WORD;
    words->words_at = in->at;
    for (int32_t word = 0; word < words->word_count; word++) {
        int32_t code = read_byte(in, 0, UINT8_MAX);
        int32_t last_kind = version < EAR_GRAPH_VERSION ? WAKE_KIND : MODE_KIND;
        int32_t kind = read_byte(in, 0, code != EAR_CODE_NONE || version == 1 ? MOTION_KIND : last_kind);
        bool wakes = kind == WAKE_KIND;
        require(in, wakes ? words->wake_word == EAR_NO_WORD : kind == MODE_KIND || is_free_for_word(code));
        check_text(in, 1);
        words->codes[word] = (uint8_t)code;
        words->wake_word = wakes ? word : words->wake_word;
    }
}

static void read_timing(cursor *in, int32_t version, ear_timing *timing)
{
    timing->lead_hops = read_byte(in, 0, EAR_MAX_LEAD_HOPS);
    timing->tail_hops = read_byte(in, 0, version == 1 ? EAR_PAUSE_HOPS : EAR_MAX_TAIL_HOPS);
    timing->hops_per_frame = timing->frames_per_pass = timing->coded_frames = 1;
    timing->hangover_hops = timing->pause_steps = 0;
    if (version > 1) {
        timing->hops_per_frame = read_byte(in, 1, (timing->lead_hops & 1) == 0 ? 2 : 1);
        timing->frames_per_pass = read_byte(in, 1, 2);
        timing->coded_frames = read_byte(in, 1, timing->frames_per_pass);
        timing->hangover_hops = read_byte(in, 0, EAR_MAX_TAIL_HOPS);
        timing->pause_steps = read_byte(in, 1, EAR_MAX_TAIL_HOPS);
    }
    timing->hops_per_step = timing->hops_per_frame * timing->frames_per_pass / timing->coded_frames;
}

static void read_matrix(cursor *in, int32_t rows, int32_t columns, ear_matrix *matrix)
{
    require(in, columns <= EAR_MAX_COLUMNS);
    matrix->rows = rows;
    matrix->columns = columns;
    matrix->biases_at = check_fields(in, rows, 4, -MAX_BIAS, MAX_BIAS);
    matrix->weights_at = skip(in, rows * columns);
}

static void read_layer(cursor *in, int32_t inputs, ear_layer *layer)
{
    layer->flags = read_byte(in, 0, EAR_SEPARABLE | EAR_RECTIFIES | EAR_ADDS_INPUT);
    layer->inputs = inputs;
    layer->slot_values = ear_round_up(inputs, EAR_BLOCK_COLUMNS);
    layer->taps = read_byte(in, 1, EAR_MAX_TAPS);
    layer->dilation = read_byte(in, 1, MAX_DILATION);
    layer->span_frames = ((layer->taps - 1) * layer->dilation) + 1;
    int32_t outputs = read_byte(in, 1, EAR_MAX_CHANNELS);
    require(in, (layer->flags & EAR_ADDS_INPUT) == 0 || outputs == inputs);

    bool is_separable = (layer->flags & EAR_SEPARABLE) != 0;
    layer->filters_at = skip(in, is_separable ? inputs * layer->taps : 0);
    layer->shifts_at = check_fields(in, outputs, 1, 0, MAX_SHIFT);
    read_matrix(in, outputs, is_separable ? inputs : inputs * layer->taps, &layer->matrix);
}

static void read_layers(cursor *in, ear_plan *plan)
{
    plan->scaling_at = check_fields(in, EAR_FEATURE_COUNT, 2, -EAR_MAX_VALUE, EAR_MAX_VALUE);
    check_fields(in, EAR_FEATURE_COUNT, 2, 0, INT16_MAX);

    int32_t history_values = 0;
    plan->output_count = EAR_FEATURE_COUNT;
    plan->layer_count = read_byte(in, plan->timing.frames_per_pass - 1, EAR_MAX_LAYERS);
    for (int32_t i = 0; i < plan->layer_count; i++) {
        ear_layer *layer = &plan->layers[i];
        read_layer(in, plan->output_count, layer);
        history_values += layer->span_frames * layer->inputs;
        plan->output_count = layer->matrix.rows;
    }
    require(in, history_values <= MAX_HISTORY_VALUES);
}

static void read_codebooks(cursor *in, ear_plan *plan)
{
    plan->stream_count = read_byte(in, 1, EAR_MAX_FIRST_VERSION_STREAMS);
    for (int32_t i = 0; i < plan->stream_count; i++) {
        ear_codebook *codebook = &plan->codebooks[i];
        codebook->first_input = read_byte(in, 0, plan->output_count - 1);
        int32_t columns = read_byte(in, 1, plan->output_count - codebook->first_input);
        read_matrix(in, EAR_CODE_COUNT, columns, &codebook->matrix);
    }
}

static void read_codewords(cursor *in, ear_plan *plan)
{
    plan->stream_count = read_byte(in, 1, EAR_MAX_STREAMS);
    plan->stream_size = read_byte(in, 1, EAR_MAX_STREAM_SIZE);
    plan->codewords_at = skip(in, plan->stream_count * EAR_CODE_COUNT * plan->stream_size);
    require(in, plan->stream_count * plan->stream_size * plan->timing.coded_frames == plan->output_count);
}

static void read_table_hmms(cursor *in, int32_t words, int32_t streams, ear_hmms *hmms)
{
    hmms->cost_count = hmms->count = words + read_byte(in, 0, EAR_MAX_OTHER_MODELS);
    hmms->state_count = hmms->count * EAR_STATE_COUNT;
    hmms->row_count = hmms->state_count;
    hmms->background_count = hmms->used_backgrounds = hmms->speech_evidence_q8 = 0;
    hmms->transitions_at = check_fields(in, 2 * hmms->state_count, 2, 0, INT16_MAX);
    hmms->output_costs_at = skip(in, streams * EAR_CODE_COUNT * hmms->state_count);
}

static void read_rows(cursor *in, int32_t count, int32_t columns, ear_rows *rows)
{
    rows->shifts_at = check_fields(in, count, 1, 0, MAX_SHIFT);
    read_matrix(in, count, columns, &rows->matrix);
}

static void read_background(cursor *in, int32_t columns, ear_background *background)
{
    int32_t rows = read_byte(in, 1, EAR_MAX_BACKGROUND_ROWS);
    background->energy_weight_q16 = read_field(in, 4, 0, MAX_ENERGY_WEIGHT_Q16);
    read_rows(in, rows, columns, &background->rows);
}

static void read_row_hmms(cursor *in, int32_t version, int32_t words, int32_t columns, ear_hmms *hmms)
{
    bool has_graph = version >= EAR_GRAPH_VERSION;
    hmms->count = has_graph ? read_field(in, 2, 1, MAX_HMMS) : words;
    hmms->background_count = read_byte(in, 0, EAR_MAX_BACKGROUNDS);
    hmms->cost_count = words + 2;
    hmms->state_count = hmms->used_backgrounds = 0;
    hmms->shapes_at = in->at;
    for (int32_t hmm = 0; hmm < hmms->count; hmm++) {
        hmms->state_count += read_byte(in, 1, MAX_STATES_PER_WORD);
        hmms->used_backgrounds |= 1 << read_byte(in, 0, hmms->background_count);
    }

    hmms->skip_cost_q8 = has_graph ? 0 : read_field(in, 4, 1, INT16_MAX);
    hmms->speech_evidence_q8 = read_field(in, 4, 1, INT16_MAX);
    hmms->transitions_at = skip(in, 2 * hmms->state_count * 2);
    hmms->row_count = has_graph ? read_field(in, 2, 1, MAX_ROWS) : hmms->state_count;
    hmms->rows_at = check_fields(in, has_graph ? hmms->state_count : 0, 2, 0, hmms->row_count - 1);
    read_rows(in, hmms->row_count + 1, columns, &hmms->state_rows);
    for (int32_t i = 0; i < hmms->background_count; i++) {
        read_background(in, columns, &hmms->background_layouts[i]);
    }
}

/* It runs only on loading, so it has no table. */
bool ear_is_intact(const uint8_t *model, const ear_plan *plan)
{
    uint32_t crc = UINT32_MAX;
    for (int32_t i = 0; i < plan->model_bytes - EAR_CRC_BYTES; i++) {
        crc ^= model[i];
        for (int32_t bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ ((0U - (crc & 1U)) & 0xEDB88320U);
        }
    }
    return (int32_t)~crc == plan->model_crc;
}

bool ear_read_model(const uint8_t *model, size_t model_bytes, ear_plan *plan)
{
    if (model == NULL || model_bytes < HEADER_BYTES + EAR_CRC_BYTES || model_bytes > MAX_MODEL_BYTES) {
        return false;
    }

    plan->model_bytes = (int32_t)model_bytes;
    cursor in = {model, 0, plan->model_bytes - EAR_CRC_BYTES, true};
    plan->model_crc = ear_read_int32(model + in.end);
    read_field(&in, 4, MAGIC, MAGIC);
    plan->version = read_field(&in, 4, 1, FORMAT_VERSION);
    read_field(&in, 4, plan->model_bytes, plan->model_bytes);

    /* The name and the recipe. */
    check_text(&in, 0);
    check_text(&in, 0);
    read_vocabulary(&in, plan->version, &plan->vocabulary);
    read_timing(&in, plan->version, &plan->timing);
    read_layers(&in, plan);
    if (plan->version == 1) {
        read_codebooks(&in, plan);
        read_table_hmms(&in, plan->vocabulary.word_count, plan->stream_count, &plan->hmms);
    } else {
        read_codewords(&in, plan);
        read_row_hmms(&in, plan->version, plan->vocabulary.word_count, plan->stream_count * plan->stream_size, &plan->hmms);
    }

    ear_read_graph(&in, plan);

    /* The light model for the stock image. */
    skip(&in, plan->version == 1 ? 0 : read_field(&in, 4, 0, MAX_MODEL_BYTES));
    return in.is_valid && in.at == in.end;
}
