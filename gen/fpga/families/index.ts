import { InputError } from "../../spec/errors.ts";
import { ecp5 } from "./ecp5.ts";
import type { Family } from "./family.ts";
import { gowin } from "./gowin.ts";
import { ice40 } from "./ice40.ts";
import { xilinx } from "./xilinx.ts";

export function findFamily(part: string): Family | undefined {
  return [ice40, ecp5, gowin, xilinx].find(({ parts }) => parts.test(part));
}

export const KNOWN_PARTS = "an iCE40UP5K, LFE5U, GW2AR-LV18 or 7-series part, by its full name";

export function familyOf({ part }: { part: string }): Family {
  const family = findFamily(part);
  if (!family) throw new InputError(`${JSON.stringify(part)} is not ${KNOWN_PARTS}`);
  return family;
}
