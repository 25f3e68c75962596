#include "EarReceiver.h"

#include <stdint.h>

namespace ear {
namespace {

constexpr uint8_t Sync = 0xA5;
constexpr uint8_t CommandType = 0x11;
constexpr uint8_t StopType = 0x12;
constexpr uint8_t HeartbeatType = 0x13;
constexpr uint8_t AcknowledgeType = 0x14;
constexpr uint8_t AmountType = 0x15;
constexpr uint8_t RejectedCode = 9;
constexpr uint8_t FaultCode = 15;
constexpr uint32_t FramedSilenceMs = 1000;

enum Field : uint8_t { SyncAt, TypeAt, SequenceAt, CodeAt, CrcLowAt, CrcHighAt };

// A frame with an amount has that in the place of the CRC, which then follows.
constexpr uint8_t AmountAt = CrcLowAt;

uint16_t numberAt(const uint8_t *bytes) {
    return static_cast<uint16_t>(bytes[0] | (static_cast<unsigned>(bytes[1]) << 8U));
}

// CRC-16/CCITT-FALSE of the fields before the CRC.
uint16_t crcOf(const uint8_t *frame, uint8_t count) {
    unsigned crc = 0xFFFF;
    for (uint8_t i = 0; i < count; i++) {
        crc ^= static_cast<unsigned>(frame[i]) << 8U;
        for (uint8_t bit = 0; bit < 8; bit++) {
            crc = (crc << 1U) ^ ((crc & 0x8000U) != 0 ? 0x1021U : 0U);
        }
    }
    return static_cast<uint16_t>(crc);
}

// An acknowledgement is not one: a radio may hand us back our own.
bool isFromBoard(const uint8_t *frame, uint8_t length) {
    const uint8_t type = frame[TypeAt];
    const uint8_t checked = static_cast<uint8_t>(length - 2);
    const bool isKnown = length == AmountFrameLength ? type == AmountType : type >= CommandType && type <= HeartbeatType;
    return frame[SyncAt] == Sync && isKnown && numberAt(frame + checked) == crcOf(frame, checked);
}

void acknowledge(const uint8_t *frame, Event &event) {
    event.reply[SyncAt] = Sync;
    event.reply[TypeAt] = AcknowledgeType;
    event.reply[SequenceAt] = frame[SequenceAt];
    event.reply[CodeAt] = frame[CodeAt];
    const uint16_t crc = crcOf(event.reply, CrcLowAt);
    event.reply[CrcLowAt] = static_cast<uint8_t>(crc);
    event.reply[CrcHighAt] = static_cast<uint8_t>(crc >> 8U);
    event.replyLength = FrameLength;
}

} // namespace

Receiver::Receiver(Protocol protocol, uint8_t stopCode, uint32_t longestMoveMs) noexcept
    : protocol_(protocol), stopCode_(stopCode), silenceMs_(protocol == Protocol::Framed ? FramedSilenceMs : longestMoveMs) {}

Event Receiver::receive(uint8_t value, uint32_t nowMs) {
    if (protocol_ == Protocol::OneByte) {
        const Event event = receiveCode(value);
        heardAtMs_ = event.action == Action::Obey ? nowMs : heardAtMs_;
        return event;
    }

    for (uint8_t i = 1; i < AmountFrameLength; i++) {
        window_[i - 1] = window_[i];
    }
    window_[AmountFrameLength - 1] = value;
    const bool hasAmount = isFromBoard(window_, AmountFrameLength);
    const uint8_t *frame = hasAmount ? window_ : window_ + (AmountFrameLength - FrameLength);
    if (!hasAmount && !isFromBoard(frame, FrameLength)) {
        return Event{};
    }

    heardAtMs_ = nowMs;
    return receiveFrame(frame);
}

Event Receiver::poll(uint32_t nowMs) {
    const bool linkDied = !halted_ && nowMs - heardAtMs_ >= silenceMs_;
    return linkDied ? act(0, true) : Event{};
}

Event Receiver::receiveCode(uint8_t code) {
    // A line that is pulled low reads as 0, which is never a code.
    if (code == 0) {
        return Event{};
    }

    Event event = act(code, code == stopCode_);
    event.reply[0] = code;
    event.replyLength = 1;
    return event;
}

Event Receiver::receiveFrame(const uint8_t *frame) {
    const uint8_t type = frame[TypeAt];
    const uint8_t code = frame[CodeAt];
    if (type == HeartbeatType) {
        // The board has finished resending, and uses its numbers again after a reboot.
        lastActed_ = 0;
        return code != 0 && !halted_ ? act(code, true) : Event{};
    }

    const uint32_t identity = (static_cast<uint32_t>(type) << 16U) | (static_cast<uint32_t>(frame[SequenceAt]) << 8U) | code;
    Event event = identity == lastActed_ ? Event{} : act(code, type == StopType);
    lastActed_ = identity;
    if (type == AmountType && event.action == Action::Obey) {
        event.action = Action::ObeyAmount;
        event.amount = numberAt(frame + AmountAt);
    }
    acknowledge(frame, event);
    return event;
}

Event Receiver::act(uint8_t code, bool isStop) {
    Event event{};
    event.code = code;
    if (isStop || code == FaultCode) {
        event.action = Action::Halt;
        halted_ = true;
    } else if (code == RejectedCode) {
        event.action = Action::Rejected;
    } else {
        event.action = Action::Obey;
        halted_ = false;
    }
    return event;
}

} // namespace ear
