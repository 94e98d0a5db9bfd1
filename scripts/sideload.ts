/** Serves the built add-in over HTTPS at the address in manifest.xml, and says how to load it in Excel. */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { generateCertificates, getHttpsServerOptions } from "office-addin-dev-certs";
import { serve } from "../cli/server.js";
import { SIDELOAD_ADDRESS } from "../cli/site.js";

/** Writes certificates without touching the system's trust store. */
async function untrustedCertificates(folder: string): Promise<{ cert: Buffer; key: Buffer }> {
  const [authority, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(folder, name));
  await generateCertificates(authority, cert, key);
  console.log(`Trust ${authority} in your browser or system before you go on.`);
  return { cert: readFileSync(cert), key: readFileSync(key) };
}

try {
  const { certs } = parseArgs({ options: { certs: { type: "string" } } }).values;
  const tls = await (certs ? untrustedCertificates(certs) : getHttpsServerOptions());
  const { url } = await serve("dist/addin", Number(new URL(SIDELOAD_ADDRESS).port), tls);
  console.log(`The add-in is served at ${url}. Leave this running, and load ${resolve("manifest.xml")}:

Excel on the web   Home > Add-ins > More Settings > Upload My Add-in, and choose that file.
                   If the browser asks to reach the local network, allow it.
Excel on Windows   In another terminal: npx office-addin-debugging start manifest.xml desktop --no-debug
                   When you have done: npx office-addin-debugging stop manifest.xml
Excel on Mac       Copy that file to ~/Library/Containers/com.microsoft.Excel/Data/Documents/wef
                   (create wef if it is missing), restart Excel, and choose Home > Add-ins > Bonus-malus.

Then press Bonus-malus on the Home tab. docs/deployment.md has a checklist and troubleshooting.`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
