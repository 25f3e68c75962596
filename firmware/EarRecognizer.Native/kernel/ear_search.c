/* Search, with its Chain and its Trail. */
#include "ear_stages.h"
#include "ear_tables.h"

enum {
    LOG_SUM_STEP_SHIFT = 3,
    REACHED_Q8 = EAR_UNREACHED_Q8 / 2,
    LONGEST_WORD_STEPS = 70,
    REFUSED_Q8 = -(1 << 17),
    VALUE_MASK = (1 << 23) - 1,
    COST_SCALE = 16,
    TRAIL_HEAD_WORDS = sizeof(ear_trail) / sizeof(int32_t)
};

/* Where the search's memory lies during one step. */
typedef struct {
    const ear_plan *plan;
    const ear_graph *graph;
    ear_scoring *scoring;
    ear_node *nodes;
    ear_arc *chains;
    ear_arc *direct_arcs;
    ear_arc *end_of_arcs;
    int32_t *states_q8;
    /* The nodes' trails, and then the states'. Null where paths have none. */
    int32_t *trails;
    ptrdiff_t trail_words;
    const int32_t *rows_q8;
    const ear_hmm_state *hmm_states;
} search;

EAR_INLINE ear_trail *trail_at(const search *now, int32_t index)
{
    return now->trails == NULL ? NULL : (ear_trail *)(now->trails + (index * now->trail_words));
}

/* The labels are 16 bits each, two to a word. */
EAR_INLINE uint32_t *labels_of(ear_trail *trail)
{
    return (uint32_t *)trail + TRAIL_HEAD_WORDS;
}

EAR_INLINE void copy_trail(ear_trail *to, ear_trail *from)
{
    to->count = from->count;
    to->value = from->value;
    to->lead_q8 = from->lead_q8;
    to->entered_q8 = from->entered_q8;
    for (int32_t word = (from->count + 1) / 2; word-- > 0;) {
        labels_of(to)[word] = labels_of(from)[word];
    }
}

static int32_t value_after(const ear_trail *trail, const ear_arc *arc)
{
    return (arc->flags & EAR_RESTARTS) != 0 ? 0 : ((trail->value * arc->times) + arc->plus) & VALUE_MASK;
}

static void pass_arc(ear_trail *trail, const ear_arc *arc, int32_t cost_q8, int32_t length)
{
    trail->value = value_after(trail, arc);
    if ((arc->flags & EAR_RESTARTS) != 0) {
        /* What is dropped must have been a likely phrase itself, or any talk would pass for a chain of them. */
        trail->count = 0;
        trail->lead_q8 = ear_max(ear_min(trail->lead_q8, -cost_q8), REFUSED_Q8) + (arc->slack_q4 * COST_SCALE);
    } else if (arc->states != 0) {
        trail->lead_q8 = ear_min(trail->lead_q8, trail->entered_q8 - cost_q8 + (arc->slack_q4 * COST_SCALE));
    }

    int32_t amount = trail->value & EAR_AMOUNT_MASK;
    if (amount < arc->least_amount || amount > arc->most_amount || (arc->label != EAR_NO_LABEL && trail->count == length)) {
        trail->lead_q8 = ear_min(trail->lead_q8, REFUSED_Q8);
    } else if (arc->label != EAR_NO_LABEL) {
        uint32_t *pair = &labels_of(trail)[trail->count / 2];
        *pair = (trail->count++ & 1) == 0 ? (uint32_t)arc->label : (*pair & UINT16_MAX) | ((uint32_t)arc->label << 16);
    }
}

