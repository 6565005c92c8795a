/** From samples to the mix, for four stretches at once. A shorter one runs on, and what it then makes is not used. */
import { ENVELOPE_FRACTION } from "../signal-path.ts";
import { glide, saturate, scale } from "./arithmetic.ts";
import { MIX, PAN, row, SAMPLE_WORDS, VOICES, word } from "./layout.ts";
import { Int, type Kernel, Lanes } from "./wasm.ts";

function field(k: Kernel, name: keyof typeof VOICES): Lanes {
  return k.let(Lanes.load(word(VOICES[name])));
}

// Each stage sets up its variables, and gives the code for one frame.

function interpolation(k: Kernel, curveBits: number): () => Lanes {
  const [place, step] = [field(k, "place"), field(k, "step")];
  const cursors = [0, 1, 2, 3].map((lane) => ({
    samples: 4 * (VOICES.samples + lane * SAMPLE_WORDS),
    place: k.let(Int.load(word(VOICES.place + lane))),
    step: k.let(Int.load(word(VOICES.step + lane))),
  }));
  return () => {
    const addresses = cursors.map(({ samples, place }) => k.let(place.shr(16).shl(1)).add(samples));
    const pairFrom = (sample: number): Lanes[] => {
      const pair = k.let(Lanes.gather(addresses.map((address) => address.add(2 * sample))));
      return [k.let(pair.shl(16).shr(16)), k.let(pair.shr(16))];
    };
    const [[before, here], [next, after]] = [pairFrom(-1), pairFrom(1)];
    const x = k.let(place.and(curveBits));
    const parabola = k.let(x.mul(x.xor(curveBits)).shr(15));
    const correction = scale(k.let(here.sub(before).sub(after.sub(next))), parabola, 15);
    const linear = k.let(next.sub(here).mul(place.and(0xffff).shr(1)).shr(11));
    k.set(place, place.add(step));
    for (const cursor of cursors) k.set(cursor.place, cursor.place.add(cursor.step));
    return k.let(here.add(linear.add(correction).add(8).shr(4)));
  };
}

function filter(k: Kernel): (source: Lanes) => Lanes {
  const [cross, direct, damping] = [field(k, "cross"), field(k, "direct"), field(k, "damping")];
  const [band, low, framesLeft] = [field(k, "band"), field(k, "low"), field(k, "filteredFrames")];
  return (source) => {
    const [b, before] = [k.let(band.shr(8)), k.let(low.shr(6))];
    const v = k.let(saturate(source.sub(before).shr(2), 16));
    k.set(band, saturate(band.add(damping.mul(b).shr(6)).add(cross.mul(v).shr(6)), 24));
    k.set(low, saturate(low.add(cross.mul(b).shr(6)).add(direct.mul(v).shr(6)), 24));
    const counts = k.let(framesLeft.greater(0));
    k.set(framesLeft, framesLeft.add(counts));
    k.store(word(VOICES.band), counts.choose(band, Lanes.load(word(VOICES.band))));
    k.store(word(VOICES.low), counts.choose(low, Lanes.load(word(VOICES.low))));
    return k.let(counts.choose(before.add(low.shr(6)).shr(1), source));
  };
}

function envelope(k: Kernel): (filtered: Lanes) => Lanes {
  const [value, target, rate] = [field(k, "envelope"), field(k, "target"), field(k, "rate")];
  return (filtered) => {
    k.set(value, target.clamp(value.sub(rate), value.add(rate)));
    return saturate(scale(filtered, k.let(value.shr(ENVELOPE_FRACTION)), 14, 8192), 16);
  };
}

/** `curveBits` are the bits of the fraction that make the parabola. Linear interpolation has none. */
export function sound(k: Kernel, curveBits: number): void {
  const [source, filtered, shaped] = [interpolation(k, curveBits), filter(k), envelope(k)];
  k.eachFrame((frame) => k.store(row(VOICES.shaped, frame), shaped(filtered(source()))));
}

/** Adds one stretch to the sums. Here the lanes are its three gains. */
export function pan(k: Kernel): void {
  const lane = k.let(Int.load(word(PAN.lane)));
  const [gains, targets] = [k.let(Lanes.load(row(PAN.gains, lane))), k.let(Lanes.load(row(PAN.targets, lane)))];
  const shaped = k.let(word(VOICES.shaped, lane));
  const sums = k.let(row(MIX.sums, Int.load(word(PAN.at, lane))));
  k.eachFrame(() => {
    k.set(gains, glide(gains, targets));
    k.store(sums, Lanes.load(sums).add(Lanes.loadToAll(shaped).mul(gains).shr(4)));
    for (const address of [shaped, sums]) k.set(address, address.add(16));
  });
}
