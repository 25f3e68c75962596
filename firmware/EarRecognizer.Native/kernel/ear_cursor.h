/* ModelCursor: reads a model's fields, checking each against its range and the end of the data. */
#ifndef EAR_CURSOR_H
#define EAR_CURSOR_H

#include "ear_plan.h"

/* After a failure every read gives its least legal value, so that callers need check only once, at the end. */
typedef struct {
    const uint8_t *bytes;
    int32_t at;
    int32_t end;
    bool is_valid;
} cursor;

static inline void require(cursor *in, bool condition)
{
    in->is_valid = in->is_valid && condition;
}

/* Passes over `count` bytes, and says where they begin. */
static inline int32_t skip(cursor *in, int32_t count)
{
    int32_t start = in->at;
    require(in, count <= in->end - start);
    if (in->is_valid) {
        in->at += count;
    }
    return start;
}

static inline int32_t read_field(cursor *in, int32_t size, int32_t least, int32_t most)
{
    const uint8_t *field = in->bytes + skip(in, size);
    if (!in->is_valid) {
        return least;
    }

    int32_t value = field[0];
    if (size > 1) {
        value = size == 2 ? ear_read_int16(field) : ear_read_int32(field);
    }
    require(in, value >= least && value <= most);
    return in->is_valid ? value : least;
}

static inline int32_t read_byte(cursor *in, int32_t least, int32_t most)
{
    return read_field(in, 1, least, most);
}

/* Checks `count` fields of `size` bytes, and says where they begin. */
static inline int32_t check_fields(cursor *in, int32_t count, int32_t size, int32_t least, int32_t most)
{
    int32_t start = in->at;
    for (int32_t i = 0; i < count; i++) {
        read_field(in, size, least, most);
    }
    return start;
}

static inline void check_text(cursor *in, int32_t least_bytes)
{
    check_fields(in, read_byte(in, least_bytes, EAR_MAX_TEXT_BYTES), 1, ' ', UINT8_MAX);
}

#endif
