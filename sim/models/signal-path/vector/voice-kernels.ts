/** From samples to the mix, for four stretches at once. A shorter one runs on, and what it then makes is not used. */
import { ENVELOPE_FRACTION } from "../signal-path.ts";
import { glide, saturate, scale } from "./arithmetic.ts";
import { MIX, PAN, row, SAMPLE_WORDS, VOICES, word } from "./layout.ts";
import { Int, type Kernel, Lanes } from "./wasm.ts";

function field(k: Kernel, name: keyof typeof VOICES): Lanes {
  return k.let(Lanes.load(word(VOICES[name])));
}

/** `curveBits` are the bits of the fraction that make the parabola. Linear interpolation has none. */
export function interpolate(k: Kernel, curveBits: number): void {
  const [place, step] = [field(k, "place"), field(k, "step")];
  const cursors = [0, 1, 2, 3].map((lane) => ({
    samples: 4 * (VOICES.samples + lane * SAMPLE_WORDS),
    place: k.let(Int.load(word(VOICES.place + lane))),
    step: k.let(Int.load(word(VOICES.step + lane))),
  }));
  k.eachFrame((frame) => {
    const addresses = cursors.map(({ samples, place }) => k.let(place.shr(16).shl(1)).add(samples));
    const pairFrom = (sample: number): Lanes[] => {
      const pair = k.let(Lanes.gather(addresses.map((address) => address.add(2 * sample))));
      return [k.let(pair.shl(16).shr(16)), k.let(pair.shr(16))];
    };
    const [[before, here], [next, after]] = [pairFrom(-1), pairFrom(1)];
    const x = k.let(place.and(curveBits));
    const parabola = k.let(x.mul(x.xor(curveBits)).shr(15));
    const correction = scale(k.let(here.sub(before).sub(after.sub(next))), parabola, 15);
    const linear = next.sub(here).mul(place.and(0xffff).shr(1)).shr(11);
    k.store(row(VOICES.signal, frame), here.add(linear.add(correction).add(8).shr(4)));
    k.set(place, place.add(step));
    for (const cursor of cursors) k.set(cursor.place, cursor.place.add(cursor.step));
  });
}

export function filter(k: Kernel): void {
  const [cross, direct, damping] = [field(k, "cross"), field(k, "direct"), field(k, "damping")];
  const [band, low] = [field(k, "band"), field(k, "low")];
  const [lastBand, lastLow] = [k.let(band), k.let(low)];
  const filtered = field(k, "filtered");
  const framesLeft = k.let(field(k, "frames").and(filtered));
  k.eachFrame((frame) => {
    const source = k.let(Lanes.load(row(VOICES.signal, frame)));
    const [b, before] = [k.let(band.shr(8)), k.let(low.shr(6))];
    const v = k.let(saturate(source.sub(before).shr(2), 16));
    k.set(band, saturate(band.add(damping.mul(b).shr(6)).add(cross.mul(v).shr(6)), 24));
    k.set(low, saturate(low.add(cross.mul(b).shr(6)).add(direct.mul(v).shr(6)), 24));
    const counts = k.let(framesLeft.greater(0));
    k.store(row(VOICES.signal, frame), counts.choose(before.add(low.shr(6)).shr(1), source));
    k.set(lastBand, counts.choose(band, lastBand));
    k.set(lastLow, counts.choose(low, lastLow));
    k.set(framesLeft, framesLeft.add(counts));
  });
  k.store(word(VOICES.band), lastBand);
  k.store(word(VOICES.low), lastLow);
}

export function shape(k: Kernel): void {
  const [envelope, target, rate] = [field(k, "envelope"), field(k, "target"), field(k, "rate")];
  k.eachFrame((frame) => {
    k.set(envelope, target.clamp(envelope.sub(rate), envelope.add(rate)));
    const signal = k.let(Lanes.load(row(VOICES.signal, frame)));
    const level = k.let(envelope.shr(ENVELOPE_FRACTION));
    k.store(row(VOICES.signal, frame), saturate(scale(signal, level, 14, 8192), 16));
  });
}

/** Adds one stretch to the sums. Here the lanes are its three gains. */
export function pan(k: Kernel): void {
  const lane = k.let(Int.load(word(PAN.lane)));
  const [gains, targets] = [k.let(Lanes.load(row(PAN.gains, lane))), k.let(Lanes.load(row(PAN.targets, lane)))];
  const shaped = k.let(word(VOICES.signal, lane));
  const sums = k.let(row(MIX.sums, Int.load(word(PAN.at, lane))));
  k.eachFrame(() => {
    k.set(gains, glide(gains, targets));
    k.store(sums, Lanes.load(sums).add(Lanes.loadToAll(shaped).mul(gains).shr(4)));
    for (const address of [shaped, sums]) k.set(address, address.add(16));
  });
}
