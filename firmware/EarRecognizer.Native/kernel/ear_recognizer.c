/* The entry points of ear_recognizer.h, and Recognizer, which joins the stages. */
#include "ear_listening.h"

enum { ONSET_HOPS = 5 };

/* It follows the kernel's part of the workspace, and the ring follows it. */
typedef struct {
    ear_picker picker;
    ear_decider decider;
    ear_hop cut_hop;
    int32_t scored_frames;
    bool is_cut;
    int16_t features_q6[EAR_FEATURE_COUNT];
    uint8_t codes[EAR_MAX_STREAMS];
    int32_t report[EAR_MAX_HMMS + EAR_REPORT_LABELS + EAR_MAX_LABELS];
    ear_listener listener;
} chain;

/* Where everything lies during one call. */
typedef struct {
    const ear_recognizer *ear;
    ear_memory memory;
    chain *chain;
    int16_t *ring;
} session;

static int32_t words_after_kernel(const ear_plan *plan)
{
    return ((int32_t)sizeof(chain) + (ear_ring_samples(plan) * 2)) / 4;
}

static bool resume(const ear_recognizer *ear, session *now)
{
    if (ear == NULL || !ear_find_memory(ear->model, ear->model_bytes, ear->workspace, ear->workspace_words, &now->memory)) {
        return false;
    }

    const ear_plan *plan = now->memory.plan;
    if (plan->has_recognizer == 0 || ear->workspace_words - (size_t)plan->workspace_words < (size_t)words_after_kernel(plan)) {
        return false;
    }

    now->ear = ear;
    now->chain = (chain *)(ear->workspace + plan->workspace_words);
    now->ring = (int16_t *)(now->chain + 1);
    return true;
}

static void mark(const session *now, int32_t bit, bool is_set)
{
    ear_marks *marks = &now->chain->listener.marks;
    marks->next = is_set ? marks->next | bit : marks->next & ~bit;
}

static ear_evidence evidence_of(const session *now)
{
    return (ear_evidence){now->memory.plan, &now->chain->listener.marks, now->chain->report, now->chain->scored_frames};
}

/* One of a list of texts, each of which follows so many other bytes and its length. */
static void copy_text(const uint8_t *list, int32_t index, int32_t other_bytes, char *to)
{
    const uint8_t *length = list + other_bytes;
    for (; index > 0; index--) {
        length += *length + 1 + other_bytes;
    }
    for (int32_t i = 0; i <= EAR_MAX_TEXT_BYTES; i++) {
        to[i] = (char)(i < *length ? length[i + 1] : 0);
    }
}

static void announce(const session *now, ear_decision *decision)
{
    /* Each word has its code and its kind before its text. */
    copy_text(now->memory.model + now->memory.plan->vocabulary.words_at, decision->word_index, 2, decision->word);
    decision->costs_q8 = now->chain->report;
    decision->cost_count = now->memory.plan->hmms.cost_count;
    if (now->ear->on_decision != NULL) {
        now->ear->on_decision(decision, now->ear->context);
    }
}

/* A place of the report after the costs, or 0 where it has no more than those. */
static int32_t reported(const session *now, int32_t place)
{
    return now->memory.plan->version < EAR_GRAPH_VERSION ? 0 : now->chain->report[now->memory.plan->hmms.cost_count + place];
}

static void show_frame(const session *now, int32_t index)
{
    if (now->ear->on_frame != NULL) {
        ear_frame frame = {index, now->chain->features_q6, now->chain->report, now->memory.plan->hmms.cost_count, reported(now, EAR_REPORT_STATES)};
        now->ear->on_frame(&frame, now->ear->context);
    }
}

static void open_utterance(const session *now, int64_t start_hop)
{
    ear_open_utterance(&now->chain->decider, now->memory.plan, start_hop);
    now->chain->scored_frames = 0;
}

