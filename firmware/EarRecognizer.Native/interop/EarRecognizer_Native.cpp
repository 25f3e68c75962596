// Binds the externs of KernelInterop.cs to the C kernel, which checks every length itself.
// An array stays in place during a call, and no pointer to it outlives the call.
#include <nanoCLR_Interop.h>

#ifdef ESP_PLATFORM
#include <esp_heap_caps.h>
#endif

#include "ear_exchange.h"

namespace {

// Takes a call's arguments in order. A null array ends in an exception on the managed side.
class Arguments {
  public:
    explicit Arguments(CLR_RT_StackFrame &stack) : _stack(stack) {}

    int Int() { return Next(Interop_Marshal_INT32); }
    CLR_RT_TypedArray_UINT8 Bytes() { return Next(Interop_Marshal_UINT8_ARRAY); }
    CLR_RT_TypedArray_INT16 Shorts() { return Next(Interop_Marshal_INT16_ARRAY); }
    CLR_RT_TypedArray_INT32 Ints() { return Next(Interop_Marshal_INT32_ARRAY); }

    // Gives the managed caller the result of `call`, which runs only if every argument was good.
    template <typename Call> HRESULT Return(Call call)
    {
        if (_result == S_OK) {
            SetResult_INT32(_stack, static_cast<int>(call()));
        }
        return _result;
    }

  private:
    template <typename Value> Value Next(HRESULT (*marshal)(const CLR_RT_StackFrame &, unsigned int, Value &))
    {
        Value value{};
        if (_result == S_OK) {
            _result = marshal(_stack, _index++, value);
        }
        return value;
    }

    CLR_RT_StackFrame &_stack;
    unsigned int _index = 0;
    HRESULT _result = S_OK;
};

// With some toolchains, ESP-IDF 5's among them, int32_t is long rather than int.
int32_t *Words(CLR_RT_TypedArray_INT32 &array)
{
    return reinterpret_cast<int32_t *>(array.GetBuffer());
}

struct FastMemory {
    void *start;
    size_t bytes;
};

// The managed heap is in PSRAM, where reading the weights takes longer than multiplying them. There is none if that
// is not so, and less if the drivers, which open later and can use only internal RAM, might be left short.
FastMemory TakeInternalRam()
{
#ifdef ESP_PLATFORM
    constexpr uint32_t Internal = MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT;
    constexpr size_t MostBytes = size_t{80} * 1024;
    constexpr size_t StepBytes = size_t{16} * 1024;
    constexpr size_t DriversBytes = size_t{64} * 1024;
    for (size_t bytes = MostBytes; bytes > 0 && heap_caps_get_total_size(MALLOC_CAP_SPIRAM) > 0; bytes -= StepBytes) {
        void *start = heap_caps_get_free_size(Internal) >= bytes + DriversBytes ? heap_caps_malloc(bytes, Internal) : nullptr;
        if (start != nullptr) {
            return {start, bytes};
        }
    }
#endif
    return {};
}

// The fast memory is asked for once, and never given back. It serves the model that was started last.
ear_recognizer RecognizerOf(CLR_RT_TypedArray_UINT8 &model, CLR_RT_TypedArray_INT32 &workspace)
{
    static bool hasAsked = false;
    static FastMemory fast{};
    if (!hasAsked) {
        hasAsked = true;
        fast = TakeInternalRam();
    }

    ear_recognizer ear{};
    ear.model = model.GetBuffer();
    ear.model_bytes = model.GetSize();
    ear.workspace = Words(workspace);
    ear.workspace_words = workspace.GetSize();
    ear.fast = static_cast<int32_t *>(fast.start);
    ear.fast_words = fast.bytes / sizeof(int32_t);
    return ear;
}

HRESULT Version(CLR_RT_StackFrame &stack)
{
    return Arguments(stack).Return(ear_version);
}

HRESULT WorkspaceWords(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    return arguments.Return([&] { return ear_workspace_words(model.GetBuffer(), model.GetSize()); });
}

HRESULT Load(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    auto workspace = arguments.Ints();
    return arguments.Return(
        [&] { return ear_load(model.GetBuffer(), model.GetSize(), Words(workspace), workspace.GetSize()); });
}

HRESULT Listen(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto pcm = arguments.Bytes();
    int offset = arguments.Int();
    int stride = arguments.Int();
    auto ring = arguments.Shorts();
    int position = arguments.Int();
    auto activity = arguments.Ints();
    return arguments.Return([&] {
        return ear_listen(pcm.GetBuffer(), pcm.GetSize(), offset, stride, ring.GetBuffer(), ring.GetSize(), position,
                          Words(activity), activity.GetSize());
    });
}

HRESULT Score(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    auto workspace = arguments.Ints();
    auto ring = arguments.Shorts();
    int position = arguments.Int();
    int frameIndex = arguments.Int();
    auto features = arguments.Shorts();
    auto codes = arguments.Bytes();
    auto costs = arguments.Ints();
    return arguments.Return([&] {
        return ear_score(model.GetBuffer(), model.GetSize(), Words(workspace), workspace.GetSize(), ring.GetBuffer(),
                         ring.GetSize(), position, frameIndex, features.GetBuffer(), features.GetSize(),
                         codes.GetBuffer(), codes.GetSize(), Words(costs), costs.GetSize());
    });
}

HRESULT RecognizerWords(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    return arguments.Return([&] { return ear_recognizer_words(model.GetBuffer(), model.GetSize()); });
}

HRESULT Start(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    auto workspace = arguments.Ints();
    return arguments.Return([&] {
        ear_recognizer ear = RecognizerOf(model, workspace);
        return ear_start(&ear);
    });
}

HRESULT Exchange(CLR_RT_StackFrame &stack)
{
    Arguments arguments(stack);
    auto model = arguments.Bytes();
    auto workspace = arguments.Ints();
    auto pcm = arguments.Bytes();
    int offset = arguments.Int();
    int stride = arguments.Int();
    int count = arguments.Int();
    auto exchange = arguments.Ints();
    return arguments.Return([&] {
        ear_recognizer ear = RecognizerOf(model, workspace);
        return ear_exchange(&ear, pcm.GetBuffer(), pcm.GetSize(), offset, stride, count, Words(exchange), exchange.GetSize());
    });
}

// In the order in which KernelInterop.cs declares them.
const CLR_RT_MethodHandler Methods[] = {Version, WorkspaceWords, Load, Listen, Score, RecognizerWords, Start, Exchange};

} // namespace

// The checksum covers the externs' names and signatures, and a test holds it to them.
// nanoFramework's build reads the checksum and the version out of this text, so they must be literals.
extern const CLR_RT_NativeAssemblyData g_CLR_AssemblyNative_EarRecognizer_Native = {
    "EarRecognizer.Native", 0x81B996C1, Methods, {2, 0, 0, 0}};
