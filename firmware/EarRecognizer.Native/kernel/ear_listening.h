/*
 * The stages behind ear_recognizer.h that are not the kernel's. Each mirrors the C# class that it names, where
 * its rules are explained. A frame is scored as soon as it can be, so no sound ever waits in a queue.
 */
#ifndef EAR_LISTENING_H
#define EAR_LISTENING_H

#include "ear_recognizer.h"
#include "ear_stages.h"

/* A hop's number. The workspace is aligned only for int32_t. */
#ifdef __GNUC__
typedef int64_t ear_hop __attribute__((aligned(4)));
#else
typedef int64_t ear_hop;
#endif

#define EAR_LONG_AGO (INT64_MIN / 2)

enum { EAR_DB_Q8 = 42, EAR_LEAST_LOUD_HOPS = 4, EAR_RISE_HOPS = 6, EAR_KEPT_MARKS = 512 };

/* HopMarks. */
enum { EAR_LOST = 1, EAR_ATTENDED = 2, EAR_FOREIGN = 4 };

typedef struct {
    int32_t next;
    uint8_t kept[EAR_KEPT_MARKS];
} ear_marks;

/* Band. */
typedef struct {
    int32_t level_q8;
    int32_t floor_q16;
    int32_t clutter_q8;
    int32_t peak_q8;
    int32_t steady_levels;
    int32_t last_activity;
    int32_t swing_q16;
    int32_t steady_sum_q8;
    int32_t levels;
    int32_t opening_q8;
    int32_t average_q8;
    int32_t spread_q8;
} ear_band;

void ear_start_band(ear_band *band);
int32_t ear_ceiling_q8(const ear_band *band, bool with_clutter);
int32_t ear_measure_band(ear_band *band, int32_t activity);
void ear_learn_noise(ear_band *band);
void ear_begin_sound(ear_band *band);
bool ear_follow_sound(ear_band *band, int32_t over_noise_q8);
void ear_adopt_level(ear_band *band);
void ear_adopt_opening(ear_band *band);
void ear_adopt_steady_level(ear_band *band);
void ear_adopt_average(ear_band *band);

/* Clutter. */
typedef struct {
    int32_t levels;
    int32_t low_peak_q8;
    int32_t high_peak_q8;
    int32_t low_least_q8;
    int32_t last_low_peak_q8;
    int32_t last_high_peak_q8;
    int32_t repeats;
    int32_t quiet_spans;
} ear_clutter;

void ear_follow_clutter(ear_clutter *clutter, ear_band *low, ear_band *high);

/* Endpointer, with its Sound. */
typedef struct {
    ear_band low;
    ear_band high;
    ear_clutter clutter;
    int32_t recent_q8[EAR_RISE_HOPS];
    int32_t hops_per_level;
    int32_t pause_hops;
    int32_t levels;
    int32_t loud_hops;
    int32_t opening_peak_q8;
    ear_hop opened_hop;
    ear_hop start_hop;
    ear_hop last_loud_hop;
    bool is_noise;
    bool is_open;
} ear_endpointer;

void ear_start_endpointer(ear_endpointer *endpointer, const ear_timing *timing);
bool ear_push_activity(ear_endpointer *endpointer, int64_t hop, const int32_t *activity);
bool ear_close_sound(ear_endpointer *endpointer);
int32_t ear_level_q8(const ear_endpointer *endpointer);
int32_t ear_floor_q8(const ear_endpointer *endpointer);

EAR_INLINE bool ear_has_sound(const ear_endpointer *endpointer)
{
    return endpointer->loud_hops >= EAR_LEAST_LOUD_HOPS;
}

/* Listener. Its ring is passed in. */
typedef struct {
    ear_hop hops;
    ear_hop constant_hops;
    /* A power of two. */
    int32_t ring_hops;
    int32_t partial_samples;
    int32_t hops_to_frame;
    ear_endpointer endpointer;
    ear_marks marks;
} ear_listener;

int32_t ear_ring_samples(const ear_plan *plan);
void ear_start_listener(ear_listener *listener, const ear_plan *plan);
/* Takes samples up to the end of the next hop, and says how many that was. */
size_t ear_take_samples(ear_listener *listener, int16_t *ring, const int16_t *samples, size_t count, size_t stride, bool *sound_ended);
const int16_t *ear_frame_of(const ear_listener *listener, const int16_t *ring, int64_t hop);
bool ear_any_mark(const ear_marks *marks, int32_t mark, int64_t first, int64_t last);

/* FramePicker. */
typedef enum { EAR_PICK_NOTHING, EAR_PICK_FRAME, EAR_PICK_END } ear_pick;

typedef struct {
    ear_hop hop;
    ear_hop start_hop;
    ear_hop end_hop;
    ear_hop first_hop;
    ear_hop next_hop;
    int32_t index;
    /* The endpointer's sound has ended and has not been answered. */
    bool has_ended;
} ear_picker;

void ear_start_picker(ear_picker *picker, const ear_plan *plan);
void ear_queue_sound(ear_picker *picker, const ear_plan *plan, const ear_endpointer *endpointer);
ear_pick ear_pick_next(ear_picker *picker, const ear_plan *plan, const ear_listener *listener);

/* Confidence. */
int64_t ear_log_odds_q8(const ear_vocabulary *words, int64_t margin_q8, int32_t frames);
int32_t ear_logistic_q15(int64_t log_odds_q8);

/* Decider. */
typedef struct {
    ear_hop wanted_from_hop;
    ear_hop start_hop;
    ear_hop context_hop;
    ear_hop woken_hop;
    int32_t threshold_q15;
    int32_t wake_window_hops;
    int32_t context;
    int32_t context_level_q6;
    int32_t level_q6;
    int32_t mode;
    int32_t last_word;
    int32_t spotted_word;
    bool is_open;
    int32_t last_costs_q8[EAR_MAX_WORDS];
    ear_hop spent_hops[EAR_MAX_WORDS];
} ear_decider;

/* What a decision is made from. */
typedef struct {
    const ear_plan *plan;
    const ear_marks *marks;
    const int32_t *report;
    int32_t frames;
} ear_evidence;

void ear_start_decider(ear_decider *decider, const ear_plan *plan);
bool ear_is_awake_at(const ear_decider *decider, const ear_plan *plan, int64_t hop);
void ear_open_utterance(ear_decider *decider, const ear_plan *plan, int64_t start_hop);
bool ear_spot(ear_decider *decider, const ear_evidence *evidence, int32_t level_q6, int64_t hop, ear_decision *decision);
bool ear_close_utterance(ear_decider *decider, const ear_evidence *evidence, int64_t end_hop, int64_t last_hop, bool is_noise,
                         ear_decision *decision);

#endif
