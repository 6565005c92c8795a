/** `npm start`: the default chip's Verilog, and the built-in tune as that kind of chip plays it. */
import { command as generate } from "../cli/generate.ts";
import { writeSound } from "../cli/render.ts";
import { tuneSound } from "../cli/render-song.ts";
import { clearProgress } from "../cli/terminal.ts";

const verilog = await generate.run({ out: "out" }, []);
console.log(verilog?.text);

const tune = await writeSound(await tuneSound(), "model", "out/tune.wav");
clearProgress();
console.log(`${tune.text}\nFor the other commands: npx tonewright --help`);