static void close_utterance(const session *now, int64_t end_hop, int64_t last_hop, bool is_noise)
{
    ear_decision decision;
    ear_evidence evidence = evidence_of(now);
    if (now->chain->decider.is_open && ear_close_utterance(&now->chain->decider, &evidence, end_hop, last_hop, is_noise, &decision)) {
        announce(now, &decision);
    }
}

static void end_run(const session *now)
{
    chain *state = now->chain;
    if (state->picker.index < 0) {
        open_utterance(now, state->picker.start_hop);
    }
    close_utterance(now, state->picker.end_hop, state->picker.hop, state->listener.endpointer.is_noise);
}

static void score_frame(const session *now)
{
    const ear_plan *plan = now->memory.plan;
    chain *state = now->chain;
    int64_t hop = state->picker.hop;
    bool answers_sounds = plan->version == 1;
    state->report[plan->hmms.cost_count + EAR_REPORT_MODE] = state->decider.mode;
    ear_score_frame(&now->memory, ear_frame_of(&state->listener, now->ring, hop), state->picker.index == 0, state->features_q6,
                    state->codes, state->report, plan->version >= EAR_GRAPH_VERSION);
    if (state->picker.index == 0) {
        state->decider.is_open = false;
    }

    bool is_speech = answers_sounds || state->report[plan->hmms.cost_count - 1] > 0;
    state->is_cut = is_speech && (state->is_cut || (hop == state->cut_hop && state->decider.is_open));
    if (!is_speech || state->is_cut) {
        const ear_timing *timing = &plan->timing;
        int32_t speech_delay_hops = timing->hangover_hops + ((timing->pause_steps - 1) * timing->hops_per_step) + (ONSET_HOPS / 2);
        show_frame(now, -1);
        close_utterance(now, hop + 1 - speech_delay_hops - reported(now, EAR_REPORT_WAITED_HOPS), hop, false);
        return;
    }

    if (!state->decider.is_open) {
        bool opens_with_sound = answers_sounds || (state->picker.index == 0 && !ear_scores_every_frame(plan));
        open_utterance(now, opens_with_sound ? state->picker.start_hop : hop - ONSET_HOPS);
    }
    state->scored_frames = ear_count_on(state->scored_frames);
    show_frame(now, state->scored_frames - 1);

    ear_decision decision;
    ear_evidence evidence = evidence_of(now);
    if (!answers_sounds && ear_spot(&state->decider, &evidence, state->features_q6[0], hop, &decision)) {
        announce(now, &decision);
    }
}

/* Recognizer.Step, until it is idle. */
static void step(const session *now, bool sound_ended)
{
    chain *state = now->chain;
    if (sound_ended) {
        ear_queue_sound(&state->picker, now->memory.plan, &state->listener.endpointer);
    }

    ear_pick pick = EAR_PICK_NOTHING;
    while ((pick = ear_pick_next(&state->picker, now->memory.plan, &state->listener)) == EAR_PICK_FRAME) {
        score_frame(now);
    }
    if (pick == EAR_PICK_END) {
        end_run(now);
    }
}

int32_t ear_recognizer_words(const uint8_t *model, size_t model_bytes)
{
    ear_plan plan;
    if (!ear_read_model(model, model_bytes, &plan)) {
        return EAR_BAD_MODEL;
    }

    ear_lay_out(&plan);
    return plan.workspace_words + words_after_kernel(&plan);
}

