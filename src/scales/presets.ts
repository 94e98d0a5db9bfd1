/** Real scales, each with its date, its sources and its caveat. */
import type { Preset } from "./presets/build.js";
import { FRANCE } from "./presets/france.js";
import { INSURERS } from "./presets/insurers.js";
import { JAPAN } from "./presets/japan.js";
import { NATIONAL } from "./presets/national.js";

/** PRESET() lists them in this order, and sheets refer to its rows: a new one goes last. */
const ALL = { ...NATIONAL, ...FRANCE, ...JAPAN, ...INSURERS };

export type PresetName = keyof typeof ALL;

export const PRESETS: Record<PresetName, Preset> = ALL;
