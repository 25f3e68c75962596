#include "ear_processor.h"

void ear_measure_hop(const int16_t *hop, int32_t *activity)
{
    int32_t low = 0;
    int32_t high = ear_abs(hop[0] - hop[1]) + ear_abs(hop[2] - hop[3]);
    int32_t earlier_sum = hop[0] + hop[1];
    int32_t last_sum = hop[2] + hop[3];

    for (const int16_t *pair = hop + 4; pair != hop + EAR_HOP; pair += 4) {
        int32_t sum = pair[0] + pair[1];
        int32_t next_sum = pair[2] + pair[3];
        high = ear_add_magnitude(ear_add_magnitude(high, pair[0] - pair[1]), pair[2] - pair[3]);
        low = ear_add_magnitude(ear_add_magnitude(low, sum - earlier_sum), next_sum - last_sum);
        earlier_sum = sum;
        last_sum = next_sum;
    }

    activity[EAR_LOW_BAND] = low;
    activity[EAR_HIGH_BAND] = high;
}
