import type { FpgaTool } from "../gen/system/tool-list.ts";
import type { Row } from "./rows.ts";

/** One section of docs/figures.md. */
export interface Topic {
  readonly name: string;
  readonly title: string;
  readonly method: string;
  /** A tool that Debian 12 lacks. Without it, a run of all topics keeps this section as it is. */
  readonly needs?: FpgaTool;
  rows(): Promise<Row[]>;
}

export const TOPICS: readonly Topic[] = [
  {
    name: "size",
    title: "Size and clock",
    method: `Cells are counted after \`synth_ice40 -device u -dsp -spram\`. Fmax is nextpnr's on a UP5K, with seed 1 and a register
      on every port. Clocks are counted in simulation, with memory that answers in one clock.`,
    rows: async () => (await import("./size.ts")).sizeRows(),
  },
  {
    name: "voices",
    title: "Sampled voices",
    method: `Preset \`full\` in Verilator, judged by its output. The error of interpolation is the difference from the exact
      sine at the voice's phase, with nothing fitted ([plot](images/interpolation-error.svg)). A pitch is the peak of the
      spectrum of at least 12 periods.`,
    rows: async () => (await import("./sampled-voices.ts")).sampledVoiceRows(),
  },
  {
    name: "controller",
    title: "MIDI controller",
    method: `Clocks are counted by an interpreter of the microprogram, with TimGM6mb in the iCEBreaker's flash: 4 clocks for
      the next word and 45 for any other. The backlog is an estimate from those and the voices' clocks, for songs sent at
      115,200 baud with their long rests cut. The streams are simulated at the board's pins.`,
    rows: async () => (await import("./controller/rows.ts")).controllerRows(),
  },
  {
    name: "oscillator",
    title: "Half-wave oscillator",
    method: `Preset \`tiny\` in Verilator at 44.1 kHz. A pitch is the peak of the spectrum of at least 12 periods. The error
      is what the nearest sine leaves, and is set by the four steps between two points.`,
    rows: async () => (await import("./oscillator.ts")).oscillatorRows(),
  },
  {
    name: "string",
    title: "Plucked string and float delay line",
    method: `Verilator at 44.1 kHz. The loop averages two taps and has a gain of 0.99. Its error is its difference from
      the same loop in double precision, over 50 ms.`,
    rows: async () => (await import("./string.ts")).stringRows(),
  },
  {
    name: "reverb",
    title: "Reverb",
    method: `The answer to a click, in Verilator at 44.1 kHz. T30 is twice the time in which the energy still to come
      falls from -5 to -35 dB, over all frequencies or in one octave. Echo density is the share of samples beyond one
      standard deviation in each 20 ms.`,
    rows: async () => (await import("./reverb.ts")).reverbRows(),
  },
  {
    name: "chorus",
    title: "Chorus",
    method: `A sine of 980 Hz at -6 dBFS through the chorus alone, in Verilator at 44.1 kHz. The spread is the power above
      3 kHz in the worst 23 ms, where a click or zipper noise would put it.`,
    rows: async () => (await import("./chorus.ts")).chorusRows(),
  },
  {
    name: "output",
    title: "The output stage",
    method: `A chip of 16 voices in Verilator at 44.1 kHz and 512 clocks a frame. The one-bit pin's noise is all the power
      in the band but the tone's, in a spectrum of 4,096 frames. [The output stage](output.md) describes the load.`,
    rows: async () => (await import("./output.ts")).outputRows(),
  },
  {
    name: "boards",
    title: "Boards",
    method: `Preset \`gm\` with the whole board shell, by the steps of \`tonewright build\`. The netlist runs in Verilator,
      from power-up through a chord, a drum and a bend.`,
    rows: async () => (await import("./board/fit.ts")).boardFitRows(),
  },
  {
    name: "ecp5",
    title: "An ECP5 board",
    method: `The same steps, with nextpnr-ecp5 0.11.1 built from its source. It counts the 12F as the 25F whose die it has.
      Fmax leaves out the paths to and from the pins.`,
    needs: "nextpnr-ecp5",
    rows: async () => (await import("./board/fit.ts")).ecp5Rows(),
  },
  {
    name: "board-songs",
    title: "The iCEBreaker at its pins",
    method: `The board's RTL in Verilator with TimGM6mb in the flash model. The passages are the five seconds with the most
      voices in use, of the five openmsx songs that have the most, and then the five seconds with the most notes. Each is
      sent over the USB UART after the channels' settings and two seconds of lead. The flash is spare while it is not
      selected, so prefetch counts as use. The last row has GeneralUser GS, cut to the flash, and the passage with the most voices on that.
      With \`TONEWRIGHT_GS_SONGS\` set to a folder, its first song is played too. The chip is spare while it waits for room in the ring.`,
    rows: async () => (await import("./board/songs.ts")).boardSongRows(),
  },
  {
    name: "buses",
    title: "Buses and memories",
    method: `Sizes are from \`synth_ice40 -device u -dsp\`. The scenarios run in Verilator, on the systems of
      \`sim/checks/system-chips.ts\`.`,
    rows: async () => (await import("./buses.ts")).busRows(),
  },
  {
    name: "configs",
    title: "Random configs",
    method: `Each config is drawn from its own seed, linted by Verilator and Icarus with \`-Wall\`, and co-simulated in
      Verilator with every scenario that applies to it, but for the long ones.`,
    rows: async () => (await import("./configs.ts")).configRows(),
  },
  {
    name: "fidelity",
    title: "General MIDI against FluidSynth",
    method: `The model of preset \`gm\` and \`fluidsynth -R0 -C0\` play the openmsx songs at 44.1 kHz. The distance is the mean
      difference between their spectrograms (24 bands, 93 ms, the top 45 dB), less one overall gain. A pitch is the centre
      of the power around FluidSynth's strongest partial; a note has one if that partial stands out. FluidR3_GM is cut to
      32 MiB, and plays every fourth song.
      The worst note is the string ensemble at middle C, whose five layers beat, so that the centre moves by several cents
      with their phases. Played alone, each of those layers is within 0.4 cents.
      The worst songs differ most where layers, or notes doubled on two channels, interfere: that hangs on fractions of a
      cent, and on FluidSynth's starting notes only every 64 frames. Our treble is also lower, since our interpolation
      leaves weaker images and is up to 1.2 dB duller near half of a sample's rate. The GS songs are those in the folder that
      \`TONEWRIGHT_GS_SONGS\` names; ours came from the repositories GeneralUser-GS and spessasynth-demo-songs.`,
    rows: async () => (await import("./fidelity.ts")).fidelityRows(),
  },
  {
    name: "songs",
    title: "Speed on songs",
    method: `\`tonewright render\` with preset \`gm\` and TimGM6mb already built, as a multiple of FluidSynth's time with
      the same effects on. Each is a whole process that renders a whole song. The songs are every second one of the 31
      openmsx songs by name. The two run in turns, and each gets the best of two runs, or of seven when dry.`,
    rows: async () => (await import("./song-speed.ts")).songSpeedRows(),
  },
  {
    name: "verilator-song",
    title: "A song through Verilator",
    method: `\`tonewright render --engine verilator\` with preset \`gm\`, TimGM6mb and the simulator already built, as a
      multiple of FluidSynth's time with the same effects on. It renders the whole song once, and FluidSynth's time is the
      median of three runs before it and three after.`,
    rows: async () => (await import("./song-speed.ts")).verilatorSongRows(),
  },
  {
    name: "bank",
    title: "Building banks",
    method: `Whole processes for preset \`gm\`, with an empty cache. A first render is the best of three, beside FluidSynth with its
      default effects. The SoundFonts are Debian's \`timgm6mb-soundfont\`, \`minuet-data\`,
      \`musescore-general-soundfont-small\` and \`fluid-soundfont-gm\`.
      Added noise is the power of a held note in the bins where it is 6 dB or more above FluidSynth's, as a share of the note's,
      both dry. Programs 0 to 95 take turns at keys 64, 52, 76, 58 and 70, the basses two octaves lower. It counts every
      difference, such as those of interpolation and of envelope steps, and not just a codec's.`,
    rows: async () => (await import("./bank.ts")).bankRows(),
  },
  {
    name: "commands",
    title: "Commands",
    method: `Each is a whole process, run from the bundle, with the model as its engine. Memory is the peak resident size.
      The longer file does not fit sample memory, and streams by itself.`,
    rows: async () => (await import("./host.ts")).commandRows(),
  },
  {
    name: "encoder",
    title: "The ADPCM encoder",
    method: "The mean ratio of signal to noise over every fifth sample of TimGM6mb.",
    rows: async () => (await import("./host.ts")).encoderRows(),
  },
  {
    name: "simulation",
    title: "Simulation",
    method: `Times are by the clock, with the simulators built. The render gets the best of five runs. \`cosim\` is a whole
      process, and gets the best of two for each scenario but the long ones. Without \`--engine\` it waits for Icarus, which
      makes about 6,000 clocks a second on \`full\`, idle or not, with no one hot spot.
      The large VCD is Verilator's dump of 64 voices, and the memory is the peak resident size of the process that
      compares it.`,
    rows: async () => (await import("./simulation.ts")).simulationRows(),
  },
  {
    name: "mutation",
    title: "Planted faults",
    method: `The faults of \`npm run mutate\`, which [Co-simulation](cosim.md) describes. A survivor counts against the
      score even if it changes nothing.`,
    rows: async () => (await import("./mutation.ts")).mutationRows(),
  },
  {
    name: "bus-mutation",
    title: "Planted faults in the buses",
    method: `The faults of \`npm run mutate -- --buses\`, scored in the same way.`,
    rows: async () => (await import("./mutation.ts")).busMutationRows(),
  },
];
