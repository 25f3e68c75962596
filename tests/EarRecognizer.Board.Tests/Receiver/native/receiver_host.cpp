// Puts the receiver behind a pipe. A line in is "milliseconds byte", with -1 for a poll; a line out
// is "action code amount reply...". With no argument the protocol is the one-byte one.
#include <cstdio>

#include "EarReceiver.h"

int main(int argumentCount, char **) {
    ear::Receiver receiver(argumentCount > 1 ? ear::Protocol::Framed : ear::Protocol::OneByte, 5);
    unsigned nowMs = 0;
    int value = 0;
    while (std::scanf("%u %d", &nowMs, &value) == 2) {
        const ear::Event event = value < 0 ? receiver.poll(nowMs) : receiver.receive(static_cast<uint8_t>(value), nowMs);
        std::printf("%d %d %d", static_cast<int>(event.action), event.code, event.amount);
        for (int i = 0; i < event.replyLength; i++) {
            std::printf(" %d", event.reply[i]);
        }
        std::puts("");
        std::fflush(stdout);
    }
    return 0;
}
