// Runs the robot's sketch with its Serial on a pseudo-terminal. It prints that terminal's name, and then the
// pins that are high whenever they change. It ends with its standard input.
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum : uint8_t { OUTPUT = 1, PinCount = 20 };

static uint32_t highPins;
static int terminal;

static bool isReadable(int descriptor, int timeoutMs) {
    pollfd request = {descriptor, POLLIN, 0};
    return poll(&request, 1, timeoutMs) > 0;
}

static void pinMode(uint8_t, uint8_t) {}
static void analogWrite(uint8_t pin, int duty) { highPins = (highPins & ~(1U << pin)) | ((duty > 0 ? 1U : 0U) << pin); }

static uint32_t millis() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return static_cast<uint32_t>((now.tv_sec * 1000) + (now.tv_nsec / 1000000));
}

static struct {
    void begin(uint32_t) {}
    int available() { return isReadable(terminal, 2) ? 1 : 0; }
    int read() {
        uint8_t value = 0;
        return ::read(terminal, &value, 1) == 1 ? value : -1;
    }
    bool write(const uint8_t *bytes, size_t count) { return count == 0 || ::write(terminal, bytes, count) > 0; }
} Serial;

#include "RobotReceiver.ino"

static void showPins() {
    const char *gap = "";
    for (unsigned pin = 0; pin < PinCount; pin++) {
        if (((highPins >> pin) & 1U) != 0) {
            printf("%s%u", gap, pin);
            gap = " ";
        }
    }
    puts(highPins == 0 ? "off" : "");
}

int main() {
    terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) {
        return 1;
    }

    // While this end stays open, the terminal does not hang up between users.
    const int otherEnd = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    termios raw{};
    tcgetattr(otherEnd, &raw);
    cfmakeraw(&raw);
    tcsetattr(otherEnd, TCSANOW, &raw);
    puts(ptsname(terminal));
    fflush(stdout);

    setup();
    while (isReadable(terminal, 0) || !isReadable(STDIN_FILENO, 0)) {
        const uint32_t before = highPins;
        loop();
        if (highPins != before) {
            showPins();
        }
    }
    return 0;
}
