/* A driver in C99. All that it knows of the chip comes from the generated header. */
#include "platform.h"
#include "tonewright.h"

enum { VOICE = TONEWRIGHT_VOICES - 1 };

static void set(uint32_t reg, uint32_t value) { bus_write(TONEWRIGHT_VOICE(VOICE, reg), value); }

int play_sample(uint32_t start, uint32_t samples, uint32_t rate) {
  if (TONEWRIGHT_ID_MAGIC_OF(bus_read(TONEWRIGHT_REG_ID)) != TONEWRIGHT_CHIP_ID) return -1;

  set(TONEWRIGHT_VOICE_MODE, TONEWRIGHT_MODE_FORMAT_ADPCM | TONEWRIGHT_MODE_LOOP_ONCE);
  set(TONEWRIGHT_VOICE_START, start);
  set(TONEWRIGHT_VOICE_END, samples);
  set(TONEWRIGHT_VOICE_PITCH, tonewright_pitch(rate, TONEWRIGHT_SAMPLE_RATE));
  set(TONEWRIGHT_VOICE_LEVEL, TONEWRIGHT_UNITY_LEVEL);
  set(TONEWRIGHT_VOICE_LEFT, TONEWRIGHT_UNITY_GAIN);
  set(TONEWRIGHT_VOICE_RIGHT, TONEWRIGHT_UNITY_GAIN);
  bus_write(TONEWRIGHT_REG_IRQ_ENABLE, TONEWRIGHT_IRQ_ENABLE_ENDED);
  set(TONEWRIGHT_VOICE_KEY, TONEWRIGHT_KEY_ON);

  do wait_for_interrupt();
  while (bus_read(TONEWRIGHT_VOICE(VOICE, TONEWRIGHT_VOICE_STATUS)) & TONEWRIGHT_STATUS_PLAYING);
  bus_write(TONEWRIGHT_REG_IRQ_PENDING, TONEWRIGHT_IRQ_PENDING_ENDED);
  return 0;
}
