import { allOf, bit, component, constant, z } from "../../hdl/index.ts";

export const FRAME_STEPS = ["clear", "offer", "between", "control", "start", "voices", "settle", "master"] as const;

export const frameSequencer = component("sequencer", z.object({ controller: z.boolean() }), ({ controller }, m) => {
  m.describe(`Takes the chip through a frame: the last frame is offered, the controller writes its registers, the voices
    sound, and the master stage makes the new frame. Registers change only outside those last two steps.`);
  const clearing = m.input("clearing", bit, "The registers are still being cleared after reset.");
  const taken = m.input("frame_ready");
  const blocked = m.input("blocked", bit, "No frame may start.");
  const controlled = controller ? m.input("controlled", bit, "The controller is running.") : constant(0);
  const controlDone = controller ? m.input("control_done") : constant(0);
  const voicesDone = m.input("voices_done");
  const busy = m.input("busy", bit, "Work beside the voices is unfinished.");
  const masterDone = m.input("master_done");

  const state = m.stateMachine("state", FRAME_STEPS);
  const mixed = m.wire("mixed", allOf(state.is("settle").or(voicesDone), busy.not()));
  state.transitions({
    clear: [[clearing.or(busy).not(), "offer"]],
    offer: [[taken, "between"]],
    between: [
      [blocked.not().and(controlled), "control"],
      [blocked.not(), "start"],
    ],
    ...(controller && { control: [[controlDone, "start"]] }),
    start: [[true, "voices"]],
    voices: [
      [mixed, "master"],
      [voicesDone, "settle"],
    ],
    settle: [[mixed, "master"]],
    master: [[masterDone, "offer"]],
  });

  return {
    offering: m.output("frame_valid", state.is("offer")),
    idle: m.output("idle", state.is("offer", "between"), "The bus may have the registers."),
    window: controller ? m.output("window", state.is("control"), "The controller has the registers.") : undefined,
    start: m.output("start", state.is("start")),
    mixed: m.output("mixed", mixed),
  };
});