static void arrive(const search *now, const ear_arc *arc, int32_t cost_q8, int32_t trail_index)
{
    int32_t arrived_q8 = cost_q8 + (arc->cost_q4 * COST_SCALE);
    int32_t held_q8 = now->nodes[arc->to].cost_q8;
    if (arrived_q8 > REACHED_Q8) {
        return;
    }

    now->nodes[arc->to].cost_q8 = ear_min(held_q8, ear_max(arrived_q8, -REACHED_Q8));
    if (now->trails == NULL) {
        return;
    }

    ear_trail *held = trail_at(now, arc->to);
    ear_trail *trail = trail_at(now, trail_index);
    bool are_rivals = held_q8 != EAR_UNREACHED_Q8 && held->value != value_after(trail, arc);
    if (arrived_q8 < held_q8) {
        copy_trail(held, trail);
        pass_arc(held, arc, cost_q8, now->graph->trail_length);
    }
    if (are_rivals) {
        held->lead_q8 = ear_min(held->lead_q8, ear_abs(held_q8 - arrived_q8) - now->graph->rival_margin_q8);
    }
}

static void pass_direct_arcs(const search *now)
{
    for (const ear_arc *arc = now->direct_arcs; arc != now->end_of_arcs; arc++) {
        if (now->nodes[arc->from].cost_q8 != EAR_UNREACHED_Q8) {
            arrive(now, arc, now->nodes[arc->from].cost_q8, arc->from);
        }
    }
}

static void forget(const search *now)
{
    for (ear_arc *chain = now->chains; chain != now->direct_arcs; chain++) {
        chain->steps_left = 0;
    }
    now->scoring->speech_q8 = now->scoring->quiet_steps = 0;
    now->scoring->is_open = now->scoring->has_ended = false;
}

static void begin_at(const search *now, int32_t node)
{
    now->nodes[node].cost_q8 = 0;
    ear_trail *trail = trail_at(now, node);
    if (trail != NULL) {
        trail->count = trail->value = 0;
        trail->lead_q8 = EAR_UNREACHED_Q8;
    }
}

static void begin(const search *now, int32_t mode)
{
    for (int32_t node = 0; node < now->graph->node_count; node++) {
        now->nodes[node].cost_q8 = EAR_UNREACHED_Q8;
    }
    begin_at(now, now->graph->root);
    begin_at(now, now->graph->mode_starts[mode >= 0 && mode < now->graph->mode_count ? mode : 0]);
    pass_direct_arcs(now);
}

static bool hears_speech(const search *now)
{
    ear_scoring *scoring = now->scoring;
    int32_t limit_q8 = now->plan->hmms.speech_evidence_q8;
    int32_t speech_q8 = scoring->speech_q8 - now->rows_q8[now->plan->hmms.row_count];
    scoring->speech_q8 = ear_max(0, ear_min(speech_q8, limit_q8));
    return speech_q8 >= limit_q8 || (speech_q8 > 0 && scoring->is_open && scoring->quiet_steps == 0);
}

/* The path that enters a state brings its trail along. */
EAR_OUT_OF_LINE void enter_with_trail(const search *now, const ear_arc *chain, const int32_t *state_q8)
{
    int32_t path = (int32_t)(state_q8 - now->states_q8);
    int32_t index = now->graph->node_count + path;
    copy_trail(trail_at(now, index), trail_at(now, path == chain->first_path ? chain->from : index - 1));
}

EAR_INLINE void advance_with(bool has_trails, const search *now, const ear_arc *chain, int32_t entry_q8, int32_t background_q8, int32_t least_stay_q8)
{
    const int32_t *rows_q8 = now->rows_q8;
    int32_t *first_q8 = now->states_q8 + chain->first_path;
    const ear_hmm_state *state = now->hmm_states + chain->first_state + chain->states;
    for (int32_t *state_q8 = first_q8 + chain->states; state_q8 != first_q8;) {
        int32_t held_q8 = *--state_q8;
        int32_t output_q8 = rows_q8[(--state)->row] - background_q8;
        int32_t cost_q8 = (EAR_RARELY(state_q8 == first_q8) ? entry_q8 : state_q8[-1]) + state->enter_q8 + output_q8;
        int32_t stayed_q8 = held_q8 + ear_max(state->stay_q8 + output_q8, least_stay_q8);
        uint32_t step = (uint32_t)ear_abs(stayed_q8 - cost_q8) >> LOG_SUM_STEP_SHIFT;
        if (stayed_q8 < cost_q8) {
            cost_q8 = stayed_q8;
        } else if (has_trails) {
            enter_with_trail(now, chain, state_q8);
        }

        cost_q8 -= step < sizeof ear_log_sum_q8 ? ear_log_sum_q8[step] : 0;
        *state_q8 = !EAR_RARELY(ear_abs(cost_q8) > REACHED_Q8) ? cost_q8 : cost_q8 > 0 ? EAR_UNREACHED_Q8 : -REACHED_Q8;
    }
}

