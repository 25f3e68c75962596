// The part of ESP-IDF's heap that the glue uses, written for the tests. The environment's HEAP may be "no PSRAM",
// "some left", "little left", "in pieces" or "in crumbs".
#ifndef TEST_ESP_HEAP_CAPS_H
#define TEST_ESP_HEAP_CAPS_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

constexpr uint32_t MALLOC_CAP_8BIT = 1U << 2;
constexpr uint32_t MALLOC_CAP_SPIRAM = 1U << 10;
constexpr uint32_t MALLOC_CAP_INTERNAL = 1U << 11;

inline bool HeapIs(const char *state)
{
    const char *heap = getenv("HEAP");
    return heap != nullptr && strcmp(heap, state) == 0;
}

inline size_t heap_caps_get_total_size(uint32_t caps)
{
    return caps == MALLOC_CAP_SPIRAM && HeapIs("no PSRAM") ? 0 : 4000000;
}

inline size_t heap_caps_get_free_size(uint32_t /* caps */)
{
    if (HeapIs("little left")) {
        return 80000;
    }
    return HeapIs("some left") ? 120000 : 200000;
}

// Taking a second block, over 80 KB, the drivers' 64 KB, or memory that cannot be read by the byte ends the test.
inline void *heap_caps_malloc(size_t size, uint32_t caps)
{
    static bool hasGiven = false;
    if (hasGiven || size > size_t{80} * 1024 || size + (size_t{64} * 1024) > heap_caps_get_free_size(caps) ||
        caps != (MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT)) {
        abort();
    }

    hasGiven = !HeapIs("in crumbs") && !(HeapIs("in pieces") && size > 60000);
    return hasGiven ? malloc(size) : nullptr;
}

#endif
