/* Lays out and fills the workspace, and the copy of its tables in fast memory. */
#include "ear_stages.h"

enum { PLAN_WORDS = sizeof(ear_plan) / sizeof(int32_t) };

/* Fast memory begins with whose tables it holds, and how many words of them. */
enum { FAST_CRC, FAST_MODEL_BYTES, FAST_TABLE_WORDS, FAST_HEADER_WORDS };

/* The matrices that are multiplied, in the order of their tables, and then NULL. */
static const ear_matrix *nth_matrix(const ear_plan *plan, int32_t index)
{
    if (index < plan->layer_count) {
        return &plan->layers[index].matrix;
    }

    index -= plan->layer_count;
    if (plan->version == 1) {
        return index < plan->stream_count ? &plan->codebooks[index].matrix : NULL;
    }

    for (int32_t group = 0; group < plan->hmms.background_count; group++) {
        if (((plan->hmms.used_backgrounds >> (group + 1)) & 1) != 0 && index-- == 0) {
            return &plan->hmms.background_layouts[group].rows.matrix;
        }
    }
    return index == 0 ? &plan->hmms.state_rows.matrix : NULL;
}

/* Adds `bytes` to the workspace, and says at which word they begin. */
static int32_t reserve(ear_plan *plan, int32_t bytes)
{
    int32_t word = plan->workspace_words;
    plan->workspace_words += (bytes + 3) / 4;
    return word;
}

void ear_lay_out(ear_plan *plan)
{
    ear_hmms *hmms = &plan->hmms;
    plan->has_recognizer = 0;
    plan->workspace_words = PLAN_WORDS;
    plan->scaling_word = reserve(plan, 2 * EAR_FEATURE_COUNT * 2);
    hmms->states_word = reserve(plan, hmms->state_count * (int32_t)sizeof(ear_hmm_state));
    for (int32_t group = 0; group < hmms->background_count; group++) {
        hmms->background_layouts[group].rows.matrix.table_word = 0;
    }

    /* In the order in which they gain most from fast memory. */
    plan->tables_word = plan->workspace_words;
    for (int32_t i = 0; nth_matrix(plan, i) != NULL; i++) {
        ear_matrix *matrix = (ear_matrix *)nth_matrix(plan, i);
        matrix->table_word = reserve(plan, ear_table_words(matrix) * 4);
    }
    for (int32_t i = 0; i < plan->layer_count; i++) {
        plan->layers[i].filters_word = reserve(plan, ear_filter_values(&plan->layers[i]) * 2);
    }
    plan->sorted_word = reserve(plan, ear_sorted_bytes(plan));

    plan->state_word = reserve(plan, (int32_t)sizeof(ear_scoring));
    plan->graph.nodes_word = reserve(plan, plan->graph.node_count * (int32_t)sizeof(ear_node));
    plan->graph.arcs_word = reserve(plan, plan->graph.arc_count * (int32_t)sizeof(ear_arc));
    plan->graph.paths_word = reserve(plan, ear_path_words(&plan->graph) * 4);
    hmms->outputs_word = reserve(plan, ear_round_up(hmms->row_count + 1, EAR_BLOCK_ROWS) * 4);
    for (int32_t i = 0; i < plan->layer_count; i++) {
        ear_layer *layer = &plan->layers[i];
        layer->history_word = reserve(plan, 4 + (layer->span_frames * layer->slot_values * 2));
    }
}

static void copy_int16s(const uint8_t *from, int32_t count, int16_t *to)
{
    for (int32_t i = 0; i < count; i++, from += 2) {
        to[i] = (int16_t)ear_read_int16(from);
    }
}

static void prepare_states(const uint8_t *model, const ear_plan *plan, ear_hmm_state *states)
{
    const ear_hmms *hmms = &plan->hmms;
    for (ptrdiff_t i = 0; i < hmms->state_count; i++) {
        states[i].enter_q8 = (int16_t)ear_read_int16(model + hmms->transitions_at + (2 * i));
        states[i].stay_q8 = (int16_t)ear_read_int16(model + hmms->transitions_at + (2 * (hmms->state_count + i)));
        states[i].row = (int16_t)(plan->version < EAR_GRAPH_VERSION ? i : ear_read_int16(model + hmms->rows_at + (2 * i)));
    }
}

void ear_prepare(const uint8_t *model, int32_t *workspace)
{
    const ear_plan *plan = (const ear_plan *)workspace;
    copy_int16s(model + plan->scaling_at, 2 * EAR_FEATURE_COUNT, (int16_t *)(workspace + plan->scaling_word));
    prepare_states(model, plan, (ear_hmm_state *)(workspace + plan->hmms.states_word));
    for (int32_t i = 0; i < plan->layer_count; i++) {
        ear_prepare_layer(&plan->layers[i], model, workspace);
    }
    ear_sort_codewords(plan, model, workspace);

    for (int32_t i = 0; nth_matrix(plan, i) != NULL; i++) {
        ear_prepare_matrix(nth_matrix(plan, i), model, workspace);
    }
    for (int32_t word = plan->state_word; word < plan->workspace_words; word++) {
        workspace[word] = 0;
    }
    ear_prepare_graph(model, workspace);
}

bool ear_find_memory(const uint8_t *model, size_t model_bytes, int32_t *workspace, size_t workspace_words,
                     ear_memory *memory)
{
    if (model == NULL || model_bytes < EAR_CRC_BYTES || workspace == NULL || workspace_words < PLAN_WORDS) {
        return false;
    }

    const ear_plan *plan = (const ear_plan *)workspace;
    memory->plan = plan;
    memory->model = model;
    memory->workspace = workspace;
    memory->fast_tables = NULL;
    memory->fast_words = 0;
    return (size_t)plan->model_bytes == model_bytes && (size_t)plan->workspace_words <= workspace_words &&
           plan->model_crc == ear_read_int32(model + model_bytes - EAR_CRC_BYTES);
}

void ear_fill_fast_memory(const ear_memory *memory, int32_t *fast, size_t fast_words)
{
    if (fast == NULL || fast_words < FAST_HEADER_WORDS) {
        return;
    }

    const ear_plan *plan = memory->plan;
    int32_t words = plan->state_word - plan->tables_word;
    if ((size_t)words > fast_words - FAST_HEADER_WORDS) {
        words = (int32_t)(fast_words - FAST_HEADER_WORDS);
    }

    fast[FAST_CRC] = plan->model_crc;
    fast[FAST_MODEL_BYTES] = plan->model_bytes;
    fast[FAST_TABLE_WORDS] = words;
    for (int32_t i = 0; i < words; i++) {
        fast[FAST_HEADER_WORDS + i] = memory->workspace[plan->tables_word + i];
    }
}

void ear_use_fast_memory(ear_memory *memory, const int32_t *fast, size_t fast_words)
{
    if (fast != NULL && fast_words >= FAST_HEADER_WORDS && fast[FAST_CRC] == memory->plan->model_crc &&
        fast[FAST_MODEL_BYTES] == memory->plan->model_bytes && (size_t)fast[FAST_TABLE_WORDS] <= fast_words - FAST_HEADER_WORDS) {
        memory->fast_tables = fast + FAST_HEADER_WORDS;
        memory->fast_words = fast[FAST_TABLE_WORDS];
    }
}
