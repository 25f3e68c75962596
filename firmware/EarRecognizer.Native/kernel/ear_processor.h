/* The few steps of the inner loops that are shorter on one processor if they are written another way. All give the same results. */
#ifndef EAR_PROCESSOR_H
#define EAR_PROCESSOR_H

#include "ear_stages.h"

/* Keeps a constant in a register. Otherwise GCC spells out a product with it in shifts and sums. */
EAR_INLINE int32_t ear_held(int32_t constant)
{
#ifdef __GNUC__
    __asm__("" : "+r"(constant));
#endif
    return constant;
}

/* Of a positive value. */
EAR_INLINE int32_t ear_leading_zeros(int32_t value)
{
#ifdef __GNUC__
    return __builtin_clzl((unsigned long)value) - ((int32_t)(8 * sizeof(long)) - 32);
#else
    int32_t zeros = 1;
    for (; value >> 30 == 0; value <<= 1) {
        zeros++;
    }
    return zeros;
#endif
}

#if defined(__ARM_FEATURE_SIMD32) && defined(__GNUC__) && !defined(__ARM_BIG_ENDIAN)
#include "ear_arm.h"
#else
/* A constant that is added to products. */
EAR_INLINE int32_t ear_addend(int32_t constant)
{
    return constant;
}

EAR_INLINE int32_t ear_add_magnitude(int32_t sum, int32_t value)
{
    return sum + ear_abs(value);
}
#endif

#endif