int32_t ear_start(const ear_recognizer *ear)
{
    int32_t words = ear == NULL ? EAR_BAD_LENGTH : ear_recognizer_words(ear->model, ear->model_bytes);
    if (words < 0) {
        return words;
    }

    int32_t status = ear->workspace_words < (size_t)words ? EAR_BAD_LENGTH : ear_load(ear->model, ear->model_bytes, ear->workspace, ear->workspace_words);
    if (status != EAR_OK) {
        return status;
    }

    session now;
    ((ear_plan *)ear->workspace)->has_recognizer = 1;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }

    for (size_t i = 0; i < sizeof(chain); i++) {
        ((uint8_t *)now.chain)[i] = 0;
    }
    now.chain->cut_hop = EAR_LONG_AGO;
    ear_start_listener(&now.chain->listener, now.memory.plan);
    ear_start_picker(&now.chain->picker, now.memory.plan);
    ear_start_decider(&now.chain->decider, now.memory.plan);
    ear_fill_fast_memory(&now.memory, ear->fast, ear->fast_words);
    return EAR_OK;
}

int32_t ear_feed(const ear_recognizer *ear, const int16_t *samples, size_t count, size_t stride)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }
    if (stride == 0 || (samples == NULL && count > 0)) {
        return EAR_BAD_LENGTH;
    }

    ear_use_fast_memory(&now.memory, ear->fast, ear->fast_words);
    for (size_t done = 0; done < count;) {
        bool sound_ended = false;
        done += ear_take_samples(&now.chain->listener, now.ring, &samples[done * stride], count - done, stride, &sound_ended);
        step(&now, sound_ended);
    }
    return EAR_OK;
}

int32_t ear_set(const ear_recognizer *ear, ear_setting setting, int32_t value)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }

    if (setting == EAR_THRESHOLD_Q15 && value >= 0 && value <= EAR_CERTAIN_Q15) {
        now.chain->decider.threshold_q15 = value;
    } else if (setting == EAR_WAKE_WINDOW_HOPS && value >= 0) {
        now.chain->decider.wake_window_hops = value;
    } else if (setting == EAR_IS_ATTENDING) {
        mark(&now, EAR_ATTENDED, value != 0);
    } else if (setting == EAR_HEARS_OWN_SOUND) {
        mark(&now, EAR_FOREIGN, value == 0);
    } else {
        return EAR_BAD_SETTING;
    }
    return EAR_OK;
}

int32_t ear_get_state(const ear_recognizer *ear, ear_state *state)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }
    if (state == NULL) {
        return EAR_BAD_LENGTH;
    }

    const ear_listener *listener = &now.chain->listener;
    state->hops = listener->hops;
    state->hears_voice = ear_scores_every_frame(now.memory.plan) ? now.chain->decider.is_open : ear_has_sound(&listener->endpointer);
    state->is_awake = ear_is_awake_at(&now.chain->decider, now.memory.plan, listener->hops);
    state->in_sound = listener->endpointer.is_open;
    state->level_q8 = ear_level_q8(&listener->endpointer);
    state->floor_q8 = ear_floor_q8(&listener->endpointer);
    state->constant_hops = listener->constant_hops;
    return EAR_OK;
}

int32_t ear_get_label(const ear_recognizer *ear, int32_t label, char text[EAR_MAX_TEXT_BYTES + 1])
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }
    if (text == NULL || label < 0 || label >= now.memory.plan->graph.label_count) {
        return EAR_BAD_LENGTH;
    }

    copy_text(now.memory.model + now.memory.plan->graph.labels_at, label, 0, text);
    return EAR_OK;
}

int32_t ear_mark_gap(const ear_recognizer *ear)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }

    mark(&now, EAR_LOST, true);
    return EAR_OK;
}

int32_t ear_end_word(const ear_recognizer *ear)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }

    if (ear_scores_every_frame(now.memory.plan)) {
        now.chain->cut_hop = now.chain->listener.hops + now.memory.plan->timing.hangover_hops;
    } else {
        step(&now, ear_close_sound(&now.chain->listener.endpointer));
    }
    return EAR_OK;
}

int32_t ear_discard_words(const ear_recognizer *ear)
{
    session now;
    if (!resume(ear, &now)) {
        return EAR_NOT_LOADED;
    }

    now.chain->decider.wanted_from_hop = now.chain->listener.hops;
    return EAR_OK;
}
