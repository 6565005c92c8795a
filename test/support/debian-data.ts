/** Where Debian's packages put the SoundFonts and songs that tests and benchmarks play. */
export const TIMGM6MB = "/usr/share/sounds/sf2/TimGM6mb.sf2";
export const FLUID_R3 = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
export const OPENMSX = "/usr/share/games/openttd/baseset/openmsx";
