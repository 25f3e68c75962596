#include "ear_listening.h"

enum {
    BREATH_HOPS = 19,
    WORD_HOPS = 70,
    MOST_TALK_HOPS = 220,
    FADE_SLOWNESS = 3,
    BREATH_DOUBT_Q8 = 12 << 8,
    TALK_DOUBT_PER_HOP_Q8 = 16,
    MOST_TALK_DOUBT_Q8 = 5 << 8,
    STANDS_OUT_Q6 = 8 * 52,
    EXPECTED_Q8 = 2 << 8
};

static int32_t talk_hops_at(const ear_conversation *conversation, int64_t hop)
{
    int64_t faded = hop > conversation->last_end_hop ? (hop - conversation->last_end_hop) / FADE_SLOWNESS : 0;
    return faded < conversation->talk_hops ? conversation->talk_hops - (int32_t)faded : 0;
}

int32_t ear_conversation_doubt_q8(const ear_conversation *conversation, int64_t start_hop, int32_t loudest_q6)
{
    if (conversation->expects_command) {
        return -EXPECTED_Q8;
    }
    if (loudest_q6 - conversation->loudest_q6 >= STANDS_OUT_Q6) {
        return 0;
    }

    int32_t doubt_q8 = (talk_hops_at(conversation, start_hop) - WORD_HOPS) * TALK_DOUBT_PER_HOP_Q8;
    return start_hop - conversation->last_end_hop < BREATH_HOPS ? BREATH_DOUBT_Q8 : ear_max(0, ear_min(doubt_q8, MOST_TALK_DOUBT_Q8));
}

void ear_add_speech(ear_conversation *conversation, int64_t start_hop, int64_t end_hop, int32_t loudest_q6, bool was_command)
{
    int32_t earlier_q6 = talk_hops_at(conversation, start_hop) == 0 ? loudest_q6 : conversation->loudest_q6;
    conversation->loudest_q6 = was_command ? INT16_MAX : ear_max(earlier_q6, loudest_q6);
    int64_t talk_hops = was_command && end_hop - start_hop <= WORD_HOPS ? 0 : talk_hops_at(conversation, start_hop) + end_hop - start_hop;
    conversation->talk_hops = talk_hops < MOST_TALK_HOPS ? (int32_t)talk_hops : MOST_TALK_HOPS;
    conversation->last_end_hop = end_hop;
    conversation->expects_command = false;
}

void ear_forget_speech(ear_conversation *conversation, bool expects_command)
{
    conversation->last_end_hop = EAR_LONG_AGO;
    conversation->talk_hops = 0;
    conversation->expects_command = expects_command;
}
