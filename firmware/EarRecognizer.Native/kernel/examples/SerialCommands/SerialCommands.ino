// Prints the commands in 16-bit samples at 8 kHz. They come over Serial here; read your microphone in its place.
// First write the model beside this file: ear export drive --format c --out .
#include <ear_recognizer.h>
#include "drive_model.h"

static ear_recognizer ear;
static void heard(const ear_decision *word, void *) { if (word->is_accepted) Serial.println(word->word); } // A grammar's words may have word->amount.

void setup() {
    Serial.begin(921600);
    const size_t words = ear_recognizer_words(drive_model, sizeof drive_model);
    ear = {drive_model, sizeof drive_model, static_cast<int32_t *>(calloc(words, 4)), words, heard, nullptr, nullptr, nullptr, 0};
    if (ear_start(&ear) != EAR_OK) Serial.println("There is too little RAM for this model. Try drive-light.");
}

void loop() {
    int16_t hop[EAR_HOP];
    const size_t count = Serial.readBytes(reinterpret_cast<char *>(hop), sizeof hop) / 2;
    ear_feed(&ear, hop, count, 1);

    // The samples have stopped, and the last word is answered only in a pause.
    static const int16_t quiet[EAR_SAMPLE_RATE / 2] = {};
    if (count < EAR_HOP) ear_feed(&ear, quiet, EAR_SAMPLE_RATE / 2, 1);
}
