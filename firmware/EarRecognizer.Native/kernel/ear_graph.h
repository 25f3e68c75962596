/* A model's word graph in the workspace, with the paths through it. Each type mirrors the C# class that it names. */
#ifndef EAR_GRAPH_H
#define EAR_GRAPH_H

#include "ear_cursor.h"

enum { EAR_RESTARTS = 1, EAR_GAINS_IN_QUIET = 2, EAR_NO_LABEL = -1, EAR_SAME_MODE = 255, EAR_AMOUNT_MASK = 1023, EAR_HAS_AMOUNT = 1024 };

/* Report: places after the costs. */
enum {
    EAR_REPORT_MODE,
    EAR_REPORT_WAITED_HOPS,
    EAR_REPORT_HESITATES,
    EAR_REPORT_STATES,
    EAR_REPORT_LEAD_Q8,
    EAR_REPORT_AMOUNT,
    EAR_REPORT_LABEL_COUNT,
    EAR_REPORT_LABELS
};

/* Trail. The graph's `trail_length` of labels follow it. */
typedef struct {
    int32_t count;
    int32_t value;
    int32_t lead_q8;
    int32_t entered_q8;
} ear_trail;

typedef struct {
    int32_t cost_q8;
    int32_t skip_q8;
    int32_t wait_hops;
} ear_node;

/* Arc, with its Chain. */
typedef struct {
    int16_t steps_left;
    int16_t from;
    int16_t to;
    int16_t label;
    /* 0 where it has no HMM. */
    uint8_t states;
    uint8_t background;
    uint8_t flags;
    uint8_t times;
    int16_t plus;
    int16_t least_amount;
    int16_t most_amount;
    int16_t cost_q4;
    int16_t slack_q4;
    /* Of those of all arcs. */
    int16_t first_path;
    int32_t first_state;
} ear_arc;

/* WordGraph's constructor, or the sizes of the PlainGraph of a file that has none. */
void ear_read_graph(cursor *in, ear_plan *plan);

/* Fills in the nodes and the arcs. */
void ear_prepare_graph(const uint8_t *model, int32_t *workspace);

static inline int32_t ear_trail_words(const ear_graph *graph)
{
    return graph->trail_length == 0 ? 0 : (int32_t)(sizeof(ear_trail) / sizeof(int32_t)) + ((graph->trail_length + 1) / 2);
}

/* Each state's cost, then each node's trail, then each state's trail. */
static inline int32_t ear_path_words(const ear_graph *graph)
{
    return graph->state_count + ((graph->node_count + graph->state_count) * ear_trail_words(graph));
}

/* Report.LengthFor. */
static inline int32_t ear_report_length(const ear_plan *plan)
{
    return plan->hmms.cost_count + (plan->version < EAR_GRAPH_VERSION ? 0 : EAR_REPORT_LABELS + plan->graph.trail_length);
}

/* Report.BestWord. */
int32_t ear_best_word(const int32_t *costs_q8, const ear_vocabulary *words);

#endif
