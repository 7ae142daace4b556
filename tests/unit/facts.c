/* SPDX-License-Identifier: MIT */
#include "facts.h"

#include "rig.h"
#include "unit.h"

#define ADV739X "adv7390 adv7391 adv7392 adv7393 "
#define ADV734X "adv7340 adv7341 adv7342 adv7343 adv7344 "
#define ENCODERS ADV739X ADV734X "adv7320 adv7321 adv8005 "
#define ADV7184 "adv7184 adv7188 "
#define ADV7180_SMALL "adv7180-32 adv7180-40 "
#define ADV7180_LARGE "adv7180-48 adv7180-64 "
#define ADV7180 "adv7180 " ADV7180_SMALL ADV7180_LARGE
#define FOUR_PINS "adv7281 adv7282 "
#define SIX_PINS "adv7281-m adv7282-m adv7283 "
#define EIGHT_PINS "adv7280-m adv7281-ma "
#define ADV728X "adv7280 " FOUR_PINS SIX_PINS EIGHT_PINS
#define FILTERING ADV7180 "adv7182 " ADV728X

#define NTSC_WORD " 8c=1f 8d=7c 8e=f0 8f=21"
#define PAL_WORD " 8c=cb 8d=8a 8e=09 8f=2a"

/* What goes with each kind of input on the ADV7182 and ADV728x. */
#define CLAMPS " 5f=f0 5a=d0 60=10 80b6=9c 80c0=00"
#define CVBS " 17=41 52=cd 53=4e 54=80 c4/80=00" CLAMPS
#define CVBS_7182 " 17=41 52=cb 53=4e 54=80 c4/80=00" CLAMPS
#define S_VIDEO " 17=01 52=0b 53=ce 54=80 c4/80=00" CLAMPS
#define YPBPR " 17=01 52=0b 53=4e 54=c0" CLAMPS
#define DIFFERENTIAL " 17=41 52=c0 53=4e 54=80 c4/80=00 5f=a8 5a=90 60=b0 80b6=08 80c0=a0"

/* And on the ADV7180. */
#define CVBS_7180 " 58/04=00 52/0f=0d"

#define INPUT_STANDARD(name, code)                                        \
    {ADV7184 ADV7180, PROCAMP_INPUT_STANDARD, name, "00/f0=" code "0"}, { \
        "adv7182 " ADV728X, PROCAMP_INPUT_STANDARD, name, "02=" code "4"  \
    }

