/** The built library, which is what users run. */
const built = new URL("../dist/lib/functions/index.js", import.meta.url).href;

export const { BMS } = (await import(built)) as typeof import("../functions/index.js");
