#include "ear_listening.h"

enum { DEFAULT_WAKE_WINDOW_HOPS = 667, LEAST_WORD_HOPS = 8, MOST_WORD_HOPS = 70, LEAST_SPEECH_HOPS = 5, SURE_Q15 = 32440 };

#define NOT_SPENT INT64_MAX

static int32_t threshold_for_q15(const ear_vocabulary *words, int32_t word, int64_t speech_hops, int32_t threshold_q15)
{
    bool has_share = words->codes[word] == words->stop_code && speech_hops >= LEAST_WORD_HOPS && speech_hops <= MOST_WORD_HOPS;
    return has_share ? (threshold_q15 * words->stop_share_q15) >> 15 : threshold_q15;
}

static void describe(ear_decision *decision, int64_t start_hop, int64_t end_hop, int32_t frames, int32_t word, int32_t margin_q8,
                     int32_t confidence_q15)
{
    decision->start_hop = start_hop;
    decision->end_hop = end_hop;
    decision->frames = frames;
    decision->word_index = word;
    decision->margin_q8 = margin_q8;
    decision->confidence_q15 = confidence_q15;
}

static bool answer(ear_decider *decider, const ear_evidence *evidence, ear_decision *decision)
{
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    int32_t word = decision->word_index;
    bool stops = decision->is_accepted && words->codes[word] == words->stop_code;
    bool wakes = decision->is_accepted && word == words->wake_word;
    decider->has_stop = decider->has_stop || stops;
    if (decision->start_hop < decider->wanted_from_hop ||
        !ear_any_mark(evidence->marks, EAR_ATTENDED, decision->start_hop, decision->end_hop - 1) ||
        (!(stops && evidence->plan->version > 1) &&
         !ear_any_mark(evidence->marks, EAR_FOREIGN, decision->start_hop, decision->end_hop - 1))) {
        return false;
    }

    bool is_awake = wakes || ear_is_awake_at(decider, evidence->plan, decision->start_hop);
    uint8_t refusal = is_awake ? EAR_CODE_NOT_RECOGNIZED : EAR_CODE_NONE;
    decision->is_accepted = decision->is_accepted && (is_awake || stops);
    decision->code = decision->is_accepted ? words->codes[word] : refusal;
    decider->woken_hop = decision->is_accepted && is_awake ? decision->end_hop : decider->woken_hop;
    if (wakes) {
        ear_forget_speech(&decider->conversation, true);
    }
    return true;
}

static int32_t doubt_of_q8(const ear_decider *decider, const ear_plan *plan, int32_t word)
{
    const ear_vocabulary *words = &plan->vocabulary;
    if (plan->version == 1 || words->codes[word] == words->stop_code) {
        return 0;
    }
    return ear_conversation_doubt_q8(&decider->conversation, decider->start_hop, decider->loudest_q6);
}

static int32_t cheapest_word(const ear_evidence *evidence, int32_t except)
{
    int32_t best = except == 0 ? 1 : 0;
    for (int32_t word = best + 1; word < evidence->plan->vocabulary.word_count; word++) {
        best = word != except && evidence->costs_q8[word] < evidence->costs_q8[best] ? word : best;
    }
    return best;
}

static int32_t rival_cost_q8(const ear_evidence *evidence, int32_t best, int32_t except)
{
    const ear_plan *plan = evidence->plan;
    int32_t rival_q8 = EAR_UNREACHED_Q8;
    for (int32_t hmm = plan->version == 1 ? plan->hmms.cost_count - 1 : plan->vocabulary.word_count; hmm >= 0; hmm--) {
        rival_q8 = hmm != best && hmm != except ? ear_min(rival_q8, evidence->costs_q8[hmm]) : rival_q8;
    }
    return rival_q8;
}

void ear_start_decider(ear_decider *decider, const ear_plan *plan)
{
    decider->threshold_q15 = plan->vocabulary.threshold_q15;
    decider->wake_window_hops = DEFAULT_WAKE_WINDOW_HOPS;
    decider->wanted_from_hop = decider->woken_hop = EAR_LONG_AGO;
    ear_forget_speech(&decider->conversation, false);
}

bool ear_is_awake_at(const ear_decider *decider, const ear_plan *plan, int64_t hop)
{
    return plan->vocabulary.wake_word == EAR_NO_WORD || decider->wake_window_hops == 0 || hop - decider->woken_hop <= decider->wake_window_hops;
}

