#include "ear_stages.h"
#include "ear_tables.h"

enum {
    POINTS = EAR_FRAME_LENGTH / 2,
    FRAME_END = EAR_HOPS_PER_FRAME * EAR_HOP,
    SUM_LIMIT = 64000,
    HALF_Q15 = 1 << 14
};

typedef struct {
    int32_t re;
    int32_t im;
} point;

/* Multiplies by exp(-2 pi i angle / 256). */
EAR_INLINE point turn(point z, ptrdiff_t angle)
{
    int32_t cos_q15 = ear_cosine_q15[angle];
    int32_t sin_q15 = ear_sine_q15[angle];
    return (point){((z.re * cos_q15) + (z.im * sin_q15) + HALF_Q15) >> 15,
                   ((z.im * cos_q15) - (z.re * sin_q15) + HALF_Q15) >> 15};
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

/* Returns the sum of the magnitudes. */
static int32_t apply_window(const int16_t *samples, int32_t *windowed_q7)
{
    int32_t previous = samples[-1];
    int32_t sum_q7 = 0;
    for (int32_t i = 0; i < EAR_FRAME_LENGTH; i++) {
        int32_t value_q7 = ((samples[i] - previous) * ear_hamming_q15[i]) >> (15 - EAR_WINDOWED_BITS);
        previous = samples[i];
        windowed_q7[i] = value_q7;
        sum_q7 += ear_abs(value_q7);
    }
    return sum_q7;
}

/* The same for one hop, with every second value from the window's middle, and then zeros. */
static int32_t apply_short_window(const int16_t *samples, int32_t *windowed_q7)
{
    const int16_t *window_q15 = ear_hamming_q15 + (POINTS - EAR_HOP);
    int32_t sum_q7 = 0;
    for (ptrdiff_t i = 0; i < POINTS; i++) {
        int32_t product_q15 = i > 0 && i < EAR_HOP ? (samples[i] - samples[i - 1]) * window_q15[2 * i] : 0;
        windowed_q7[i] = product_q15 >> (15 - EAR_WINDOWED_BITS);
        sum_q7 += ear_abs(windowed_q7[i]);
    }
    return sum_q7;
}

EAR_OUT_OF_LINE void first_stage(const int32_t *windowed_q7, int32_t halvings, int32_t shift, point *z)
{
    int32_t half = (1 << shift) >> 1;
    ptrdiff_t quarter = (EAR_FRAME_LENGTH / 4) >> halvings;
    for (ptrdiff_t i = 0; i < quarter / 2; i++, z += 4) {
        const int32_t *a = windowed_q7 + ((ear_first_stage_order[i] >> halvings) & ~1);
        const int32_t *b = a + quarter;
        const int32_t *c = b + quarter;
        const int32_t *d = c + quarter;
        butterfly((point){a[0] + half, a[1] + half}, (point){b[0], b[1]}, (point){c[0], c[1]}, (point){d[0], d[1]}, shift, z, 1);
    }
}

/* Joins each four DFTs of `size` points into one, in half of the points. */
EAR_INLINE void radix4_stage(point *z, ptrdiff_t size)
{
    /* A turn by no angle changes nothing, even in rounding. */
    for (point *p = z; p < z + (POINTS / 2); p += 4 * size) {
        butterfly(p[0], p[size], p[2 * size], p[3 * size], 0, p, size);
    }

    for (ptrdiff_t k = 1; k < size; k++) {
        ptrdiff_t angle = k * (EAR_FRAME_LENGTH / 4 / size);
        for (ptrdiff_t at = k; at < POINTS / 2; at += 4 * size) {
            point *p = z + at;
            butterfly(p[0], turn(p[size], angle), turn(p[2 * size], 2 * angle), turn(p[3 * size], 3 * angle), 0, p, size);
        }
    }
}

EAR_OUT_OF_LINE void radix4_stages(point *z)
{
    radix4_stage(z, 4);
    radix4_stage(z, 16);
}

EAR_OUT_OF_LINE void radix2_stage(point *z)
{
    for (ptrdiff_t k = 0; k < POINTS / 2; k++) {
        point a = z[k];
        point b = turn(z[k + (POINTS / 2)], 2 * k);
        z[k] = (point){a.re + b.re, a.im + b.im};
        z[k + (POINTS / 2)] = (point){a.re - b.re, a.im - b.im};
    }
}

EAR_INLINE int32_t two_lines(int32_t large, int32_t small)
{
    int32_t near_axis = (large * 128) + (small * 20);
    int32_t near_diagonal = (large * 108) + (small * 71);
    return (near_axis > near_diagonal ? near_axis : near_diagonal) >> 7;
}

EAR_INLINE int32_t magnitude(int32_t re, int32_t im)
{
    re = ear_abs(re);
    im = ear_abs(im);
    return re > im ? two_lines(re, im) : two_lines(im, re);
}

EAR_OUT_OF_LINE void split_into_magnitudes(const point *z, ptrdiff_t bin_step, const point *mirrored, int32_t *magnitudes)
{
    for (ptrdiff_t bin = bin_step; bin <= POINTS / 2; bin += bin_step) {
        z++;
        mirrored--;
        point even = {(z->re + mirrored->re) >> 1, (z->im - mirrored->im) >> 1};
        point odd = turn((point){z->im - even.im, even.re - z->re}, bin);
        magnitudes[POINTS - bin] = magnitude(even.re - odd.re, even.im - odd.im);
        magnitudes[bin] = magnitude(even.re + odd.re, even.im + odd.im);
    }
}

int32_t ear_spectrum(const int16_t *hops, bool is_short, int32_t scratch[EAR_FRAME_LENGTH])
{
    int32_t sum_q7 = is_short ? apply_short_window(hops + (FRAME_END - EAR_HOP), scratch)
                              : apply_window(hops + (FRAME_END - EAR_FRAME_LENGTH), scratch);
    int32_t shift = 0;
    while (sum_q7 >> shift > SUM_LIMIT) {
        shift++;
    }

    point z[POINTS];
    int32_t halvings = is_short ? 1 : 0;
    first_stage(scratch, halvings, shift, z);
    radix4_stages(z);
    if (!is_short) {
        radix4_stages(z + (POINTS / 2));
        radix2_stage(z);
    }
    split_into_magnitudes(z, halvings + 1, z + (POINTS >> halvings), scratch);
    return shift;
}