static const Fact facts[] = {
    {ADV739X ADV734X "adv8005 ", PROCAMP_OUTPUT_STANDARD, "auto", "87/20=20"},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "ntsc", "87/20=00 80/03=00 82/08=08" NTSC_WORD},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "ntsc-j", "87/20=00 80/03=00 82/08=00" NTSC_WORD},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "ntsc-4.43", "87/20=00 80/03=00 82/08=08" PAL_WORD},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "pal", "87/20=00 80/03=01 82/08=00" PAL_WORD},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "pal-60", "87/20=00 80/03=02 82/08=00" PAL_WORD},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "pal-m", "87/20=00 80/03=02 82/08=00 8c=e3 8d=ef 8e=e6 8f=21"},
    {ENCODERS, PROCAMP_OUTPUT_STANDARD, "pal-n", "87/20=00 80/03=03 82/08=00 8c=46 8d=94 8e=f6 8f=21"},

    {ADV739X, PROCAMP_OUTPUT, "cvbs", "00/1c=10 02/20=20 82/02=02"},
    {ADV739X, PROCAMP_OUTPUT, "s-video", "00/1c=0c 02/20=20 82/02=02"},
    {ADV739X, PROCAMP_OUTPUT, "cvbs+s-video", "00/1c=1c 02/20=20 82/02=02"},
    {ADV739X, PROCAMP_OUTPUT, "ypbpr", "00/1c=1c 02/20=20 82/02=00"},
    {ADV739X, PROCAMP_OUTPUT, "rgb", "00/1c=1c 02/30=10 82/02=00"},
    {ADV734X, PROCAMP_OUTPUT, "cvbs", "00/fc=80 82/06=00"},
    {ADV734X, PROCAMP_OUTPUT, "s-video", "00/fc=60 82/06=00"},
    {ADV734X, PROCAMP_OUTPUT, "cvbs+s-video", "00/fc=e0 82/06=00"},
    {ADV734X, PROCAMP_OUTPUT, "ypbpr", "00/fc=1c 02/20=20 82/06=00"},

    {ENCODERS, PROCAMP_ASPECT, "off", "99/80=00"},
    {ENCODERS, PROCAMP_ASPECT, "4:3", "99/80=80 9b/0f=08"},
    {ENCODERS, PROCAMP_ASPECT, "16:9", "99/80=80 9b/0f=07"},
    {ADV739X ADV734X, PROCAMP_PROGRESSIVE, "0", "88/02=00"},
    {ADV739X ADV734X, PROCAMP_PROGRESSIVE, "1", "88/02=02"},
    {ADV739X ADV734X, PROCAMP_SLEEP, "0", "00/01=00"},
    {ADV739X ADV734X, PROCAMP_SLEEP, "1", "00/01=01"},
    {ADV739X, PROCAMP_OUTPUT_GAIN, "-7.5", "0b=c0"},
    {ADV739X, PROCAMP_OUTPUT_GAIN, "0", "0b=00"},
    {ADV739X, PROCAMP_OUTPUT_GAIN, "3.75", "0b=20"},
    {ADV739X, PROCAMP_OUTPUT_GAIN, "7.5", "0b=40"},
    {ADV734X, PROCAMP_OUTPUT_GAIN, "-7.5", "0a=c0 0b=c0"},
    {ADV734X, PROCAMP_OUTPUT_GAIN, "0", "0a=00 0b=00"},
    {ADV734X, PROCAMP_OUTPUT_GAIN, "7.5", "0a=40 0b=40"},

    {ADV7184, PROCAMP_INPUT, "cvbs-1", "00/0f=00"},
    {ADV7184, PROCAMP_INPUT, "cvbs-2", "00/0f=01"},
    {ADV7184, PROCAMP_INPUT, "cvbs-3", "00/0f=02"},

    {ADV7180_SMALL ADV7180_LARGE, PROCAMP_INPUT, "cvbs-1", "00/0f=00" CVBS_7180},
    {ADV7180_SMALL, PROCAMP_INPUT, "cvbs-2", "00/0f=03" CVBS_7180},
    {ADV7180_SMALL, PROCAMP_INPUT, "cvbs-3", "00/0f=04" CVBS_7180},
    {ADV7180_SMALL, PROCAMP_INPUT, "s-video-1-2", "00/0f=06 58/04=04"},
    {ADV7180_SMALL, PROCAMP_INPUT, "ypbpr-1-2-3", "00/0f=09 58/04=00"},
    {ADV7180_LARGE, PROCAMP_INPUT, "cvbs-2", "00/0f=01" CVBS_7180},
    {ADV7180_LARGE, PROCAMP_INPUT, "cvbs-3", "00/0f=02" CVBS_7180},
    {ADV7180_LARGE, PROCAMP_INPUT, "cvbs-4", "00/0f=03" CVBS_7180},
    {ADV7180_LARGE, PROCAMP_INPUT, "cvbs-5", "00/0f=04" CVBS_7180},
    {ADV7180_LARGE, PROCAMP_INPUT, "cvbs-6", "00/0f=05" CVBS_7180},
    {ADV7180_LARGE, PROCAMP_INPUT, "s-video-1-4", "00/0f=06 58/04=04"},
    {ADV7180_LARGE, PROCAMP_INPUT, "s-video-2-5", "00/0f=07 58/04=04"},
    {ADV7180_LARGE, PROCAMP_INPUT, "s-video-3-6", "00/0f=08 58/04=04"},
    {ADV7180_LARGE, PROCAMP_INPUT, "ypbpr-1-4-5", "00/0f=09 58/04=00"},
    {ADV7180_LARGE, PROCAMP_INPUT, "ypbpr-2-3-6", "00/0f=0a 58/04=00"},

    {"adv7182 ", PROCAMP_INPUT, "cvbs-1", "00/1f=00" CVBS_7182},
    {"adv7182 ", PROCAMP_INPUT, "cvbs-2", "00/1f=01" CVBS_7182},
    {"adv7182 ", PROCAMP_INPUT, "cvbs-3", "00/1f=02" CVBS_7182},
    {"adv7182 ", PROCAMP_INPUT, "cvbs-4", "00/1f=03" CVBS_7182},
    {ADV728X, PROCAMP_INPUT, "cvbs-1", "00/1f=00" CVBS},
    {ADV728X, PROCAMP_INPUT, "cvbs-2", "00/1f=01" CVBS},
    {"adv7280 " SIX_PINS EIGHT_PINS, PROCAMP_INPUT, "cvbs-3", "00/1f=02" CVBS},
    {"adv7280 " SIX_PINS EIGHT_PINS, PROCAMP_INPUT, "cvbs-4", "00/1f=03" CVBS},
    {FOUR_PINS, PROCAMP_INPUT, "cvbs-3", "00/1f=06" CVBS},
    {FOUR_PINS, PROCAMP_INPUT, "cvbs-4", "00/1f=07" CVBS},
    {SIX_PINS, PROCAMP_INPUT, "cvbs-5", "00/1f=06" CVBS},
    {SIX_PINS, PROCAMP_INPUT, "cvbs-6", "00/1f=07" CVBS},
    {EIGHT_PINS, PROCAMP_INPUT, "cvbs-5", "00/1f=04" CVBS},
    {EIGHT_PINS, PROCAMP_INPUT, "cvbs-6", "00/1f=05" CVBS},
    {EIGHT_PINS, PROCAMP_INPUT, "cvbs-7", "00/1f=06" CVBS},
    {EIGHT_PINS, PROCAMP_INPUT, "cvbs-8", "00/1f=07" CVBS},
    {"adv7182 " ADV728X, PROCAMP_INPUT, "s-video-1-2", "00/1f=08" S_VIDEO},
    {"adv7182 adv7280 " SIX_PINS EIGHT_PINS, PROCAMP_INPUT, "s-video-3-4", "00/1f=09" S_VIDEO},
    {FOUR_PINS, PROCAMP_INPUT, "s-video-3-4", "00/1f=0b" S_VIDEO},
    {SIX_PINS, PROCAMP_INPUT, "s-video-5-6", "00/1f=0b" S_VIDEO},
    {EIGHT_PINS, PROCAMP_INPUT, "s-video-5-6", "00/1f=0a" S_VIDEO},
    {EIGHT_PINS, PROCAMP_INPUT, "s-video-7-8", "00/1f=0b" S_VIDEO},
    {"adv7182 adv7280 " SIX_PINS EIGHT_PINS, PROCAMP_INPUT, "ypbpr-1-2-3", "00/1f=0c c4/80=00" YPBPR},
    {FOUR_PINS, PROCAMP_INPUT, "ypbpr-3-4-2", "00/1f=0c c3=87 c4=82" YPBPR},
    {EIGHT_PINS, PROCAMP_INPUT, "ypbpr-4-5-6", "00/1f=0d c4/80=00" YPBPR},
    {"adv7182 adv7281-ma " FOUR_PINS SIX_PINS, PROCAMP_INPUT, "differential-1-2", "00/1f=0e" DIFFERENTIAL},
    {"adv7182 adv7281-ma " SIX_PINS, PROCAMP_INPUT, "differential-3-4", "00/1f=0f" DIFFERENTIAL},
    {FOUR_PINS, PROCAMP_INPUT, "differential-3-4", "00/1f=11" DIFFERENTIAL},
    {SIX_PINS, PROCAMP_INPUT, "differential-5-6", "00/1f=11" DIFFERENTIAL},
    {"adv7281-ma ", PROCAMP_INPUT, "differential-5-6", "00/1f=10" DIFFERENTIAL},
    {"adv7281-ma ", PROCAMP_INPUT, "differential-7-8", "00/1f=11" DIFFERENTIAL},

    INPUT_STANDARD("auto", "0"),
    INPUT_STANDARD("auto-pedestal", "1"),
    INPUT_STANDARD("ntsc", "5"),
    INPUT_STANDARD("ntsc-j", "4"),
    INPUT_STANDARD("ntsc-4.43", "7"),
    INPUT_STANDARD("pal", "8"),
    INPUT_STANDARD("pal-60", "6"),
    INPUT_STANDARD("pal-m", "a"),
    INPUT_STANDARD("pal-n", "c"),
    INPUT_STANDARD("secam", "e"),

    {ADV7184 FILTERING, PROCAMP_SLEEP, "0", "0f/20=00"},
    {ADV7184 FILTERING, PROCAMP_SLEEP, "1", "0f/20=20"},
    {FILTERING, PROCAMP_COMB_FILTER, "0", "38=a4 39=e4"},
    {FILTERING, PROCAMP_COMB_FILTER, "1", "38=80 39=c0"},
    {ADV7184 FILTERING, PROCAMP_NOISE_REDUCTION, "0", "4d/20=00"},
    {ADV7184 FILTERING, PROCAMP_NOISE_REDUCTION, "0.2", "4d/20=20 50=33"},
    {ADV7184 FILTERING, PROCAMP_NOISE_REDUCTION, "1", "4d/20=20 50=ff"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_SHARPENING, "0", "4d/01=00"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_SHARPENING, "0.25", "4d/0f=0f"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_SHARPENING, "0.5", "4d/0f=0b"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_SHARPENING, "0.75", "4d/0f=07"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_SHARPENING, "1", "4d/0f=03"},
    {FILTERING, PROCAMP_PEAKING, "-1", "fb=00"},
    {FILTERING, PROCAMP_PEAKING, "-0.5", "fb=20"},
    {FILTERING, PROCAMP_PEAKING, "0", "fb=40"},
    {FILTERING, PROCAMP_PEAKING, "1", "fb=ff"},
    {FILTERING, PROCAMP_CB_OFFSET, "-312", "e1=00"},
    {FILTERING, PROCAMP_CB_OFFSET, "0", "e1=80"},
    {FILTERING, PROCAMP_CR_OFFSET, "0", "e2=80"},
    {FILTERING, PROCAMP_CR_OFFSET, "156", "e2=c0"},
    {"adv7182 " ADV728X, PROCAMP_ADAPTIVE_CONTRAST, "0", "4080/80=00"},
    {"adv7182 " ADV728X, PROCAMP_ADAPTIVE_CONTRAST, "0.5161290323", "4080/80=80 4083/1f=10"},
    {"adv7182 " ADV728X, PROCAMP_ADAPTIVE_CONTRAST, "1", "4080/80=80 4083/1f=1f"},
    {ADV728X, PROCAMP_FREE_RUN_PATTERN, "color", "14/17=10"},
    {ADV728X, PROCAMP_FREE_RUN_PATTERN, "bars", "14/17=11"},
    {ADV728X, PROCAMP_FREE_RUN_PATTERN, "ramp", "14/17=12"},
    {ADV728X, PROCAMP_FREE_RUN_PATTERN, "box", "14/17=15"},

    {ADV7184 FILTERING, PROCAMP_TIMING, "bt656-3", "04/80=00 31/10=00"},
    {ADV7184 FILTERING, PROCAMP_TIMING, "bt656-4", "04/80=80 31/10=00"},
    {FILTERING, PROCAMP_TIMING, "bt656-4-linux", "04/80=80 31/10=10 e6=4f"},
    {ADV7184 FILTERING, PROCAMP_LUMA_AGC, "peak-white", "2c/fc=ac"},
    {FILTERING, PROCAMP_LUMA_AGC, "sync", "2c/fc=9c"},
    {ADV7184 FILTERING, PROCAMP_LUMA_AGC, "manual", "2c/fc=8c"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_AGC, "burst", "2c/8f=8e"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_AGC, "luma", "2c/8f=8d"},
    {ADV7184 FILTERING, PROCAMP_CHROMA_AGC, "manual", "2c/8f=8c"},
};

const Fact *fact_at(const char *chip, size_t index) {
    char part[32];

    snprintf(part, sizeof(part), "%.7s%s ", chip, strchrnul(chip, '-'));
    for (size_t i = 0; i < ELEMENTSOF(facts); i++)
        if (strstr(facts[i].parts, part) && index-- == 0)
            return &facts[i];
    return NULL;
}

const Fact *fact_find(const char *chip, procamp_control control, const char *value) {
    const Fact *fact;

    FOREACH_FACT(fact, chip)
        if (fact->control == control && (!value || strcmp(fact->value, value) == 0))
            return fact;
    return NULL;
}

bool fact_holds(const char *chip, const Fact *fact) {
    int offset = strncmp(chip, "adv732", 6) == 0 ? -0x40 : 0;
    int64_t word = 0;

    if (!rig_holds_at(offset, fact->registers))
        return false;
    if (!strstr(fact->registers, "8f="))
        return true;
    for (int i = 0; i < 4; i++)
        word |= (int64_t)peek((uint16_t)(0x8c + offset + i)) << 8 * i;
    return knob(SIM_SUBCARRIER) == word;
}
