#include "ear_listening.h"

enum { DEFAULT_WAKE_WINDOW_HOPS = 667, WORD_HOPS = 70, LEAST_SPEECH_HOPS = 5, SURE_Q15 = 32440, STANDS_OUT_Q6 = 8 * 52, FADE_Q6 = 2 * 52 };

#define NOT_SPENT INT64_MAX

static bool stops(const ear_vocabulary *words, int32_t word)
{
    return word != EAR_NO_WORD && words->codes[word] == words->stop_code;
}

static int32_t threshold_for_q15(const ear_vocabulary *words, int32_t word, int32_t threshold_q15)
{
    return stops(words, word) ? (threshold_q15 * words->stop_share_q15) >> 15 : threshold_q15;
}

static bool is_whole(const ear_evidence *evidence, int64_t start_hop, int64_t last_hop)
{
    return !ear_any_mark(evidence->marks, EAR_LOST, start_hop - EAR_HOPS_PER_FRAME, last_hop);
}

static const ear_context *context_of(const ear_decider *decider, const ear_plan *plan)
{
    return &plan->graph.contexts[decider->context];
}

static int64_t log_odds_q8(const ear_decider *decider, const ear_evidence *evidence, int32_t word, int32_t margin_q8)
{
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    int32_t doubt_q8 = context_of(decider, evidence->plan)->doubt_q8;
    bool stands_out = doubt_q8 > 0 && decider->level_q6 - decider->context_level_q6 >= STANDS_OUT_Q6;
    return ear_log_odds_q8(words, margin_q8, evidence->frames) - (stops(words, word) || stands_out ? 0 : doubt_q8);
}

/* The rest of the report, or null where it has only the costs. */
static const int32_t *path_of(const ear_evidence *evidence)
{
    return evidence->plan->version >= EAR_GRAPH_VERSION && evidence->frames > 0 ? evidence->report + evidence->plan->hmms.cost_count : NULL;
}

static int32_t margin_of_q8(const ear_evidence *evidence, int32_t best)
{
    const ear_plan *plan = evidence->plan;
    const int32_t *path = path_of(evidence);
    int32_t rival_q8 = EAR_UNREACHED_Q8;
    for (int32_t hmm = plan->version == 1 ? plan->hmms.cost_count : plan->vocabulary.word_count + 1; hmm-- != 0;) {
        rival_q8 = hmm != best && hmm != plan->vocabulary.wake_word ? ear_min(rival_q8, evidence->report[hmm]) : rival_q8;
    }
    return ear_min(rival_q8 - evidence->report[best], path == NULL ? EAR_UNREACHED_Q8 : path[EAR_REPORT_LEAD_Q8]);
}

static int32_t context_after(const ear_context *context, const ear_vocabulary *words, int32_t word, int64_t speech_hops)
{
    if (word == EAR_NO_WORD || stops(words, word)) {
        return speech_hops > WORD_HOPS ? context->after_talk : context->after_word;
    }
    return word == words->wake_word ? context->after_wake : context->after_command;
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
    decision->amount = EAR_NO_AMOUNT;
    decision->labels = NULL;
    decision->label_count = 0;
    decision->takes_back = false;
}

static bool answer(ear_decider *decider, const ear_evidence *evidence, ear_decision *decision)
{
    const ear_plan *plan = evidence->plan;
    const ear_vocabulary *words = &plan->vocabulary;
    int32_t word = decision->word_index;
    bool is_stop = decision->is_accepted && stops(words, word);
    bool wakes = decision->is_accepted && word == words->wake_word;
    if (decision->start_hop < decider->wanted_from_hop ||
        !ear_any_mark(evidence->marks, EAR_ATTENDED, decision->start_hop, decision->end_hop - 1) ||
        (!(is_stop && plan->version > 1) && !ear_any_mark(evidence->marks, EAR_FOREIGN, decision->start_hop, decision->end_hop - 1))) {
        return false;
    }

    bool is_awake = wakes || ear_is_awake_at(decider, plan, decision->start_hop);
    uint8_t refusal = is_awake ? EAR_CODE_NOT_RECOGNIZED : EAR_CODE_NONE;
    decision->is_accepted = decision->is_accepted && (is_awake || is_stop);
    decision->code = decision->is_accepted ? words->codes[word] : refusal;
    if (decision->is_accepted) {
        decider->last_word = word;
        decider->woken_hop = is_awake ? decision->end_hop : decider->woken_hop;
        decider->context = wakes ? context_of(decider, plan)->after_wake : decider->context;
        decider->mode = plan->graph.next_modes[word] == EAR_SAME_MODE ? decider->mode : plan->graph.next_modes[word];
    }
    decision->mode = decider->mode;
    return true;
}

void ear_start_decider(ear_decider *decider, const ear_plan *plan)
{
    decider->threshold_q15 = plan->vocabulary.threshold_q15;
    decider->wake_window_hops = DEFAULT_WAKE_WINDOW_HOPS;
    decider->wanted_from_hop = decider->woken_hop = decider->context_hop = EAR_LONG_AGO;
    decider->last_word = EAR_NO_WORD;
}

bool ear_is_awake_at(const ear_decider *decider, const ear_plan *plan, int64_t hop)
{
    return plan->vocabulary.wake_word == EAR_NO_WORD || decider->wake_window_hops == 0 || hop - decider->woken_hop <= decider->wake_window_hops;
}

