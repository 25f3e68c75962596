/*
 * EarRecognizer as a whole: samples in, words out.
 *
 *     static int32_t workspace[26 * 1024];
 *     static void heard(const ear_decision *decision, void *context) { ... }
 *
 *     ear_recognizer ear = {model, sizeof model, workspace, 26 * 1024, heard};
 *     ear_start(&ear);
 *     for (;;) { ear_feed(&ear, samples, read_microphone(samples), 1); }
 *
 * It equals the C# Recognizer bit for bit, however the audio is cut up. It is freestanding C11 that
 * allocates nothing. Each function returns EAR_OK, or a negative ear_status and has then changed nothing.
 * Time is counted in hops of EAR_HOP samples, 15 ms, from ear_start.
 */
#ifndef EAR_RECOGNIZER_H
#define EAR_RECOGNIZER_H

#include <stdbool.h>

#include "ear_kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { EAR_SAMPLE_RATE = 8000 };

/* What one utterance was taken for. */
typedef struct {
    /* The likeliest word in UTF-8, accepted or not, and its place in the model. */
    char word[EAR_MAX_TEXT_BYTES + 1];
    int32_t word_index;
    bool is_accepted;
    /*
     * The word's robot code, or EAR_CODE_NOT_RECOGNIZED. It is EAR_CODE_NONE for the wake word, for whatever is
     * said while the recognizer waits for that, and for a word that only changes the mode.
     */
    uint8_t code;
    /* How clearly the word won. */
    int32_t confidence_q15;
    /* By how many bits it beat its nearest rival. */
    int32_t margin_q8;
    /* False where some of its audio was lost. Such a word is never accepted. */
    bool is_whole;
    int64_t start_hop;
    /* The hop after the last one with speech. */
    int64_t end_hop;
    int32_t frames;
    /* In bits, for each word and then each "other" model. Lowest is likeliest. */
    const int32_t *costs_q8;
    int32_t cost_count;
    /* The number that was said with the word, or EAR_NO_AMOUNT. Never obey the word without it. */
    int32_t amount;
    /* The grammar's mode from now on, counted from 0 in the order of its public rules. */
    int32_t mode;
    /* It was rejected, but may have been meant to replace the command just before it. Stop the robot. */
    bool takes_back;
    /* The grammar's words and tags that were heard, for ear_get_label. */
    const int32_t *labels;
    int32_t label_count;
} ear_decision;

/* One frame, as it is scored. */
typedef struct {
    /* Counts up from 0 within an utterance, and is -1 outside one. */
    int32_t index;
    /* EAR_FEATURE_COUNT cepstra. */
    const int16_t *features_q6;
    const int32_t *costs_q8;
    int32_t cost_count;
    /* How much of a grammar was searched, on which the frame's time depends. */
    int32_t searched_states;
} ear_frame;

/*
 * Fill this in, leaving what you do not need at zero. The recognizer keeps no pointer, so between calls you may
 * move the model and the buffers, but not write to them.
 */
typedef struct {
    /* An .earmodel file. */
    const uint8_t *model;
    size_t model_bytes;
    /* At least ear_recognizer_words(model, model_bytes). */
    int32_t *workspace;
    size_t workspace_words;

    /* What they are given lasts until they return. They must not call ear_start, ear_feed or ear_end_word. */
    void (*on_decision)(const ear_decision *decision, void *context);
    void (*on_frame)(const ear_frame *frame, void *context);
    void *context;

    /* For a workspace in slow memory: ear_start copies as many of its tables here as fit. */
    int32_t *fast;
    size_t fast_words;
} ear_recognizer;

typedef enum {
    /* The least confidence that is accepted, up to EAR_CERTAIN_Q15. It starts as the model's. */
    EAR_THRESHOLD_Q15,
    /* A command must start this soon after the wake word or the last command: at first 667 hops, 10 s. With 0 none needs it. */
    EAR_WAKE_WINDOW_HOPS,
    /* 0 while words are not wanted, as when a talk switch is up. A word counts if it was 1 during any of it. */
    EAR_IS_ATTENDING,
    /* 1 while the microphone may hear your own beeps. A sound wholly in that time gets no answer, unless it is the stop word. */
    EAR_HEARS_OWN_SOUND
} ear_setting;

/* How things stand after the last whole hop. */
typedef struct {
    int64_t hops;
    /* Someone is speaking. A model that does not score every frame can tell only that there is a sound. */
    bool hears_voice;
    /* A command would count now. Without a wake word it always does. */
    bool is_awake;
    /* A sound stands over the noise. */
    bool in_sound;
    /* Log2 of an amplitude: 256 is 6 dB. */
    int32_t level_q8;
    int32_t floor_q8;
    /* For how long the samples have not changed, as from a dead microphone. */
    int64_t constant_hops;
} ear_state;

/* Returns the size of the workspace that a model needs, or a status. */
int32_t ear_recognizer_words(const uint8_t *model, size_t model_bytes);

/* Checks the model and starts to listen afresh. */
int32_t ear_start(const ear_recognizer *ear);

/* Takes `count` samples at EAR_SAMPLE_RATE that lie `stride` apart: 1 for mono, 2 for one channel of stereo. */
int32_t ear_feed(const ear_recognizer *ear, const int16_t *samples, size_t count, size_t stride);

int32_t ear_set(const ear_recognizer *ear, ear_setting setting, int32_t value);

int32_t ear_get_state(const ear_recognizer *ear, ear_state *state);

/* Gives a word of a grammar, or a tag as name=value, in UTF-8. */
int32_t ear_get_label(const ear_recognizer *ear, int32_t label, char text[EAR_MAX_TEXT_BYTES + 1]);

/* Audio was lost just before the next sample. A word that the hole touches is rejected. */
int32_t ear_mark_gap(const ear_recognizer *ear);

/* Ends the open word, as when a talk switch is let go. Go on feeding: the model may need a few more hops. */
int32_t ear_end_word(const ear_recognizer *ear);

/* Passes over any word that has begun. */
int32_t ear_discard_words(const ear_recognizer *ear);

#ifdef __cplusplus
}
#endif

#endif
