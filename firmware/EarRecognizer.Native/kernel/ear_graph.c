#include "ear_graph.h"

enum {
    MAX_NODES = 8192,
    MAX_ARCS = 16384,
    MAX_LABELS = 8192,
    MAX_WAIT_HOPS = 200,
    MAX_TIMES = 100,
    /* Model.MaxBoardStates. */
    MAX_STATES = 3000,
    COST_SCALE = 16,
    NO_HMM = -1,
    NEVER = INT16_MAX,
    BIT = 256
};

/* An arc's fields in the file. */
enum { FROM, TO, HMM, LABEL, FLAGS, COST, SLACK, TIMES, PLUS, LEAST, MOST, ARC_FIELDS };

enum { CONTEXT_FIELDS = sizeof(ear_context) / sizeof(int16_t), FIRST_LINK = 3 };

/* PlainGraph.UsualContexts, and then the only one of version 1. */
enum { USUAL_CONTEXTS = 12 };
static const int16_t plain_contexts[USUAL_CONTEXTS + 1][CONTEXT_FIELDS] = {
    {0, NEVER, 0, 0, 2, 6, 10, 11},
    {0, NEVER, 50, 0, 4, 6, 10, 11},
    {12 * BIT, NEVER, 19, 1, 4, 6, 10, 11},
    {2 * BIT, NEVER, 90, 0, 4, 9, 10, 11},
    {12 * BIT, NEVER, 19, 3, 6, 9, 10, 11},
    {4 * BIT, NEVER, 30, 3, 6, 9, 10, 11},
    {12 * BIT, NEVER, 19, 5, 6, 9, 10, 11},
    {3 * BIT, NEVER, 120, 3, 9, 9, 10, 11},
    {5 * BIT, NEVER, 220, 7, 9, 9, 10, 11},
    {12 * BIT, NEVER, 19, 8, 9, 9, 10, 11},
    {0, -6 * BIT, 32, 0, 2, 6, 10, 11},
    {-2 * BIT, NEVER, 0, 0, 2, 6, 10, 11},
    {0, NEVER, 0, 0, 0, 0, 0, 0}};

/* The nodes of a plain graph of version 2, counted from the number of words. */
enum { OTHER, START, ROOT, BEFORE_WAKE };

/* Takes the arcs in turn, and gives those with an HMM the first places. */
typedef struct {
    const uint8_t *model;
    const ear_plan *plan;
    ear_arc *next_chain;
    ear_arc *next_direct;
    int32_t paths;
} arc_list;

static void plan_plain_graph(ear_plan *plan)
{
    ear_graph *graph = &plan->graph;
    int32_t words = plan->vocabulary.word_count;
    bool is_first = plan->version == 1;
    bool wakes = plan->vocabulary.wake_word != EAR_NO_WORD;
    graph->chain_count = plan->hmms.count;
    graph->state_count = plan->hmms.state_count;
    graph->node_count = is_first ? plan->hmms.count + 1 : words + BEFORE_WAKE + wakes;
    graph->arc_count = is_first ? plan->hmms.count : words + 1 + (3 * wakes);
    graph->root = is_first ? plan->hmms.count : words + ROOT;
    graph->mode_count = 1;
    graph->mode_starts[0] = (int16_t)(is_first ? graph->root : words + START);
    graph->trail_length = graph->label_count = 0;
    for (int32_t word = 0; word < words; word++) {
        graph->next_modes[word] = 0;
    }
    for (int32_t field = 0; field < (is_first ? 1 : USUAL_CONTEXTS) * CONTEXT_FIELDS; field++) {
        ((int16_t *)graph->contexts)[field] = plain_contexts[is_first ? USUAL_CONTEXTS : field / CONTEXT_FIELDS][field % CONTEXT_FIELDS];
    }
}

static void check_texts(cursor *in, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        check_text(in, 0);
    }
}

static void read_modes(cursor *in, int32_t words, ear_graph *graph)
{
    graph->mode_count = read_byte(in, 1, EAR_MAX_MODES);
    for (int32_t mode = 0; mode < graph->mode_count; mode++) {
        graph->mode_starts[mode] = (int16_t)read_field(in, 2, 0, graph->node_count - 1);
    }
    check_texts(in, graph->mode_count);
    for (int32_t word = 0; word < words; word++) {
        graph->next_modes[word] = (uint8_t)read_byte(in, 0, EAR_SAME_MODE);
        require(in, graph->next_modes[word] < graph->mode_count || graph->next_modes[word] == EAR_SAME_MODE);
    }
}

