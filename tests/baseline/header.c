/* A declaration that no longer matches the header does not compile. */
#include <procamp.h>

_Static_assert(PROCAMP_HUE == 0, "renumbered");
_Static_assert(PROCAMP_BRIGHTNESS == 1, "renumbered");
_Static_assert(PROCAMP_LUMA_SCALE == 2, "renumbered");
_Static_assert(PROCAMP_SATURATION == 3, "renumbered");
_Static_assert(PROCAMP_CB_SCALE == 4, "renumbered");
_Static_assert(PROCAMP_CR_SCALE == 5, "renumbered");
_Static_assert(PROCAMP_SHARPNESS == 6, "renumbered");
_Static_assert(PROCAMP_GAMMA == 7, "renumbered");
_Static_assert(PROCAMP_NOISE_REDUCTION == 8, "renumbered");
_Static_assert(PROCAMP_CB_OFFSET == 9, "renumbered");
_Static_assert(PROCAMP_CR_OFFSET == 10, "renumbered");
_Static_assert(PROCAMP_COLOR_BARS == 11, "renumbered");
_Static_assert(PROCAMP_FREE_RUN_MODE == 12, "renumbered");
_Static_assert(PROCAMP_FREE_RUN_Y == 13, "renumbered");
_Static_assert(PROCAMP_FREE_RUN_CB == 14, "renumbered");
_Static_assert(PROCAMP_FREE_RUN_CR == 15, "renumbered");
_Static_assert(PROCAMP_OUTPUT_GAIN == 16, "renumbered");
_Static_assert(PROCAMP_PEAKING == 17, "renumbered");
_Static_assert(PROCAMP_CHROMA_SHARPENING == 18, "renumbered");
_Static_assert(PROCAMP_ADAPTIVE_CONTRAST == 19, "renumbered");
_Static_assert(PROCAMP_OUTPUT_STANDARD == 20, "renumbered");
_Static_assert(PROCAMP_OUTPUT == 21, "renumbered");
_Static_assert(PROCAMP_PROGRESSIVE == 22, "renumbered");
_Static_assert(PROCAMP_ASPECT == 23, "renumbered");
_Static_assert(PROCAMP_INPUT == 24, "renumbered");
_Static_assert(PROCAMP_INPUT_STANDARD == 25, "renumbered");
_Static_assert(PROCAMP_COMB_FILTER == 26, "renumbered");
_Static_assert(PROCAMP_FREE_RUN_PATTERN == 27, "renumbered");
_Static_assert(PROCAMP_SLEEP == 28, "renumbered");
_Static_assert(PROCAMP_PIXELS_YCBCR10 == 1, "renumbered");
_Static_assert(PROCAMP_PIXELS_YCBCR16 == 2, "renumbered");
_Static_assert(PROCAMP_PIXELS_RGB16 == 4, "renumbered");
_Static_assert(PROCAMP_SYNC_PINS == 0x100, "renumbered");
_Static_assert(PROCAMP_SQUARE_PIXELS == 0x200, "renumbered");
_Static_assert(PROCAMP_TIMING == 29, "renumbered");
_Static_assert(PROCAMP_DEINTERLACE == 30, "renumbered");
_Static_assert(PROCAMP_LUMA_AGC == 31, "renumbered");
_Static_assert(PROCAMP_CHROMA_AGC == 32, "renumbered");
_Static_assert(PROCAMP_LUMA_GAIN == 33, "renumbered");
_Static_assert(PROCAMP_CHROMA_GAIN == 34, "renumbered");
_Static_assert(PROCAMP_PIXELS_ON_Y_BUS == 0x400, "renumbered");
_Static_assert(PROCAMP_COMPOSITE_ON_DACS_1_3 == 0x800, "renumbered");
_Static_assert(PROCAMP_CSI_AT(0x44) == 0x440000 && PROCAMP_VPP_AT(0x42) == 0x42000000, "renumbered");

/* NOLINTBEGIN(readability-redundant-declaration) */
const char *procamp_control_name(procamp_control control);
const char *procamp_control_unit(procamp_control control);
bool procamp_control_is_picture(procamp_control control);
const procamp_chip *procamp_chip_find(const char *name);
const procamp_chip *procamp_chip_at(size_t index);
const char *procamp_chip_name(const procamp_chip *chip);
bool procamp_chip_has(const procamp_chip *chip, procamp_control control);
unsigned procamp_chip_address(const procamp_chip *chip, bool pin_high);
unsigned procamp_chip_subaddress_bytes(const procamp_chip *chip);
int procamp_chip_luma_register(const procamp_chip *chip);
int procamp_chip_block(const procamp_chip *chip, size_t index, uint16_t *ret_first, size_t *ret_count);
int procamp_image_new(const procamp_chip *chip, procamp_image **ret_image);
void procamp_image_free(procamp_image *image);
void procamp_image_store(procamp_image *image, uint16_t first, const uint8_t *data, size_t count);
const char *procamp_image_standard(const procamp_image *image);
int procamp_image_assume_standard(procamp_image *image, const char *standard);
int procamp_image_range(const procamp_image *image, procamp_control control, double *ret_minimum,
                        double *ret_maximum, double *ret_step, double *ret_neutral);
int procamp_image_encode(const procamp_image *image, procamp_control control, double value,
                         unsigned *ret_code);
int procamp_image_decode(const procamp_image *image, procamp_control control, unsigned code,
                         double *ret_value);
int procamp_image_get(const procamp_image *image, procamp_control control, double *ret_value);
int procamp_image_set(procamp_image *image, procamp_control control, double value);
void procamp_image_unset(procamp_image *image, procamp_control control);
size_t procamp_image_plan(procamp_image *image);
int procamp_image_write(const procamp_image *image, size_t index, uint16_t *ret_register, uint8_t *ret_mask,
                        uint8_t *ret_value, unsigned *ret_wait_us);
const char *procamp_chip_choice(const procamp_chip *chip, procamp_control control, size_t index);
const char *procamp_chip_start_problem(const procamp_chip *chip, unsigned wiring);
int procamp_chip_sub_block(const procamp_chip *chip, size_t index, uint8_t *ret_page, uint16_t *ret_first,
                           size_t *ret_count);
int procamp_image_plan_start(procamp_image *image, unsigned wiring);
int procamp_image_set_wiring(procamp_image *image, unsigned wiring);
unsigned procamp_image_address_of(const procamp_image *image, uint16_t reg);
/* NOLINTEND(readability-redundant-declaration) */
