/* A part of ear_processor.h, for Arm processors that multiply two pairs of 16-bit values at once, as a Cortex-M4 does. */
#ifndef EAR_ARM_H
#define EAR_ARM_H

#define EAR_HAS_OWN_ADD_BLOCK

/* From a register it is added in the same instruction as a product. */
EAR_INLINE int32_t ear_addend(int32_t constant)
{
    return ear_held(constant);
}

/* A product with the sign is shorter than a test of it. */
EAR_INLINE int32_t ear_add_magnitude(int32_t sum, int32_t value)
{
    return sum + (value * ((value >> 31) | ear_held(1)));
}

EAR_INLINE uint32_t pair_at(const int16_t *values)
{
    uint32_t pair;
    __builtin_memcpy(&pair, values, sizeof pair);
    return pair;
}

/* With ACLE's intrinsics GCC rotates in an instruction of its own, and moves the sums between registers until it runs out. */
EAR_INLINE void add_block(const int32_t *block, const int16_t *inputs, uint32_t *row_sums)
{
    uint32_t first = pair_at(inputs);
    uint32_t second = pair_at(inputs + 2);
    EAR_UNROLL(8)
    for (int32_t row = 0; row < EAR_BLOCK_ROWS; row++) {
        int32_t weights = block[row];
        uint32_t even;
        __asm__("uxtb16 %[even], %[weights]\n\t"
                "uxtb16 %[weights], %[weights], ror #8\n\t"
                "smlad %[sum], %[even], %[first], %[sum]\n\t"
                "smlad %[sum], %[weights], %[second], %[sum]"
                : [sum] "+&r"(row_sums[row]), [weights] "+&r"(weights), [even] "=&r"(even)
                : [first] "r"(first), [second] "r"(second)
                : "cc");
    }
}

#endif