void ear_open_utterance(ear_decider *decider, int64_t start_hop)
{
    decider->is_open = true;
    decider->start_hop = start_hop;
    decider->loudest_q6 = INT16_MIN;
    decider->spotted_word = EAR_NO_WORD;
    decider->has_stop = false;
    for (int32_t word = 0; word < EAR_MAX_WORDS; word++) {
        decider->last_costs_q8[word] = EAR_UNREACHED_Q8;
        decider->spent_hops[word] = NOT_SPENT;
    }
}

bool ear_spot(ear_decider *decider, const ear_evidence *evidence, int32_t level_q6, int64_t hop, ear_decision *decision)
{
    decider->loudest_q6 = ear_max(decider->loudest_q6, level_q6);
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    for (int32_t word = 0; word < words->word_count; word++) {
        if (!ear_is_spotted(evidence->plan, word)) {
            continue;
        }

        int32_t cost_q8 = evidence->costs_q8[word];
        int32_t last_cost_q8 = decider->last_costs_q8[word];
        decider->last_costs_q8[word] = cost_q8;
        if (cost_q8 >= 0 && decider->spent_hops[word] <= hop - (MOST_WORD_HOPS / 2)) {
            decider->spent_hops[word] = NOT_SPENT;
        }
        if (cost_q8 >= 0 || decider->spent_hops[word] != NOT_SPENT) {
            continue;
        }

        int64_t start_hop = hop - decider->start_hop < MOST_WORD_HOPS ? decider->start_hop : hop + 1 - MOST_WORD_HOPS;
        int32_t doubt_q8 = doubt_of_q8(decider, evidence->plan, word);
        int32_t confidence_q15 = ear_logistic_q15(ear_log_odds_q8(words, -cost_q8, evidence->frames) - doubt_q8);
        if (confidence_q15 < threshold_for_q15(words, word, MOST_WORD_HOPS, decider->threshold_q15) ||
            (cost_q8 < last_cost_q8 && confidence_q15 < SURE_Q15) ||
            ear_any_mark(evidence->marks, EAR_LOST, start_hop - EAR_HOPS_PER_FRAME, hop)) {
            continue;
        }

        decider->spotted_word = word;
        decider->spotted_hop = decider->spent_hops[word] = hop;
        describe(decision, start_hop, hop + 1, evidence->frames, word, -cost_q8, confidence_q15);
        decision->is_whole = decision->is_accepted = true;
        return answer(decider, evidence, decision);
    }
    return false;
}

bool ear_close_utterance(ear_decider *decider, const ear_evidence *evidence, int64_t end_hop, int64_t last_hop, bool is_noise,
                         ear_decision *decision)
{
    const ear_plan *plan = evidence->plan;
    const ear_vocabulary *words = &plan->vocabulary;
    int64_t start_hop = decider->start_hop;
    int32_t spotted = decider->spotted_word;
    decider->is_open = false;
    end_hop = end_hop > start_hop ? end_hop : start_hop + 1;
    bool follows_wake = spotted != EAR_NO_WORD && spotted == words->wake_word;
    int32_t best = cheapest_word(evidence, follows_wake ? spotted : EAR_NO_WORD);
    bool is_whole = !ear_any_mark(evidence->marks, EAR_LOST, start_hop - EAR_HOPS_PER_FRAME, last_hop);

    bool counts = is_whole && evidence->frames > 0 && evidence->costs_q8[best] < EAR_UNREACHED_Q8;
    int32_t margin_q8 = counts ? rival_cost_q8(evidence, best, follows_wake ? spotted : best) - evidence->costs_q8[best] : 0;
    int32_t doubt_q8 = doubt_of_q8(decider, plan, best);
    int32_t confidence_q15 = counts ? ear_logistic_q15(ear_log_odds_q8(words, margin_q8, evidence->frames) - doubt_q8) : 0;
    bool is_accepted = counts && confidence_q15 >= threshold_for_q15(words, best, end_hop - start_hop, decider->threshold_q15) &&
                       (!is_noise || words->codes[best] == words->stop_code);
    if (!is_accepted && plan->version > 1 && (is_noise || end_hop - start_hop < LEAST_SPEECH_HOPS)) {
        return false;
    }

    ear_add_speech(&decider->conversation, start_hop, end_hop, decider->loudest_q6, is_accepted || spotted != EAR_NO_WORD);
    if (follows_wake && !is_accepted) {
        ear_forget_speech(&decider->conversation, true);
    }
    if (decider->has_stop || (follows_wake && !is_accepted)) {
        return false;
    }

    describe(decision, follows_wake && decider->spotted_hop < end_hop ? decider->spotted_hop : start_hop, end_hop, evidence->frames, best,
             margin_q8, confidence_q15);
    decision->is_whole = is_whole;
    decision->is_accepted = is_accepted;
    return answer(decider, evidence, decision);
}
