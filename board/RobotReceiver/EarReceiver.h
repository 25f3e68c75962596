// The robot's end of the one-byte and the framed protocol of docs/protocols.md. Plain C++11: no Arduino, no allocation.
#ifndef EAR_RECEIVER_H
#define EAR_RECEIVER_H

#include <stdint.h>

namespace ear {

// The board's robot-protocol setting.
enum class Protocol : uint8_t { OneByte, Framed };

enum class Action : uint8_t {
    None,
    Obey,     // A word was recognized, and Event::code says which.
    Halt,     // A stop, a fault or a dead link. Stay still until the next Obey.
    Rejected, // Something was said and not recognized. Carry on.
    ObeyAmount, // As Obey, with the number that was said in Event::amount. Only the framed protocol has it.
};

constexpr uint8_t FrameLength = 6;
constexpr uint8_t AmountFrameLength = 8;

// A second more than the board's default motion-timeout, after which a working board has sent a stop.
constexpr uint32_t DefaultLongestMoveMs = 6000;

struct Event {
    Action action;
    uint8_t code; // 0 when the link has died.
    uint8_t replyLength;
    uint8_t reply[FrameLength]; // Send this to the board.
    uint16_t amount;
};

class Receiver {
public:
    // The last two are for the one-byte protocol alone. `ear inspect` shows the model's stop code. That protocol
    // has no heartbeat, so the link is taken for dead when no word or stop follows a word within longestMoveMs.
    Receiver(Protocol protocol, uint8_t stopCode, uint32_t longestMoveMs = DefaultLongestMoveMs) noexcept;

    // Takes one byte from the board. The clock may wrap.
    Event receive(uint8_t value, uint32_t nowMs);

    // Call this often. It halts the robot once the link has died.
    Event poll(uint32_t nowMs);

private:
    Event receiveCode(uint8_t code);
    Event receiveFrame(const uint8_t *frame);
    Event act(uint8_t code, bool isStop);

    Protocol protocol_;
    uint8_t stopCode_;
    uint32_t silenceMs_;
    uint8_t window_[AmountFrameLength] = {};
    uint32_t lastActed_ = 0; // Type, sequence number and code, or 0 for none.
    uint32_t heardAtMs_ = 0;
    bool halted_ = true;
};

} // namespace ear

#endif
