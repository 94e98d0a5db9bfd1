/** The text of a file, whichever way a spreadsheet or a database saved it. */
import { failAt } from "../../../src/errors.js";

/** Windows-1252 differs from Latin-1 only in these 32 characters, which Node 20's decoder gets wrong. */
const WINDOWS_HIGH = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function utf16Order(bytes: Uint8Array): "le" | "be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "be";
  // With no byte-order mark, plain letters show by their zero bytes.
  const head = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  return odd > head.length / 4 && even < odd / 8 ? "le" : even > head.length / 4 && odd < even / 8 ? "be" : undefined;
}

/** Windows-1252 hardly ever forms a UTF-8 letter by chance. Reading damaged UTF-8 as it would garble every accent. */
function ensureNotDamaged(bytes: Uint8Array, argument: string): void {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  let balance = 0;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127) balance += text[i] === "\ufffd" ? -1 : 1;
  if (balance < 0) return;
  const line = text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length;
  failAt(argument, "the file is UTF-8, but this line is not. Mend it, or save the file again.", `line ${line}`);
}

export function decode(bytes: Uint8Array, argument: string): { text: string; encoding: string } {
  const order = utf16Order(bytes);
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;
  const text = order ? new TextDecoder(`utf-16${order}`).decode(bytes) : undefined;
  if (isZip || (text ? text.slice(0, 1000).includes("\0") : bytes.subarray(0, 1000).includes(0))) {
    failAt(argument, "it is not text in UTF-8, UTF-16 or Windows-1252. Unpack it, or save the sheet as CSV.");
  }
  if (text !== undefined) return { text, encoding: "UTF-16" };
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), encoding: "UTF-8" };
  } catch {
    ensureNotDamaged(bytes, argument);
    const latin = new TextDecoder("windows-1252").decode(bytes);
    return {
      text: latin.replace(/[\u0080-\u009f]/g, (c) => WINDOWS_HIGH[c.charCodeAt(0) - 0x80]),
      encoding: "Windows-1252",
    };
  }
}