/* Chain.Advance. Without trails it has registers enough. */
EAR_OUT_OF_LINE void advance(const search *now, const ear_arc *chain, int32_t entry_q8, int32_t background_q8, int32_t least_stay_q8)
{
    if (now->trails == NULL) {
        advance_with(false, now, chain, entry_q8, background_q8, least_stay_q8);
    } else {
        advance_with(true, now, chain, entry_q8, background_q8, least_stay_q8);
    }
}

static int32_t advance_chains(const search *now, const int32_t *backgrounds_q8, bool is_speech)
{
    int32_t states = 0;
    for (ear_arc *chain = now->chains; chain != now->direct_arcs; chain++) {
        int32_t entry_q8 = now->nodes[chain->from].cost_q8;
        ear_trail *entry = trail_at(now, chain->from);
        if (entry_q8 != EAR_UNREACHED_Q8 && (entry == NULL || entry->lead_q8 >= now->graph->least_lead_q8)) {
            for (int32_t state = 0; chain->steps_left == 0 && state < chain->states; state++) {
                now->states_q8[chain->first_path + state] = EAR_UNREACHED_Q8;
            }
            chain->steps_left = LONGEST_WORD_STEPS;
        } else if (chain->steps_left == 0 || (entry != NULL && --chain->steps_left == 0)) {
            continue;
        } else {
            entry_q8 = EAR_UNREACHED_Q8;
        }

        if (entry != NULL) {
            entry->entered_q8 = entry_q8;
            states += chain->states;
        }
        advance(now, chain, entry_q8, backgrounds_q8[chain->background], is_speech || (chain->flags & EAR_GAINS_IN_QUIET) != 0 ? -EAR_UNREACHED_Q8 : 0);
    }
    return states;
}

static void reach_nodes(const search *now, bool is_speech)
{
    for (ear_node *node = now->nodes, *end = node + now->graph->node_count; is_speech && node != end; node++) {
        node->cost_q8 = node->cost_q8 + node->skip_q8 > REACHED_Q8 ? EAR_UNREACHED_Q8 : node->cost_q8 + node->skip_q8;
    }
    for (const ear_arc *chain = now->chains; chain != now->direct_arcs; chain++) {
        if (chain->steps_left != 0) {
            int32_t last = chain->first_path + chain->states - 1;
            arrive(now, chain, now->states_q8[last], now->graph->node_count + last);
        }
    }
    pass_direct_arcs(now);
}

static bool hears_spotted_word(const search *now)
{
    for (int32_t word = 0; word < now->plan->vocabulary.word_count; word++) {
        if (now->nodes[word].cost_q8 < 0 && ear_is_spotted(now->plan, word)) {
            return true;
        }
    }
    return false;
}

static int32_t follow_utterance(const search *now, bool is_speech)
{
    ear_scoring *scoring = now->scoring;
    const ear_timing *timing = &now->plan->timing;
    if (is_speech || (!scoring->is_open && hears_spotted_word(now))) {
        scoring->speech_q8 = scoring->is_open ? scoring->speech_q8 : now->plan->hmms.speech_evidence_q8;
        scoring->is_open = true;
        scoring->quiet_steps = 0;
    } else if (scoring->is_open && ++scoring->quiet_steps >= timing->pause_steps) {
        const ear_node *cheapest = now->nodes;
        for (const ear_node *node = cheapest, *end = node + now->graph->node_count; node != end; node++) {
            cheapest = node->cost_q8 < cheapest->cost_q8 ? node : cheapest;
        }

        int32_t waited_hops = (scoring->quiet_steps - timing->pause_steps) * timing->hops_per_step;
        scoring->has_ended = waited_hops >= cheapest->wait_hops;
        scoring->is_open = !scoring->has_ended;
        return waited_hops;
    }
    return 0;
}

