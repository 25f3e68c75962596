/*
 * Runs the kernel under QEMU's user mode, with no C library.
 *
 * Standard input: the model's size and bytes, then reads of two hops of stereo samples.
 * Standard output: the exchange after each read, then the bytes of stack, of state and of tables.
 */
#include "bare_linux.h"
#include "ear_exchange.h"
#include "ear_plan.h"

enum { READ_SAMPLES = 2 * EAR_HOP, PAINTED_WORDS = 4096, PAINT = 0x5AA5C33C };

static uint8_t model[128 * 1024];
static int32_t workspace[64 * 1024];
static int16_t pcm[2 * READ_SAMPLES];
static int32_t exchange[EAR_AT_DECISIONS + EAR_DECISION_WORDS];
static ear_recognizer ear = {.model = model, .workspace = workspace, .workspace_words = sizeof workspace / 4};

static void require(bool condition)
{
    if (!condition) {
        call_linux(EXIT, 1, NULL, 0);
    }
}

static bool read_all(void *to, int32_t bytes)
{
    for (int32_t done = 0, got = 0; done < bytes; done += got) {
        got = call_linux(READ, 0, (uint8_t *)to + done, bytes - done);
        if (got <= 0) {
            return false;
        }
    }
    return true;
}

static void write_int32(int32_t value)
{
    call_linux(WRITE, 1, &value, 4);
}

/* The benchmark counts from the entry of this function to the return to run_all. */
__attribute__((noipa)) static bool run_read(void)
{
    return ear_exchange(&ear, (const uint8_t *)pcm, sizeof pcm, 0, 4, READ_SAMPLES, exchange, sizeof exchange / 4) >= 0;
}

__attribute__((noipa)) static void run_all(void)
{
    exchange[EAR_AT_ORDERS] = EAR_ORDER_ATTEND | EAR_ORDER_NO_EXTREMES;
    while (read_all(pcm, sizeof pcm)) {
        require(run_read());
        call_linux(WRITE, 1, exchange, sizeof exchange);
    }
}

void _start(void)
{
    /* Whatever overwrites the paint below the stack pointer was stack. */
    volatile int32_t *top;
    __asm__ volatile(READ_STACK_POINTER : "=r"(top));
    for (int32_t i = 1; i <= PAINTED_WORDS; i++) {
        top[-i] = PAINT;
    }

    int32_t model_bytes = 0;
    require(read_all(&model_bytes, 4) && model_bytes <= (int32_t)sizeof model && read_all(model, model_bytes));
    ear.model_bytes = (size_t)model_bytes;
    require(ear_start(&ear) == EAR_OK);
    run_all();

    int32_t stack_words = PAINTED_WORDS;
    while (top[-stack_words] == PAINT) {
        stack_words--;
    }

    const ear_plan *plan = (const ear_plan *)workspace;
    write_int32(stack_words * 4);
    write_int32((int32_t)sizeof *plan + ((ear_recognizer_words(model, ear.model_bytes) - plan->state_word) * 4));
    write_int32((plan->state_word * 4) - (int32_t)sizeof *plan);
    call_linux(EXIT, 0, NULL, 0);
}
