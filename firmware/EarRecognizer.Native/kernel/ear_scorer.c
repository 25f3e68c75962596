#include "ear_stages.h"
#include "ear_tables.h"

enum { LOG_SUM_STEP_SHIFT = 3, REACHED_Q8 = EAR_UNREACHED_Q8 / 2 };

/* The cost of either of two paths. */
EAR_INLINE int32_t either(int32_t first_q8, int32_t second_q8)
{
    int32_t cheaper_q8 = ear_min(first_q8, second_q8);
    uint32_t index = (uint32_t)ear_abs(first_q8 - second_q8) >> LOG_SUM_STEP_SHIFT;
    return index < sizeof ear_log_sum_q8 ? cheaper_q8 - ear_log_sum_q8[index] : cheaper_q8;
}

static void forget(const ear_memory *memory, ear_scoring *scoring)
{
    const ear_hmms *hmms = &memory->plan->hmms;
    for (int32_t state = 0; state < hmms->state_count; state++) {
        memory->workspace[hmms->states_word + state] = EAR_UNREACHED_Q8;
    }
    for (int32_t hmm = 0; hmm < hmms->count; hmm++) {
        scoring->ended_q8[hmm] = EAR_UNREACHED_Q8;
    }
    scoring->lead_q8 = scoring->speech_q8 = scoring->quiet_steps_left = 0;
    scoring->starts_afresh = false;
}

/* A command may follow the wake word in the same breath. It pays nothing for that word, and is no part of it. */
static void restart_commands(const ear_memory *memory, ear_scoring *scoring, int32_t *costs_q8)
{
    const ear_hmms *hmms = &memory->plan->hmms;
    for (int32_t hmm = 0, first = 0; hmm < hmms->count; first += hmms->states[hmm], hmm++) {
        if (ear_is_spotted(memory->plan, hmm)) {
            continue;
        }

        costs_q8[hmm] = scoring->ended_q8[hmm] = EAR_UNREACHED_Q8;
        for (int32_t state = first; state < first + hmms->states[hmm]; state++) {
            memory->workspace[hmms->states_word + state] = EAR_UNREACHED_Q8;
        }
    }
    scoring->lead_q8 = 0;
}

static void follow_utterance(const ear_plan *plan, ear_scoring *scoring, int32_t speech_cost_q8)
{
    int32_t pause_steps = plan->timing.pause_steps;
    int32_t limit_q8 = plan->hmms.speech_evidence_q8;
    int32_t speech_q8 = scoring->speech_q8 - speech_cost_q8;
    scoring->speech_q8 = ear_max(0, ear_min(speech_q8, limit_q8));
    bool is_speech = speech_q8 >= limit_q8 || (speech_q8 > 0 && scoring->quiet_steps_left == pause_steps);
    scoring->starts_afresh = !is_speech && scoring->quiet_steps_left == 1;
    scoring->quiet_steps_left = is_speech ? pause_steps : ear_max(0, scoring->quiet_steps_left - 1);
    if (scoring->quiet_steps_left == 0) {
        scoring->lead_q8 = 0;
    } else if (scoring->lead_q8 < REACHED_Q8) {
        scoring->lead_q8 += plan->hmms.skip_cost_q8;
    }
}

/* Moves one HMM on by a frame, and returns the cost of its last state. */
EAR_OUT_OF_LINE int32_t advance(const ear_memory *memory, int32_t first, int32_t end, int32_t entry_q8, int32_t background_q8,
                                int32_t least_stay_q8)
{
    const ear_hmms *hmms = &memory->plan->hmms;
    int32_t *states_q8 = memory->workspace + hmms->states_word;
    const int32_t *outputs_q8 = memory->workspace + hmms->outputs_word;
    const int16_t *enter_q8 = (const int16_t *)(memory->workspace + hmms->transitions_word);
    const int16_t *stay_q8 = enter_q8 + hmms->state_count;
    for (int32_t state = first; state < end; state++) {
        int32_t output_q8 = outputs_q8[state] - background_q8;
        int32_t entered_q8 = entry_q8 + enter_q8[state] + output_q8;
        entry_q8 = states_q8[state];
        int32_t cost_q8 = either(entered_q8, entry_q8 + ear_max(stay_q8[state] + output_q8, least_stay_q8));
        states_q8[state] = cost_q8 > REACHED_Q8 ? EAR_UNREACHED_Q8 : ear_max(cost_q8, -REACHED_Q8);
    }
    return states_q8[end - 1];
}