static void report_costs(const search *now, int32_t *costs_q8)
{
    const ear_plan *plan = now->plan;
    for (int32_t node = 0; node < plan->hmms.cost_count; node++) {
        costs_q8[node] = now->nodes[node].cost_q8;
    }
    if (plan->version == 1) {
        return;
    }

    int32_t words = plan->vocabulary.word_count;
    for (int32_t word = 0; costs_q8[words] < 0 && word < words; word++) {
        costs_q8[word] -= costs_q8[word] == EAR_UNREACHED_Q8 || ear_is_spotted(plan, word) ? 0 : costs_q8[words];
    }
    costs_q8[words] = 0;
    costs_q8[words + 1] = now->scoring->is_open ? ear_max(1, costs_q8[words + 1]) : 0;
}

static void report_path(const search *now, const int32_t *costs_q8, int32_t *after_costs)
{
    int32_t best = ear_best_word(costs_q8, &now->plan->vocabulary);
    ear_trail *trail = costs_q8[best] == EAR_UNREACHED_Q8 ? NULL : trail_at(now, best);
    after_costs[EAR_REPORT_HESITATES] = now->nodes[now->plan->vocabulary.word_count].cost_q8 < 0;
    after_costs[EAR_REPORT_LEAD_Q8] = trail == NULL ? EAR_UNREACHED_Q8 : trail->lead_q8;
    after_costs[EAR_REPORT_AMOUNT] = trail == NULL || (trail->value & EAR_HAS_AMOUNT) == 0 ? EAR_NO_AMOUNT : trail->value & EAR_AMOUNT_MASK;
    after_costs[EAR_REPORT_LABEL_COUNT] = trail == NULL ? 0 : trail->count;
    for (int32_t i = 0; trail != NULL && i < trail->count; i++) {
        after_costs[EAR_REPORT_LABELS + i] = (int32_t)((labels_of(trail)[i / 2] >> (16 * (i & 1))) & UINT16_MAX);
    }
}

void ear_search_step(const ear_memory *memory, const uint8_t *codes, bool is_first, int32_t *report, bool is_full)
{
    const ear_plan *plan = memory->plan;
    const ear_graph *graph = &plan->graph;
    ear_arc *arcs = (ear_arc *)(memory->workspace + graph->arcs_word);
    int32_t *states_q8 = memory->workspace + graph->paths_word;
    search now = {plan,
                  graph,
                  ear_scoring_of(memory),
                  (ear_node *)(memory->workspace + graph->nodes_word),
                  arcs,
                  arcs + graph->chain_count,
                  arcs + graph->arc_count,
                  states_q8,
                  graph->trail_length == 0 ? NULL : states_q8 + graph->state_count,
                  ear_trail_words(graph),
                  memory->workspace + plan->hmms.outputs_word,
                  (const ear_hmm_state *)(memory->workspace + plan->hmms.states_word)};
    int32_t *after_costs = report + plan->hmms.cost_count;
    if (is_first || now.scoring->has_ended) {
        forget(&now);
    }
    if (!now.scoring->is_open) {
        begin(&now, is_full ? after_costs[EAR_REPORT_MODE] : 0);
    }

    int32_t backgrounds_q8[1 + EAR_MAX_BACKGROUNDS];
    ear_look_up_outputs(memory, codes, backgrounds_q8);
    bool is_speech = hears_speech(&now);
    int32_t states = advance_chains(&now, backgrounds_q8, is_speech);
    reach_nodes(&now, is_speech);
    int32_t waited_hops = follow_utterance(&now, is_speech);
    report_costs(&now, report);
    if (is_full) {
        after_costs[EAR_REPORT_WAITED_HOPS] = waited_hops;
        after_costs[EAR_REPORT_STATES] = states;
        report_path(&now, report, after_costs);
    }
}