void ear_open_utterance(ear_decider *decider, const ear_plan *plan, int64_t start_hop)
{
    decider->is_open = true;
    decider->start_hop = start_hop;
    decider->level_q6 = INT16_MIN;
    decider->spotted_word = EAR_NO_WORD;
    for (int32_t word = 0; word < plan->vocabulary.word_count; word++) {
        decider->last_costs_q8[word] = EAR_UNREACHED_Q8;
        decider->spent_hops[word] = NOT_SPENT;
    }
    for (const ear_context *context = context_of(decider, plan); context->hold_hops != 0 && start_hop - decider->context_hop >= context->hold_hops;
         context = context_of(decider, plan)) {
        decider->context = context->after_silence;
        decider->context_hop += context->hold_hops;
    }
}

bool ear_spot(ear_decider *decider, const ear_evidence *evidence, int32_t level_q6, int64_t hop, ear_decision *decision)
{
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    decider->level_q6 = ear_max(decider->level_q6, level_q6);
    for (int32_t word = 0; word < words->word_count; word++) {
        if (!ear_is_spotted(evidence->plan, word)) {
            continue;
        }

        int32_t cost_q8 = evidence->report[word];
        int32_t last_cost_q8 = decider->last_costs_q8[word];
        decider->last_costs_q8[word] = cost_q8;
        if (cost_q8 >= 0 && decider->spent_hops[word] <= hop - (WORD_HOPS / 2)) {
            decider->spent_hops[word] = NOT_SPENT;
        }
        if (cost_q8 >= 0 || decider->spent_hops[word] != NOT_SPENT) {
            continue;
        }

        int64_t start_hop = hop - decider->start_hop < WORD_HOPS ? decider->start_hop : hop + 1 - WORD_HOPS;
        int32_t confidence_q15 = ear_logistic_q15(log_odds_q8(decider, evidence, word, -cost_q8));
        if (confidence_q15 < threshold_for_q15(words, word, decider->threshold_q15) || (cost_q8 < last_cost_q8 && confidence_q15 < SURE_Q15) ||
            !is_whole(evidence, start_hop, hop)) {
            continue;
        }

        decider->spent_hops[word] = hop;
        decider->spotted_word = stops(words, decider->spotted_word) ? decider->spotted_word : word;
        describe(decision, start_hop, hop + 1, evidence->frames, word, -cost_q8, confidence_q15);
        decision->is_whole = decision->is_accepted = true;
        return answer(decider, evidence, decision);
    }
    return false;
}

/* Judges the best word, and returns its log-odds; or the least, where the utterance does not count. */
static int64_t judge(const ear_decider *decider, const ear_evidence *evidence, int64_t end_hop, int64_t last_hop, ear_decision *decision)
{
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    int32_t best = ear_best_word(evidence->report, words);
    bool follows_wake = decider->spotted_word != EAR_NO_WORD && decider->woken_hop > decider->start_hop && decider->woken_hop < end_hop;
    decision->is_whole = is_whole(evidence, decider->start_hop, last_hop);
    bool counts = decision->is_whole && evidence->frames > 0 && evidence->report[best] < EAR_UNREACHED_Q8;
    int32_t margin_q8 = counts ? margin_of_q8(evidence, best) : 0;
    int64_t odds_q8 = counts ? log_odds_q8(decider, evidence, best, margin_q8) : INT64_MIN;
    describe(decision, follows_wake ? decider->woken_hop : decider->start_hop, end_hop, evidence->frames, best, margin_q8, counts ? ear_logistic_q15(odds_q8) : 0);
    decision->is_accepted = counts && decision->confidence_q15 >= threshold_for_q15(words, best, decider->threshold_q15);
    return odds_q8;
}

bool ear_close_utterance(ear_decider *decider, const ear_evidence *evidence, int64_t end_hop, int64_t last_hop, bool is_noise,
                         ear_decision *decision)
{
    const ear_vocabulary *words = &evidence->plan->vocabulary;
    const ear_context *context = context_of(decider, evidence->plan);
    const int32_t *path = path_of(evidence);
    decider->is_open = false;
    end_hop = end_hop > decider->start_hop ? end_hop : decider->start_hop + 1;
    int64_t odds_q8 = judge(decider, evidence, end_hop, last_hop, decision);
    int32_t best = decision->word_index;
    int32_t spotted = decider->spotted_word;
    bool is_accepted = decision->is_accepted = decision->is_accepted && (!is_noise || stops(words, best));
    if (!is_accepted && (is_noise || end_hop - decider->start_hop < LEAST_SPEECH_HOPS)) {
        return false;
    }

    bool is_answered = stops(words, spotted) || (spotted != EAR_NO_WORD && (!is_accepted || best == spotted));
    int32_t accepted = is_accepted ? best : EAR_NO_WORD;
    int32_t word = is_answered ? spotted : accepted;
    bool hesitates = word == EAR_NO_WORD && path != NULL && path[EAR_REPORT_HESITATES] != 0 && end_hop - decider->start_hop <= WORD_HOPS;
    if (!hesitates) {
        decider->context_level_q6 = context->doubt_q8 > 0 ? ear_max(decider->context_level_q6 - FADE_Q6, decider->level_q6) : decider->level_q6;

        /* What follows a word that was passed over may be the rest of it. */
        int32_t heard = decider->start_hop < decider->wanted_from_hop ? EAR_NO_WORD : word;
        decider->context = context_after(context, words, heard, end_hop - decider->start_hop);
        decider->context_hop = end_hop;
    }

    decision->takes_back = !is_accepted && context->take_back_q8 != INT16_MAX && odds_q8 >= context->take_back_q8 && best != decider->last_word;
    if (path != NULL) {
        decision->amount = path[EAR_REPORT_AMOUNT];
        decision->labels = path + EAR_REPORT_LABELS;
        decision->label_count = path[EAR_REPORT_LABEL_COUNT];
    }
    return !is_answered && answer(decider, evidence, decision);
}
