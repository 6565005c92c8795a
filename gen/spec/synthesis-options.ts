import { z } from "zod";

export const halfWaveOptions = z.strictObject({});
export const stringOptions = z.strictObject({});
export const reverbOptions = z.strictObject({});
