import { PassThrough } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { buildBank } from "../../../gen/bank/build.ts";
import { builtInInstruments } from "../../../gen/bank/built-in/index.ts";
import { BlockRing, RING_BLOCKS } from "../../../sim/host/live/block-ring.ts";
import { midiPerformer, rawInput, songInput } from "../../../sim/host/live/midi-performer.ts";
import { BLOCK_FRAMES, playLive } from "../../../sim/host/live/playback.ts";
import { Scheduler } from "../../../sim/host/live/scheduler.ts";
import { builtInTune } from "../../../sim/host/midi/tune.ts";
import { DRY_GM, joined, modelWith, played } from "../../support/midi-file.ts";

const rate = DRY_GM.sampleRate;
const BLOCK = BLOCK_FRAMES / rate;
const { image } = buildBank(builtInInstruments(), DRY_GM);

/** Time passes only when something sleeps or spends it. */
function simulatedClock() {
  const clock = {
    time: 0,
    now: () => clock.time,
    sleep: async (seconds) => {
      clock.time += seconds;
      await setImmediate();
    },
  };
  return clock;
}

function recorder() {
  const blocks = [];
  return { ready: true, play: (block) => blocks.push(block), blocks };
}

test("a round runs High, Normal, Low, and one that is cut short resumes with those that waited", async () => {
  const [clock, log] = [simulatedClock(), []];
  const task = (name, priority, cost = 0) => ({
    priority: () => priority,
    run: () => {
      log.push(name);
      clock.time += cost;
    },
  });
  const tasks = [task("low", "low"), task("a", "normal", 1), task("b", "normal", 1), task("high", "high")];
  await new Scheduler(tasks, clock, 5).round();
  expect(log.splice(0)).toEqual(["high", "a", "b", "low"]);
  const hurried = new Scheduler(tasks, clock, 0.5);
  await hurried.round();
  await hurried.round();
  expect(log).toEqual(["high", "a", "high", "b"]);
});

test("priority follows the fill, and an empty ring is counted and plays nothing twice", () => {
  const [clock, speaker] = [simulatedClock(), recorder()];
  const ring = new BlockRing(speaker, clock, 1);
  for (let block = 0; block < RING_BLOCKS; block++) {
    expect(ring.priority()).toBe("high");
    ring.push(Int16Array.of(block));
  }
  const priorityAt = (fill) => {
    clock.time = RING_BLOCKS - 1 - fill;
    return [ring.fill(), ring.priority()];
  };
  expect([11, 10, 6, 5].map(priorityAt)).toEqual([
    [11, "low"],
    [10, "normal"],
    [6, "normal"],
    [5, "high"],
  ]);
  clock.time = 100;
  expect([ring.fill(), ring.underflows]).toEqual([0, 1]);
  expect([...joined(speaker.blocks)]).toEqual([...Array(RING_BLOCKS).keys()]);
});

/** Making a block takes 0.4 of its time. The MIDI, refill and meter tasks each take several blocks' time. */
async function underLoad(equalPriorities) {
  const [clock, speaker] = [simulatedClock(), recorder()];
  const runs = { midi: 0, refill: 0, meter: 0 };
  const spend = (name, blocks) => {
    runs[name]++;
    clock.time += blocks * BLOCK;
  };
  const real = midiPerformer(await modelWith(image), songInput(builtInTune(), rate), rate);
  const performer = {
    nextBlock: () => {
      clock.time += 0.4 * BLOCK;
      return real.nextBlock();
    },
    tasks: [{ run: () => spend("midi", 2) ?? real.tasks[0].run() }, { run: () => spend("refill", 3) }],
  };
  const { underflows } = await playLive(performer, {
    rate,
    speaker,
    clock,
    equalPriorities,
    meter: () => spend("meter", 4),
  });
  return { underflows, runs, frames: joined(speaker.blocks) };
}

test("under a load that makes equal priorities underflow, the rule gives none, and the sound is the render's", async () => {
  const [equal, rule] = [await underLoad(true), await underLoad(false)];
  expect(equal.underflows).toBeGreaterThan(10);
  expect(rule.underflows).toBe(0);
  for (const count of Object.values(rule.runs)) expect(count).toBeGreaterThan(50);
  const rendered = await played(builtInTune(), image, { frames: rule.frames.length / 2 });
  expect(Buffer.from(rule.frames.buffer).equals(Buffer.from(rendered.buffer))).toBe(true);
  expect(rule.frames.length / 2 / rate).toBeGreaterThan(builtInTune().seconds);
});

test("raw bytes sound as they come, and the end of the input lets go of the notes", async () => {
  const [clock, speaker, input] = [simulatedClock(), recorder(), new PassThrough()];
  const peaks = [];
  const meter = ({ peak }) => {
    if (peaks.push(peak) === 3) input.write(Uint8Array.of(0xc0, 16, 0x90, 60, 127));
    if (peaks.length === 6) input.end();
  };
  const { seconds } = await playLive(midiPerformer(await modelWith(image), rawInput(input), rate), {
    rate,
    speaker,
    clock,
    meter,
  });
  expect(peaks.slice(0, 6).map((peak) => peak > 0.005)).toEqual([false, false, false, true, true, true]);
  expect(seconds).toBeLessThan(1.2);
});

test("a speaker that is not ready holds the sound back without loss", async () => {
  const [clock, speaker] = [simulatedClock(), recorder()];
  Object.defineProperty(speaker, "ready", { get: () => clock.time > 2 });
  let left = 100;
  const performer = { tasks: [], nextBlock: async () => (left-- > 0 ? Int16Array.of(left, left) : undefined) };
  const { underflows } = await playLive(performer, { rate, speaker, clock });
  expect([underflows, speaker.blocks.length, clock.time > 2]).toEqual([0, 100, true]);
});
