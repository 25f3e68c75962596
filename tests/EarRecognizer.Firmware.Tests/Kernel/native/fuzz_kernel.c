/* A libFuzzer target; docs/kernel.md has the command. An input is a model, and also its audio, orders and offsets. */
#include <stdlib.h>
#include <string.h>

#include "ear_exchange.h"
#include "ear_plan.h"

enum { MAX_MODEL_BYTES = 104 * 1024, HEADER_BYTES = 12, FRAMES = 10, RING_SAMPLES = (FRAMES + 2) * EAR_HOP, CALLS = 12, FAST_WORDS = 600 };

static void write_int32(uint8_t *to, uint32_t value)
{
    for (int i = 0; i < 4; i++) {
        to[i] = (uint8_t)(value >> (8 * i));
    }
}

static void write_header(uint8_t *model, size_t bytes)
{
    write_int32(model, 0x4D524145);
    write_int32(model + 4, 2U - (model[4] & 1U));
    write_int32(model + 8, (uint32_t)bytes);
}

__attribute__((no_sanitize("coverage"))) static void write_crc(uint8_t *model, size_t bytes)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < (bytes - EAR_CRC_BYTES) * 8; i++) {
        crc = (crc >> 1) ^ (((crc ^ (uint32_t)(model[i / 8] >> (i % 8))) & 1U) * 0xEDB88320U);
    }
    write_int32(model + bytes - EAR_CRC_BYTES, ~crc);
}

static void expect_ok(int32_t status)
{
    if (status != EAR_OK) {
        abort();
    }
}

static void score(const uint8_t *model, size_t model_bytes, const uint8_t *data, size_t size)
{
    size_t words = (size_t)ear_workspace_words(model, model_bytes);
    int32_t *workspace = malloc(words * sizeof *workspace);
    expect_ok(ear_load(model, model_bytes, workspace, words));
    size_t streams = (size_t)((const ear_plan *)workspace)->stream_count;
    size_t hmms = (size_t)((const ear_plan *)workspace)->hmms.cost_count;
    uint8_t *codes = malloc(streams);
    int32_t *costs_q8 = malloc(hmms * sizeof *costs_q8);
    int16_t features_q6[EAR_FEATURE_COUNT];
    int32_t activity[EAR_BAND_COUNT];
    int16_t ring[RING_SAMPLES] = {0};
    for (int32_t hop = 0; hop < FRAMES + 2; hop++) {
        ear_listen(data, size, hop * EAR_HOP * 2, 2, ring, RING_SAMPLES, hop * EAR_HOP, activity, EAR_BAND_COUNT);
    }
    for (int32_t frame = 0; frame < FRAMES; frame++) {
        expect_ok(ear_score(model, model_bytes, workspace, words, ring, RING_SAMPLES, frame * EAR_HOP, frame, features_q6,
                            EAR_FEATURE_COUNT, codes, streams, costs_q8, hmms));
    }

    /* The header was replaced in the model, so its three fields are free to serve as wild arguments. */
    int32_t offset = ear_read_int32(data);
    int32_t stride = ear_read_int32(data + 4);
    int32_t position = ear_read_int32(data + 8);
    ear_listen(data, size, offset, stride, ring, RING_SAMPLES, position, activity, EAR_BAND_COUNT);
    ear_score(model, model_bytes, workspace, words, ring, RING_SAMPLES, position, offset, features_q6, EAR_FEATURE_COUNT, codes,
              streams, costs_q8, hmms);
    free(costs_q8);
    free(codes);
    free(workspace);
}

/* Each of the input's last bytes gives one call its orders, and says whether it hears the input or silence. */
static void recognize(const uint8_t *model, size_t model_bytes, const uint8_t *data, size_t size)
{
    static const int16_t silence[EAR_EXCHANGE_MOST_HOPS * EAR_HOP];
    size_t words = (size_t)ear_recognizer_words(model, model_bytes);
    int32_t fast[FAST_WORDS];
    ear_recognizer ear = {model, model_bytes, malloc(words * sizeof(int32_t)), words, NULL, NULL, NULL, fast, FAST_WORDS};
    int32_t exchange[EAR_AT_DECISIONS + EAR_DECISION_WORDS] = {0};
    size_t exchange_words = sizeof exchange / sizeof *exchange;
    expect_ok(ear_start(&ear));
    exchange[EAR_AT_WAKE_WINDOW_HOPS] = data[9];
    exchange[EAR_AT_THRESHOLD_Q15] = data[10] * 128;
    for (size_t call = 1; call <= CALLS; call++) {
        uint8_t choice = data[size - call];
        bool is_silent = (choice & 32U) != 0;
        size_t bytes = is_silent ? sizeof silence : size;
        size_t count = (bytes < sizeof silence ? bytes : sizeof silence) / 2 >> (choice >> 6);
        exchange[EAR_AT_ORDERS] = choice;
        if (ear_exchange(&ear, is_silent ? (const uint8_t *)silence : data, bytes, 0, 2, (int32_t)count, exchange, exchange_words) < 0) {
            abort();
        }
    }

    ear_exchange(&ear, data, size, ear_read_int32(data), ear_read_int32(data + 4), ear_read_int32(data + 8), exchange, exchange_words);
    free(ear.workspace);
}

/* Where a model ends, by the fields that were read before its length proved wrong. */
static size_t implied_bytes(const ear_plan *plan)
{
    const ear_hmms *hmms = &plan->hmms;
    int32_t end = hmms->output_costs_at + (plan->stream_count * EAR_CODE_COUNT * hmms->state_count);
    if (plan->version > 1) {
        const ear_matrix *last = hmms->background_count > 0 ? &hmms->background_layouts[hmms->background_count - 1].rows.matrix : &hmms->state_rows.matrix;
        end = last->weights_at + (last->rows * last->columns) + 4;
    }
    return (size_t)end + EAR_CRC_BYTES;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ear_recognizer_words(data, size);
    if (size < HEADER_BYTES || size > MAX_MODEL_BYTES) {
        return 0;
    }

    /* Chance would never get the length and the checksum right: cut or pad the input to the length its fields imply. */
    static uint8_t padded[MAX_MODEL_BYTES];
    memset(padded, 1, sizeof padded);
    memcpy(padded, data, size);
    write_header(padded, sizeof padded);
    ear_plan plan = {0};
    ear_read_model(padded, sizeof padded, &plan);
    size_t bytes = implied_bytes(&plan);
    if (bytes > HEADER_BYTES + 8 && bytes <= sizeof padded) {
        uint8_t *model = memcpy(malloc(bytes), padded, bytes);
        write_header(model, bytes);
        if (plan.version > 1) {
            /* It carries no model for the stock image. */
            write_int32(model + bytes - EAR_CRC_BYTES - 4, 0);
        }
        write_crc(model, bytes);
        if (ear_workspace_words(model, bytes) > 0) {
            score(model, bytes, data, size);
            recognize(model, bytes, data, size);
        }
        free(model);
    }
    return 0;
}
