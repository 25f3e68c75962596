#include "ear_processor.h"
#include "ear_tables.h"

enum {
    POINTS = EAR_FRAME_LENGTH / 2,
    /* No mel filter reaches under this bin, or over its mirror image. */
    LOWEST_BIN = 4,
    FRAME_END = EAR_HOPS_PER_FRAME * EAR_HOP,
    WINDOW_RUN = 8,
    STAGE_ANGLES = 16,
    STAGE_TURN_VALUES = 6,
    SUM_LIMIT = 64000,
    SUM_BITS = 16,
    HALF_Q15 = 1 << 14
};

typedef ear_point point;

/* Turns clockwise, by the angle whose cosine and sine these are. */
EAR_INLINE point turn(point z, int32_t cos_q15, int32_t sin_q15, int32_t half_q15)
{
    return (point){(half_q15 + (z.re * cos_q15) + (z.im * sin_q15)) >> 15, (half_q15 + (z.im * cos_q15) - (z.re * sin_q15)) >> 15};
}

/* A four-point DFT, scaled down, to every `step`th point of `out`. */
EAR_INLINE void butterfly(point a, point b, point c, point d, int32_t shift, point *out, ptrdiff_t step)
{
    point sum = {a.re + c.re, a.im + c.im};
    point difference = {a.re - c.re, a.im - c.im};
    point odd_sum = {b.re + d.re, b.im + d.im};
    point odd_difference = {b.re - d.re, b.im - d.im};
    out[0] = (point){(sum.re + odd_sum.re) >> shift, (sum.im + odd_sum.im) >> shift};
    out[step] = (point){(difference.re + odd_difference.im) >> shift, (difference.im - odd_difference.re) >> shift};
    out[2 * step] = (point){(sum.re - odd_sum.re) >> shift, (sum.im - odd_sum.im) >> shift};
    out[3 * step] = (point){(difference.re - odd_difference.im) >> shift, (difference.im + odd_difference.re) >> shift};
}

EAR_INLINE int32_t weigh(int32_t difference, int32_t weight_q15)
{
    return (difference * weight_q15) >> (15 - EAR_WINDOWED_BITS);
}

/* Returns the sum of the magnitudes. The window is symmetric, so it is applied from both ends. */
EAR_OUT_OF_LINE int32_t apply_window(const int16_t *samples, int32_t *windowed_q7)
{
    const int16_t *late_samples = samples + EAR_FRAME_LENGTH - WINDOW_RUN;
    int32_t *late_q7 = windowed_q7 + EAR_FRAME_LENGTH - WINDOW_RUN;
    int32_t earlier = samples[-1];
    int32_t later = samples[EAR_FRAME_LENGTH - 1];
    int32_t sum_q7 = 0;
    for (const int16_t *window_q15 = ear_hamming_q15; windowed_q7 < late_q7; late_samples -= WINDOW_RUN, late_q7 -= WINDOW_RUN) {
        EAR_UNROLL(8)
        for (int32_t back = WINDOW_RUN - 1; back >= 0; back--) {
            int32_t weight_q15 = *window_q15++;
            int32_t sample = *samples++;
            sum_q7 = ear_add_magnitude(sum_q7, *windowed_q7++ = weigh(sample - earlier, weight_q15));
            earlier = sample;
            sample = late_samples[back - 1];
            sum_q7 = ear_add_magnitude(sum_q7, late_q7[back] = weigh(later - sample, weight_q15));
            later = sample;
        }
    }
    return sum_q7;
}

/* The same for one hop, with every second value from the window's middle, and then zeros. */
static int32_t apply_short_window(const int16_t *samples, int32_t *windowed_q7)
{
    const int16_t *window_q15 = ear_hamming_q15 + (POINTS - EAR_HOP);
    int32_t sum_q7 = 0;
    for (ptrdiff_t i = 0; i < POINTS; i++) {
        bool is_inside = i > 0 && i < EAR_HOP;
        windowed_q7[i] = is_inside ? weigh(samples[i] - samples[i - 1], window_q15[2 * i]) : 0;
        sum_q7 = ear_add_magnitude(sum_q7, windowed_q7[i]);
    }
    return sum_q7;
}

EAR_INLINE void first_stage_with(int32_t halvings, const int32_t *windowed_q7, int32_t shift, point *z)
{
    int32_t half = (1 << shift) >> 1;
    ptrdiff_t quarter = (POINTS / 4) >> halvings;
    const uint8_t *order = ear_first_stage_order;
    for (const point *end = z + (4 * quarter); z != end; order++, z += 4) {
        const int32_t *a = &windowed_q7[halvings == 0 ? *order : (*order >> 1) & ~1];
        const int32_t *b = a + (2 * quarter);
        const int32_t *c = b + (2 * quarter);
        const int32_t *d = c + (2 * quarter);
        butterfly((point){a[0] + half, a[1] + half}, (point){b[0], b[1]}, (point){c[0], c[1]}, (point){d[0], d[1]}, shift, z, 1);
    }
}

