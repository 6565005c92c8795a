/* What a system gives the driver. On a real one, the first two are tonewright_write and tonewright_read. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

void bus_write(uint32_t address, uint32_t value);
uint32_t bus_read(uint32_t address);
void wait_for_interrupt(void);

/* Plays Yamaha ADPCM from sample memory, and returns when it has ended: 0, or -1 if there is no chip. */
int play_sample(uint32_t start, uint32_t samples, uint32_t rate);

#ifdef __cplusplus
}
#endif

#endif
