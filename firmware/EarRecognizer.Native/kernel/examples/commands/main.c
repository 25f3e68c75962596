#include <stdio.h>
#include "drive_model.h"
#include "ear_recognizer.h"

static int32_t workspace[40 * 1024];
static void heard(const ear_decision *word, void *out) { if (word->is_accepted) fprintf(out, "%s %d\n", word->word, word->code); }

int main(void) {
    ear_recognizer ear = {drive_model, sizeof drive_model, workspace, 40 * 1024, .on_decision = heard, .context = stdout};
    if (ear_start(&ear) != EAR_OK) return 1;
    int16_t hop[EAR_HOP];
    for (size_t count; (count = fread(hop, sizeof *hop, EAR_HOP, stdin)) > 0;) ear_feed(&ear, hop, count, 1);

    /* A word is answered in the pause after it, which a recording may lack. */
    static const int16_t quiet[EAR_SAMPLE_RATE];
    ear_feed(&ear, quiet, EAR_SAMPLE_RATE, 1);
}