EAR_OUT_OF_LINE void first_stage(bool is_short, const int32_t *windowed_q7, int32_t shift, point *z)
{
    if (is_short) {
        first_stage_with(1, windowed_q7, shift, z);
    } else {
        first_stage_with(0, windowed_q7, shift, z);
    }
}

/* Joins each four DFTs of `size` points into one. */
EAR_INLINE void radix4_stage(point *z, const point *end, ptrdiff_t size)
{
    int32_t half_q15 = ear_addend(HALF_Q15);
    for (; z != end; z += 3 * size) {
        /* A turn by no angle changes nothing, even in rounding. */
        butterfly(z[0], z[size], z[2 * size], z[3 * size], 0, z, size);
        z++;

        ptrdiff_t step = STAGE_TURN_VALUES * (STAGE_ANGLES / size);
        for (const int32_t *turns_q15 = ear_stage_turns_q15 + step; turns_q15 != ear_stage_turns_q15 + (size * step); turns_q15 += step, z++) {
            point b = turn(z[size], turns_q15[0], turns_q15[1], half_q15);
            point d = turn(z[3 * size], turns_q15[4], turns_q15[5], half_q15);
            point c = turn(z[2 * size], turns_q15[2], turns_q15[3], half_q15);
            butterfly(z[0], b, c, d, 0, z, size);
        }
    }
}

EAR_OUT_OF_LINE void radix4_stages(point *z, const point *end)
{
    radix4_stage(z, end, 4);
    radix4_stage(z, end, STAGE_ANGLES);
}

EAR_INLINE void join(point *z, int32_t cos_q15, int32_t sin_q15, int32_t half_q15)
{
    point b = turn(z[POINTS / 2], cos_q15, sin_q15, half_q15);
    point a = *z;
    z[0] = (point){a.re + b.re, a.im + b.im};
    z[POINTS / 2] = (point){a.re - b.re, a.im - b.im};
}

/* A quarter of the points further on, the angle is a right angle more. */
EAR_OUT_OF_LINE void radix2_stage(point *z)
{
    const int32_t *turn_q15 = ear_turns_q15;
    int32_t half_q15 = ear_addend(HALF_Q15);
    for (const point *end = z + (POINTS / 4); z != end; z++, turn_q15 += 4) {
        int32_t cos_q15 = turn_q15[0];
        int32_t sin_q15 = turn_q15[1];
        join(z, cos_q15, sin_q15, half_q15);
        join(z + (POINTS / 4), -sin_q15, cos_q15, half_q15);
    }
}

/* Less 128 times the larger part, the two lines are 20 small, and 71 small - 20 large. */
typedef struct {
    int32_t twenty;
    int32_t seventy_one;
} slopes;

EAR_INLINE int32_t two_lines(int32_t large, int32_t small, slopes by)
{
    return large + (ear_max(small * by.twenty, (small * by.seventy_one) - (large * by.twenty)) >> 7);
}

EAR_INLINE int32_t magnitude(int32_t re, int32_t im, slopes by)
{
    re = ear_abs(re);
    im = ear_abs(im);
    return re > im ? two_lines(re, im, by) : two_lines(im, re, by);
}

/* Each point between `z` and `mirrored`, with its mirror image, gives two bins of the real signal. */
EAR_OUT_OF_LINE void split_into_magnitudes(point *z, point *mirrored, ptrdiff_t turn_step)
{
    slopes by = {ear_held(20), ear_held(71)};
    int32_t half_q15 = ear_addend(HALF_Q15);
    const int32_t *turn_q15 = &ear_turns_q15[(ptrdiff_t)2 * LOWEST_BIN] - turn_step;
    do {
        point own = *++z;
        point other = *--mirrored;
        turn_q15 += turn_step;
        point even = {(own.re + other.re) >> 1, (own.im - other.im) >> 1};
        point odd = turn((point){own.im - even.im, even.re - own.re}, turn_q15[0], turn_q15[1], half_q15);
        mirrored->re = magnitude(even.re - odd.re, even.im - odd.im, by);
        z->re = magnitude(even.re + odd.re, even.im + odd.im, by);
    } while (z != mirrored);
}

int32_t ear_spectrum(const int16_t *hops, bool is_short, ear_point points[EAR_BIN_COUNT])
{
    int32_t windowed_q7[EAR_FRAME_LENGTH];
    int32_t sum_q7 = is_short ? apply_short_window(hops + (FRAME_END - EAR_HOP), windowed_q7)
                              : apply_window(hops + (FRAME_END - EAR_FRAME_LENGTH), windowed_q7);
    int32_t shift = ear_max(0, 32 - SUM_BITS - ear_leading_zeros(sum_q7 | 1));
    shift += sum_q7 >> shift > SUM_LIMIT;

    point *end = points + (is_short ? POINTS / 2 : POINTS);
    first_stage(is_short, windowed_q7, shift, points);
    radix4_stages(points, end);
    if (!is_short) {
        radix2_stage(points);
    }
    ptrdiff_t bin_step = is_short ? 2 : 1;
    ptrdiff_t unused = (LOWEST_BIN / bin_step) - 1;
    split_into_magnitudes(points + unused, end - unused, 2 * bin_step);
    return shift;
}
