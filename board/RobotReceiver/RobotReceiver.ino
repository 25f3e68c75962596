// A two-wheeled robot on an H-bridge that obeys the shipped words. Put your own robot in obey().
#include "EarReceiver.h"

// As the board's robot-protocol and robot-baud settings. Framed is the safe one.
constexpr ear::Protocol BoardProtocol = ear::Protocol::OneByte;
constexpr uint32_t BoardBaud = 115200;

// With the one-byte protocol the robot halts by itself after this long. Keep it a second over motion-timeout.
constexpr uint32_t LongestMoveMs = ear::DefaultLongestMoveMs;

constexpr uint8_t LeftForwardPin = 5;
constexpr uint8_t LeftBackPin = 6;
constexpr uint8_t RightForwardPin = 9;
constexpr uint8_t RightBackPin = 10;

enum Word : uint8_t { Up = 1, Down, Left, Right, Stop, Go };

static ear::Receiver receiver(BoardProtocol, Stop, LongestMoveMs);

// 1 is forward, -1 back and 0 still.
static void drive(int left, int right) {
    digitalWrite(LeftForwardPin, left > 0 ? HIGH : LOW);
    digitalWrite(LeftBackPin, left < 0 ? HIGH : LOW);
    digitalWrite(RightForwardPin, right > 0 ? HIGH : LOW);
    digitalWrite(RightBackPin, right < 0 ? HIGH : LOW);
}

// Never wait here: a stop could not be read meanwhile. With the one-byte protocol a code may come twice.
static void obey(uint8_t code) {
    switch (code) {
    case Up:
    case Go:
        drive(1, 1);
        break;
    case Down:
        drive(-1, -1);
        break;
    case Left:
        drive(-1, 1);
        break;
    case Right:
        drive(1, -1);
        break;
    default:
        break;
    }
}

static void handle(const ear::Event &event) {
    if (event.action == ear::Action::Halt) {
        drive(0, 0);
    } else if (event.action == ear::Action::Obey) {
        obey(event.code);
    }
    Serial.write(event.reply, event.replyLength);
}

void setup() {
    drive(0, 0);
    pinMode(LeftForwardPin, OUTPUT);
    pinMode(LeftBackPin, OUTPUT);
    pinMode(RightForwardPin, OUTPUT);
    pinMode(RightBackPin, OUTPUT);
    Serial.begin(BoardBaud);
}

void loop() {
    if (Serial.available() > 0) {
        handle(receiver.receive(static_cast<uint8_t>(Serial.read()), millis()));
    }
    handle(receiver.poll(millis()));
}
