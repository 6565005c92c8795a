/** The signals that co-simulation compares, in the order in which sound passes them. */

/** One value per frame from each voice that sounds in it. */
export const VOICE_PROBES = ["fraction", "newest", "source", "filtered", "level", "shaped"] as const;

/** One value per frame. */
export const FRAME_PROBES = ["mix_left", "mix_right", "mix_send", "wet_left", "wet_right", "left", "right"] as const;

export type VoiceProbe = (typeof VOICE_PROBES)[number];
export type FrameProbe = (typeof FRAME_PROBES)[number];