static void read_contexts(cursor *in, ear_context *contexts)
{
    for (int32_t index = 0, count = read_byte(in, 1, EAR_MAX_CONTEXTS); index < count; index++) {
        ear_context *context = &contexts[index];
        for (int32_t field = 0; field < CONTEXT_FIELDS; field++) {
            ((int16_t *)context)[field] = (int16_t)(field < FIRST_LINK ? read_field(in, 2, INT16_MIN, INT16_MAX) : read_field(in, 2, 0, count - 1));
        }
        require(in, context->hold_hops == 0 || (context->hold_hops > 0 && context->after_silence < index));
    }
}

static void read_arcs(cursor *in, ear_plan *plan)
{
    ear_graph *graph = &plan->graph;
    graph->arc_count = read_field(in, 2, 1, MAX_ARCS);
    graph->arcs_at = in->at;
    graph->chain_count = graph->state_count = 0;
    for (int32_t arc = 0; arc < graph->arc_count; arc++) {
        check_fields(in, 2, 2, 0, graph->node_count - 1);
        int32_t hmm = read_field(in, 2, NO_HMM, plan->hmms.count - 1);
        read_field(in, 2, EAR_NO_LABEL, graph->label_count - 1);
        read_field(in, 2, 0, EAR_RESTARTS | EAR_GAINS_IN_QUIET);
        skip(in, 2 * 2);
        read_field(in, 2, 0, MAX_TIMES);
        read_field(in, 2, 0, INT16_MAX);
        check_fields(in, 2, 2, 0, EAR_AMOUNT_MASK);
        graph->chain_count += hmm != NO_HMM;
        graph->state_count += hmm == NO_HMM ? 0 : ear_states_of(in->bytes, plan, hmm);
    }
    require(in, graph->state_count <= MAX_STATES);
}

void ear_read_graph(cursor *in, ear_plan *plan)
{
    if (plan->version < EAR_GRAPH_VERSION) {
        plan_plain_graph(plan);
        return;
    }

    ear_graph *graph = &plan->graph;
    graph->node_count = read_field(in, 2, plan->hmms.cost_count, MAX_NODES);
    graph->nodes_at = check_fields(in, graph->node_count, 2, 0, INT16_MAX);
    check_fields(in, graph->node_count, 2, 0, MAX_WAIT_HOPS);
    graph->root = read_field(in, 2, 0, graph->node_count - 1);
    read_modes(in, plan->vocabulary.word_count, graph);

    /* The texts for the robot. */
    check_texts(in, plan->vocabulary.word_count + 1);
    read_contexts(in, graph->contexts);
    graph->trail_length = read_byte(in, 0, EAR_MAX_LABELS);
    graph->rival_margin_q8 = read_field(in, 2, 0, INT16_MAX) * COST_SCALE;
    graph->least_lead_q8 = read_field(in, 2, INT16_MIN, 0) * COST_SCALE;
    graph->label_count = read_field(in, 2, 0, MAX_LABELS);
    graph->labels_at = in->at;
    check_texts(in, graph->label_count);
    read_arcs(in, plan);
}

/* Adds an arc that costs nothing and means nothing. */
static ear_arc *add_arc(arc_list *list, int32_t from, int32_t to, int32_t hmm)
{
    ear_arc *arc = hmm == NO_HMM ? list->next_direct++ : list->next_chain++;
    arc->from = (int16_t)from;
    arc->to = (int16_t)to;
    arc->label = EAR_NO_LABEL;
    if (hmm != NO_HMM) {
        arc->states = (uint8_t)ear_states_of(list->model, list->plan, hmm);
        arc->background = list->plan->version == 1 ? 0 : list->model[list->plan->hmms.shapes_at + (2 * hmm) + 1];
        arc->first_path = (int16_t)list->paths;
        list->paths += arc->states;
    }
    for (int32_t earlier = 0; earlier < hmm; earlier++) {
        arc->first_state += ear_states_of(list->model, list->plan, earlier);
    }
    return arc;
}

