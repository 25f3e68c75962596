#include <stdio.h>
#include "drive_model.h"
#include "ear_recognizer.h"

static int32_t workspace[40 * 1024];
static void heard(const ear_decision *word, void *out) { if (word->is_accepted) fprintf(out, "%s %d\n", word->word, word->code); }

int main(void) {
    ear_recognizer ear = {drive_model, sizeof drive_model, workspace, 40 * 1024, .on_decision = heard, .context = stdout};
    if (ear_start(&ear) != EAR_OK) return 1;
    for (int16_t hop[EAR_HOP]; fread(hop, sizeof hop, 1, stdin) == 1;) ear_feed(&ear, hop, EAR_HOP, 1);
}
