// Runs the C library's sketch with its Serial on standard input and output.
#include <stdio.h>
#include <stdlib.h>

static struct {
    void begin(long) {}
    void println(const char *line) { puts(line); }
    size_t readBytes(char *bytes, size_t count) { return fread(bytes, 1, count, stdin); }
} Serial;

#include "SerialCommands.ino"

int main() {
    setup();
    while (feof(stdin) == 0) {
        loop();
    }
    return 0;
}