static int16_t field_of(const uint8_t *fields, ptrdiff_t index)
{
    return (int16_t)ear_read_int16(fields + (2 * index));
}

static void copy_graph(arc_list *list, ear_node *nodes)
{
    const ear_graph *graph = &list->plan->graph;
    for (int32_t node = 0; node < graph->node_count; node++) {
        nodes[node].skip_q8 = field_of(list->model + graph->nodes_at, node);
        nodes[node].wait_hops = field_of(list->model + graph->nodes_at, graph->node_count + node);
    }

    const uint8_t *fields = list->model + graph->arcs_at;
    for (int32_t left = graph->arc_count; left > 0; left--, fields += (ptrdiff_t)2 * ARC_FIELDS) {
        ear_arc *arc = add_arc(list, field_of(fields, FROM), field_of(fields, TO), field_of(fields, HMM));
        arc->label = field_of(fields, LABEL);
        arc->flags = (uint8_t)field_of(fields, FLAGS);
        arc->cost_q4 = field_of(fields, COST);
        arc->slack_q4 = field_of(fields, SLACK);
        arc->times = (uint8_t)field_of(fields, TIMES);
        arc->plus = field_of(fields, PLUS);
        arc->least_amount = field_of(fields, LEAST);
        arc->most_amount = field_of(fields, MOST);
    }
}

static void lay_first_version(arc_list *list, ear_node *nodes)
{
    int32_t root = list->plan->graph.root;
    for (int32_t hmm = 0; hmm < root; hmm++) {
        add_arc(list, root, hmm, hmm);
        nodes[hmm].skip_q8 = nodes[root].skip_q8 = EAR_UNREACHED_Q8;
    }
}

static void lay_second_version(arc_list *list, ear_node *nodes)
{
    const ear_plan *plan = list->plan;
    int32_t words = plan->vocabulary.word_count;
    int32_t wake = plan->vocabulary.wake_word;
    for (int32_t word = 0; word < words; word++) {
        bool is_spotted = ear_is_spotted(plan, word);
        int32_t spotted_from = word == wake ? BEFORE_WAKE : ROOT;
        ear_arc *arc = add_arc(list, words + (is_spotted ? spotted_from : START), word, word);
        arc->flags = is_spotted && arc->background == 0 ? EAR_GAINS_IN_QUIET : 0;
        nodes[word].skip_q8 = nodes[words + START].skip_q8 = plan->hmms.skip_cost_q8;
    }

    add_arc(list, words + ROOT, words + OTHER, NO_HMM);
    if (wake != EAR_NO_WORD) {
        nodes[words + BEFORE_WAKE].skip_q8 = plan->hmms.skip_cost_q8 >> 1;
        add_arc(list, words + START, words + BEFORE_WAKE, NO_HMM);
        add_arc(list, wake, words + START, NO_HMM);
        add_arc(list, wake, words + OTHER, NO_HMM);
    }
}

void ear_prepare_graph(const uint8_t *model, int32_t *workspace)
{
    const ear_plan *plan = (const ear_plan *)workspace;
    ear_node *nodes = (ear_node *)(workspace + plan->graph.nodes_word);
    ear_arc *arcs = (ear_arc *)(workspace + plan->graph.arcs_word);
    arc_list list = {model, plan, arcs, arcs + plan->graph.chain_count, 0};
    if (plan->version == 1) {
        lay_first_version(&list, nodes);
    } else if (plan->version == 2) {
        lay_second_version(&list, nodes);
    } else {
        copy_graph(&list, nodes);
    }
}

static int32_t cheapest(const int32_t *costs_q8, int32_t count, int32_t except)
{
    int32_t best = except == 0 ? 1 : 0;
    for (int32_t index = best + 1; index < count; index++) {
        best = index != except && costs_q8[index] < costs_q8[best] ? index : best;
    }
    return best;
}

int32_t ear_best_word(const int32_t *costs_q8, const ear_vocabulary *words)
{
    int32_t command = cheapest(costs_q8, words->word_count, words->wake_word);
    return costs_q8[command] < 0 ? command : cheapest(costs_q8, words->word_count, EAR_NO_WORD);
}
