#include "ear_stages.h"

void ear_measure_hop(const int16_t *hop, int32_t *activity)
{
    int32_t low = 0;
    int32_t high = ear_abs(hop[0] - hop[1]) + ear_abs(hop[2] - hop[3]);
    int32_t earlier_sum = hop[0] + hop[1];
    int32_t last_sum = hop[2] + hop[3];

    EAR_UNROLL(2)
    for (int32_t i = 4; i < EAR_HOP; i += 2) {
        int32_t sum = hop[i] + hop[i + 1];
        high += ear_abs(hop[i] - hop[i + 1]);
        low += ear_abs(sum - earlier_sum);
        earlier_sum = last_sum;
        last_sum = sum;
    }

    activity[EAR_LOW_BAND] = low;
    activity[EAR_HIGH_BAND] = high;
}