/* Moves one word on by a frame, with its cost so far, and returns the cost of its last state. */
EAR_INLINE int32_t step_word(const ear_memory *memory, ear_scoring *scoring, int32_t hmm, int32_t first, const int32_t *backgrounds_q8)
{
    const ear_plan *plan = memory->plan;
    const ear_hmms *hmms = &plan->hmms;
    bool is_spotted = ear_is_spotted(plan, hmm);
    bool is_quiet = scoring->quiet_steps_left < plan->timing.pause_steps || plan->timing.pause_steps == 0;
    int32_t background = hmms->backgrounds[hmm];

    /* No word gains by waiting in a noise, except a spotted one that was trained against that. */
    int32_t least_stay_q8 = is_quiet && (background != 0 || !is_spotted) ? 0 : -EAR_UNREACHED_Q8;
    int32_t spotted_entry_q8 = hmm == plan->vocabulary.wake_word ? scoring->lead_q8 >> 1 : 0;
    int32_t last_q8 = advance(memory, first, first + hmms->states[hmm], is_spotted ? spotted_entry_q8 : scoring->lead_q8,
                              backgrounds_q8[background], least_stay_q8);

    /* The wait for the rest of a phrase is no part of a word that has ended. */
    int32_t skipped_q8 = scoring->ended_q8[hmm] + (is_quiet && scoring->quiet_steps_left > 0 ? 0 : hmms->skip_cost_q8);
    scoring->ended_q8[hmm] = plan->timing.pause_steps == 0 ? last_q8 : ear_min(last_q8, skipped_q8);
    return last_q8;
}

void ear_forward_step(const ear_memory *memory, const uint8_t *codes, bool is_first, int32_t *costs_q8)
{
    const ear_plan *plan = memory->plan;
    const ear_hmms *hmms = &plan->hmms;
    ear_scoring *scoring = ear_scoring_of(memory);
    if (is_first || scoring->starts_afresh) {
        forget(memory, scoring);
    }

    int32_t backgrounds_q8[1 + EAR_MAX_BACKGROUNDS];
    ear_look_up_outputs(memory, codes, backgrounds_q8);
    int32_t speech_cost_q8 = memory->workspace[hmms->outputs_word + hmms->state_count];
    bool is_woken = false;
    for (int32_t hmm = 0, first = 0; hmm < hmms->count; first += hmms->states[hmm], hmm++) {
        int32_t before_q8 = scoring->ended_q8[hmm];
        int32_t last_q8 = step_word(memory, scoring, hmm, first, backgrounds_q8);
        costs_q8[hmm] = scoring->ended_q8[hmm];
        if (last_q8 < 0 && ear_is_spotted(plan, hmm)) {
            speech_cost_q8 = scoring->quiet_steps_left == 0 ? -EAR_MAX_ROW_COST_Q8 : speech_cost_q8;
            is_woken = is_woken || (hmm == plan->vocabulary.wake_word && last_q8 < before_q8);
        }
    }

    if (plan->timing.pause_steps == 0) {
        scoring->lead_q8 = EAR_UNREACHED_Q8;
        return;
    }

    if (is_woken) {
        restart_commands(memory, scoring, costs_q8);
    }
    follow_utterance(plan, scoring, speech_cost_q8);
    costs_q8[hmms->count] = 0;
    costs_q8[hmms->count + 1] = scoring->quiet_steps_left == 0 ? 0 : scoring->lead_q8 + hmms->skip_cost_q8;
}
