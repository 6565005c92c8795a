import { expect, it, vi } from "vitest";
import { Registers } from "../../../gen/spec/accessors.ts";
import { UNITY_GAIN, UNITY_LEVEL, UNITY_PITCH } from "../../../gen/spec/registers.ts";
import { RING_WORDS, StreamFeeder } from "../../../sim/host/stream-feeder.ts";
import { losslessPieces } from "../../../sim/host/wav/pieces.ts";
import { wavPlayer } from "../../../sim/host/wav/plan.ts";
import { openEngine } from "../../../sim/open-engine.ts";
import { interleaved, noise } from "../../support/wav-file.ts";

it("keeps to rings of 8 KiB, and a voice that is not fed falls silent while its neighbour plays to its end", async () => {
  const [engine, pcm] = [await openEngine("model", wavPlayer()), noise(9000)];
  const load = vi.spyOn(engine, "load");
  const [fed, starved] = ["left", "right"].map((side, voice) => {
    new Registers(engine).writeVoice(voice, { pitch: UNITY_PITCH, level: UNITY_LEVEL, [side]: UNITY_GAIN });
    const pieces = losslessPieces([pcm], "pcm16");
    const feeder = new StreamFeeder(engine, { voice, address: voice * RING_WORDS, format: "pcm16", pieces });
    feeder.start();
    return feeder;
  });
  const played = [];
  for (let block = 0; block < 10; block++) {
    played.push(...(await engine.run(1000)));
    await fed.refill();
  }
  const upTo = (count) => new Int16Array(10_000).map((_, at) => (at < count ? pcm[at] : 0));
  expect(played).toEqual([...interleaved([upTo(9000), upTo(RING_WORDS)])]);
  expect(await fed.refill()).toEqual({ playing: false, late: false });
  expect(await starved.refill()).toEqual({ playing: false, late: true });
  const highest = Math.max(...load.mock.calls.map(([address, words]) => address + words.length));
  expect(2 * highest).toBe(2 * 8192);
});
