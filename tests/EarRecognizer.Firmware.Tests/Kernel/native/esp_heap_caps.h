// The part of ESP-IDF's heap that the glue uses, written for the tests. The environment's HEAP may be "no PSRAM",
// "little left" or "in pieces".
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
    return HeapIs("little left") ? 100000 : 200000;
}

// Asking twice, for more than 48 KB, or for memory that cannot be read by the byte ends the test.
inline void *heap_caps_malloc(size_t size, uint32_t caps)
{
    static int requests = 0;
    if (++requests > 1 || size > size_t{48} * 1024 || caps != (MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT)) {
        abort();
    }
    return HeapIs("in pieces") ? nullptr : malloc(size);
}

#endif
