// Runs the sketch on as much of an Arduino as it needs. Each argument is a byte from the board, or after a
// plus so many milliseconds of waiting. For each it prints the reply and the pins that are on, with any duty under 255.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

enum : uint8_t { OUTPUT = 1, FullDuty = 255, PinCount = 20 };

static uint8_t modes[PinCount];
static int duties[PinCount];
static uint32_t nowMs;
static int waitingByte = -1;

static void pinMode(uint8_t pin, uint8_t mode) { modes[pin] = mode; }
static void analogWrite(uint8_t pin, int duty) { duties[pin] = duty; }
static uint32_t millis() { return nowMs; }

static struct {
    void begin(uint32_t baud) { std::printf("%u baud\n", baud); }
    int available() { return waitingByte < 0 ? 0 : 1; }
    int read() {
        const int value = waitingByte;
        waitingByte = -1;
        return value;
    }
    void write(const uint8_t *bytes, size_t count) {
        for (size_t i = 0; i < count; i++) {
            std::printf("%d:", bytes[i]);
        }
    }
} Serial;

#include "RobotReceiver.ino"

int main(int argumentCount, char **arguments) {
    setup();
    for (int i = 1; i < argumentCount; i++) {
        if (arguments[i][0] == '+') {
            nowMs += static_cast<uint32_t>(std::atoi(arguments[i]));
        } else {
            waitingByte = std::atoi(arguments[i]);
        }
        loop();
        for (int pin = 0; pin < PinCount; pin++) {
            if (modes[pin] == OUTPUT && duties[pin] == FullDuty) {
                std::printf(" %d", pin);
            } else if (modes[pin] == OUTPUT && duties[pin] != 0) {
                std::printf(" %d@%d", pin, duties[pin]);
            }
        }
        std::puts("");
    }
    return 0;
}
