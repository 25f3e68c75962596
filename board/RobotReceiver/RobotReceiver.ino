// A two-wheeled robot on an H-bridge that obeys the shipped words. Put your own robot in obey().
#include "EarReceiver.h"

// As the board's robot-protocol and robot-baud settings. Framed is the safe one, and the one that carries amounts.
constexpr ear::Protocol BoardProtocol = ear::Protocol::OneByte;
constexpr uint32_t BoardBaud = 115200;

// With the one-byte protocol the robot halts by itself after this long. Keep it a second over motion-timeout.
constexpr uint32_t LongestMoveMs = ear::DefaultLongestMoveMs;

constexpr uint8_t LeftForwardPin = 5;
constexpr uint8_t LeftBackPin = 6;
constexpr uint8_t RightForwardPin = 9;
constexpr uint8_t RightBackPin = 10;

// Measure these on your robot at full speed. It has no encoders, so an amount is a time.
constexpr uint32_t MsPerMeter = 2000;
constexpr uint32_t MsPerDegree = 6;

enum Word : uint8_t { Up = 1, Down, Left, Right, Stop, Go, Speed = 10 };

constexpr uint8_t FullSpeed = 9;

static ear::Receiver receiver(BoardProtocol, Stop, LongestMoveMs);

static uint8_t speed = FullSpeed;

// A motion with an amount began then, and lasts so long. For any other it is 0.
static uint32_t startedMs = 0;
static uint32_t lastingMs = 0;

// 1 is forward, -1 back and 0 still.
static void drive(int left, int right) {
    const int duty = 255 * speed / FullSpeed;
    analogWrite(LeftForwardPin, left > 0 ? duty : 0);
    analogWrite(LeftBackPin, left < 0 ? duty : 0);
    analogWrite(RightForwardPin, right > 0 ? duty : 0);
    analogWrite(RightBackPin, right < 0 ? duty : 0);
    lastingMs = 0;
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

static void obeyAmount(uint8_t code, uint16_t amount) {
    if (code == Speed && amount >= 1 && amount <= FullSpeed) {
        speed = static_cast<uint8_t>(amount);
    } else if (code <= Go && amount == 0) {
        drive(0, 0);
    } else if (code <= Go) {
        obey(code);
        startedMs = millis();
        lastingMs = amount * (code == Left || code == Right ? MsPerDegree : MsPerMeter) * FullSpeed / speed;
    }
}

static void handle(const ear::Event &event) {
    if (event.action == ear::Action::Halt) {
        drive(0, 0);
    } else if (event.action == ear::Action::Obey) {
        obey(event.code);
    } else if (event.action == ear::Action::ObeyAmount) {
        obeyAmount(event.code, event.amount);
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
    if (lastingMs != 0 && millis() - startedMs >= lastingMs) {
        drive(0, 0);
    }
}
