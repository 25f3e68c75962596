// Listens to an ESP32's microphone, prints each word, and sends its code to a robot as one byte.
// `ear export MODEL --format arduino --board NAME --out DIR` writes this sketch with the files that it includes.
#include <Arduino.h>
#include <driver/i2s_pdm.h>
#include <driver/i2s_std.h>

#include "ear_config.h"
#include "src/ear_recognizer.h"
#include "src/voice_model.h"

#if MICROPHONE_IS_PDM
using Sample = int16_t;
#else
using Sample = int32_t; // An INMP441 needs slots of 32 bits. The upper 16 are used.
#endif

constexpr int WakingHops = 35; // A microphone needs half a second to start.
constexpr int DeadHops = 320;  // One whose samples have not changed for 4.8 s is dead.

static i2s_chan_handle_t microphone;
static ear_recognizer ear;
static volatile bool lostAudio;
static bool isMoving, isDead;
static uint32_t movedAtMs;
static uint64_t hopsRead;

// Nothing is acknowledged here, so a stop is sent three times.
static void stopRobot(const char *why) {
    for (int i = 0; i < 3; i++) Serial1.write(StopCode);
    isMoving = false;
    Serial.println(why);
}

static void heard(const ear_decision *word, void *) {
    if (word->code == EAR_CODE_NONE) return;
    if (word->is_accepted && word->code == StopCode) return stopRobot(word->word);
    if (word->is_accepted && word->amount != EAR_NO_AMOUNT) return stopRobot("Stopped: one byte cannot carry an amount. Send word->amount in your robot's own way.");
    if (word->takes_back && isMoving) stopRobot("Stopped: the command may have been taken back.");
    Serial1.write(word->code);
    Serial.println(word->is_accepted ? word->word : "?");
    if (word->is_accepted && IsMotion[word->word_index]) {
        isMoving = true;
        movedAtMs = millis();
    }
}

static bool IRAM_ATTR overflowed(i2s_chan_handle_t, i2s_event_data_t *, void *) {
    lostAudio = true;
    return false;
}

static bool openMicrophone() {
    i2s_chan_config_t channel = I2S_CHANNEL_DEFAULT_CONFIG(I2S_NUM_0, I2S_ROLE_MASTER);
    channel.dma_desc_num = 16;
    channel.dma_frame_num = EAR_HOP;
    if (i2s_new_channel(&channel, nullptr, &microphone) != ESP_OK) return false;
#if MICROPHONE_IS_PDM
    i2s_pdm_rx_config_t bus = {I2S_PDM_RX_CLK_DEFAULT_CONFIG(EAR_SAMPLE_RATE), I2S_PDM_RX_SLOT_DEFAULT_CONFIG(I2S_DATA_BIT_WIDTH_16BIT, I2S_SLOT_MODE_MONO), {}};
    bus.clk_cfg.dn_sample_mode = I2S_PDM_DSR_16S; // The microphone needs a clock of 1 MHz, and the default gives half that.
    bus.slot_cfg.slot_mask = MicrophoneIsRight ? I2S_PDM_SLOT_RIGHT : I2S_PDM_SLOT_LEFT;
    bus.gpio_cfg.clk = gpio_num_t(ClockPin);
    bus.gpio_cfg.din = gpio_num_t(DataPin);
    if (i2s_channel_init_pdm_rx_mode(microphone, &bus) != ESP_OK) return false;
#else
    i2s_std_config_t bus = {I2S_STD_CLK_DEFAULT_CONFIG(EAR_SAMPLE_RATE), I2S_STD_PHILIPS_SLOT_DEFAULT_CONFIG(I2S_DATA_BIT_WIDTH_32BIT, I2S_SLOT_MODE_MONO), {}};
    bus.slot_cfg.slot_mask = MicrophoneIsRight ? I2S_STD_SLOT_RIGHT : I2S_STD_SLOT_LEFT;
    bus.gpio_cfg = {I2S_GPIO_UNUSED, gpio_num_t(ClockPin), gpio_num_t(WordSelectPin), I2S_GPIO_UNUSED, gpio_num_t(DataPin), {}};
    if (i2s_channel_init_std_mode(microphone, &bus) != ESP_OK) return false;
#endif
    i2s_event_callbacks_t callbacks = {};
    callbacks.on_recv_q_ovf = overflowed;
    return i2s_channel_register_event_callback(microphone, &callbacks, nullptr) == ESP_OK && i2s_channel_enable(microphone) == ESP_OK;
}

static void giveUp(const char *why) {
    for (;; delay(1000)) stopRobot(why);
}

void setup() {
    Serial.begin(115200);
    Serial1.begin(RobotBaud, SERIAL_8N1, -1, RobotPin);
    stopRobot("Stopped: starting.");
    const int32_t words = ear_recognizer_words(voice_model, sizeof voice_model);
    ear = {voice_model, sizeof voice_model, static_cast<int32_t *>(calloc(words, sizeof(int32_t))), size_t(words), heard, nullptr, nullptr, nullptr, 0};
    if (ear_start(&ear) != EAR_OK) giveUp("Stopped: there is too little RAM for this model. Export drive-light instead.");
    if (!openMicrophone()) giveUp("Stopped: the I2S driver does not start. Check the board that is chosen in the IDE, and the pins.");
}

void loop() {
    Sample samples[EAR_HOP];
    size_t bytes = 0;
    if (i2s_channel_read(microphone, samples, sizeof samples, &bytes, 1000) != ESP_OK) return stopRobot("Stopped: the I2S driver gives no samples.");
    if (++hopsRead <= WakingHops) return;
    if (lostAudio) {
        lostAudio = false;
        ear_mark_gap(&ear);
        if (isMoving) stopRobot("Stopped: audio was lost, and may have held a stop.");
    }

    int16_t hop[EAR_HOP];
    for (int i = 0; i < EAR_HOP; i++) hop[i] = int16_t(samples[i] >> (8 * sizeof(Sample) - 16));
    ear_feed(&ear, hop, EAR_HOP, 1);

    ear_state state;
    ear_get_state(&ear, &state);
    if (state.constant_hops >= DeadHops && !isDead) {
        stopRobot("Stopped: the microphone is dead. Check its power, its channel and the pins in ear_config.h.");
        Serial1.write(uint8_t(EAR_CODE_ERROR));
    }
    isDead = state.constant_hops >= DeadHops;
    if (isMoving && MotionTimeoutMs != 0 && millis() - movedAtMs >= MotionTimeoutMs) stopRobot("Stopped: no new motion word came.");
}
