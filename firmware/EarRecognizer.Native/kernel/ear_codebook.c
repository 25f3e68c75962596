/*
 * SortedCodebook. Loading sorts each stream's codewords by their first value. The search goes outwards from
 * the input's, and ends where that value alone is too far. Of equally near codewords the first wins.
 *
 * An entry has a codeword's values plus 128, and then its code.
 */
#include "ear_stages.h"

enum { VALUE_OFFSET = 128 };

typedef struct {
    /* Four squares stay under 2^32. */
    uint32_t distance;
    int32_t code;
} match;

static ptrdiff_t entry_at(const ear_plan *plan, ptrdiff_t stream)
{
    return stream * EAR_CODE_COUNT * (plan->stream_size + 1);
}

int32_t ear_sorted_bytes(const ear_plan *plan)
{
    return plan->version == 1 ? 0 : (int32_t)entry_at(plan, plan->stream_count);
}

void ear_sort_codewords(const ear_plan *plan, const uint8_t *model, int32_t *workspace)
{
    ptrdiff_t size = plan->stream_size;
    for (ptrdiff_t stream = 0; plan->version > 1 && stream < plan->stream_count; stream++) {
        const uint8_t *codewords = model + plan->codewords_at + (stream * EAR_CODE_COUNT * size);
        uint8_t below[UINT8_MAX + 1];
        for (int32_t value = 0; value <= UINT8_MAX; value++) {
            below[value] = 0;
        }
        for (ptrdiff_t code = 0; code < EAR_CODE_COUNT; code++) {
            below[codewords[code * size] ^ VALUE_OFFSET]++;
        }
        for (int32_t value = 1; value <= UINT8_MAX; value++) {
            below[value] = (uint8_t)(below[value] + below[value - 1]);
        }

        for (ptrdiff_t code = 0; code < EAR_CODE_COUNT; code++, codewords += size) {
            uint8_t *entry = (uint8_t *)(workspace + plan->sorted_word) + entry_at(plan, stream) + (--below[*codewords ^ VALUE_OFFSET] * (size + 1));
            for (ptrdiff_t i = 0; i < size; i++) {
                entry[i] = codewords[i] ^ VALUE_OFFSET;
            }
            entry[size] = (uint8_t)code;
        }
    }
}

EAR_INLINE uint32_t squared_distance(int32_t raised_value, uint8_t stored)
{
    int32_t distance = raised_value - (stored * EAR_CODEWORD_STEP);
    return (uint32_t)(distance * distance);
}

EAR_INLINE match search_towards(const uint8_t *from, const uint8_t *limit, ptrdiff_t step, ptrdiff_t size, const int32_t *raised, match best)
{
    const uint8_t *entry = from;
    for (uint32_t distance = 0; (distance = squared_distance(raised[0], entry[0])) <= best.distance; entry += step) {
        for (ptrdiff_t i = 1; i < size; i++) {
            distance += squared_distance(raised[i], entry[i]);
        }
        if (EAR_RARELY(distance <= best.distance) && (distance < best.distance || entry[size] < best.code)) {
            best = (match){distance, entry[size]};
        }
        if (entry == limit) {
            break;
        }
    }
    return best;
}

EAR_INLINE uint8_t nearest_with(ptrdiff_t size, const uint8_t *entries, const int16_t *values)
{
    int32_t raised[EAR_MAX_STREAM_SIZE] = {0};
    for (ptrdiff_t i = 0; i < size; i++) {
        raised[i] = values[i] + (VALUE_OFFSET * EAR_CODEWORD_STEP);
    }

    /* The last entry that is not over the input, or else the first. */
    const uint8_t *lower = entries;
    const uint8_t *last = entries + ((EAR_CODE_COUNT - 1) * (size + 1));
    EAR_UNROLL(7)
    for (ptrdiff_t half = EAR_CODE_COUNT / 2; half > 0; half /= 2) {
        if (lower[half * (size + 1)] <= raised[0] >> EAR_CODEWORD_BITS) {
            lower += half * (size + 1);
        }
    }

    match best = search_towards(lower, entries, -(size + 1), size, raised, (match){UINT32_MAX, 0});
    return (uint8_t)(lower == last ? best : search_towards(lower + size + 1, last, size + 1, size, raised, best)).code;
}

void ear_find_nearest(const ear_memory *memory, const int16_t *values, uint8_t *codes)
{
    const ear_plan *plan = memory->plan;
    const uint8_t *entries = ear_table_at(memory, plan->sorted_word, (int32_t)entry_at(plan, plan->stream_count));
    for (const uint8_t *end = codes + plan->stream_count; codes != end; entries += entry_at(plan, 1), values += plan->stream_size) {
        /* The usual size gets a search of its own, which keeps the values in registers. */
        *codes++ = plan->stream_size == 2 ? nearest_with(2, entries, values) : nearest_with(plan->stream_size, entries, values);
    }
}
