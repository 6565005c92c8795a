// A system around the Verilated core. Sample memory is filled from standard input, and the frames go to standard
// output as 16-bit stereo. Time passes only while the driver uses the bus or waits.
#include "platform.h"

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "Vtonewright.h"

static Vtonewright* chip;
static std::vector<uint16_t> memory(1 << 24);

static void tick() {
  chip->mem_ack = chip->mem_req;
  chip->mem_rdata = memory[chip->mem_addr];
  chip->clk = 0;
  chip->eval();
  if (chip->frame_valid && chip->frame_ready) {
    const uint16_t frame[] = {chip->frame_left, chip->frame_right};
    fwrite(frame, sizeof frame, 1, stdout);
  }
  chip->clk = 1;
  chip->eval();
}

static uint32_t bus_cycle(bool write, uint32_t address, uint32_t value) {
  chip->wb_cyc_i = chip->wb_stb_i = 1;
  chip->wb_we_i = write;
  chip->wb_adr_i = address;
  chip->wb_dat_i = value;
  while (!chip->wb_ack_o) tick();
  const uint32_t answer = chip->wb_dat_o;
  tick();
  chip->wb_cyc_i = chip->wb_stb_i = 0;
  tick();
  return answer;
}

void bus_write(uint32_t address, uint32_t value) { bus_cycle(true, address, value); }

uint32_t bus_read(uint32_t address) { return bus_cycle(false, address, 0); }

void wait_for_interrupt(void) {
  chip->frame_ready = 1;
  do tick();
  while (!chip->irq);
  chip->frame_ready = 0;
}

int main(int argc, char** argv) {
  const int rate = argc == 2 ? atoi(argv[1]) : 0;
  if (rate <= 0) {
    fputs("usage: play RATE < sample.adpcm > sound.raw\n", stderr);
    return 2;
  }
  // END counts up to 2^24 - 1 samples, at two a byte.
  const size_t bytes = fread(memory.data(), 1, (1 << 23) - 1, stdin);

  Vtonewright core;
  chip = &core;
  core.rst = 1;
  tick();
  core.rst = 0;
  return play_sample(0, 2 * bytes, rate) == 0 ? 0 : 1;
}
