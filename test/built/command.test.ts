import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateCertificates } from "office-addin-dev-certs";
import { serve } from "../../cli/server.js";
import { startPlayground } from "../support/command.js";

const COMMAND = "dist/lib/cli/main.js";
const run = (...args: string[]) => spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8" });

function refused(args: string[], message: RegExp) {
  const { status, stderr } = run(...args);
  assert.equal(status, 1);
  assert.match(stderr, message);
}

describe("the bonus-malus command", () => {
  let folder: string;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "bonus-malus-"))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it("serves the playground, and says when its port is taken", async () => {
    const { url, stop } = await startPlayground(process.execPath, [COMMAND]);
    try {
      assert.match(await (await fetch(url)).text(), /playground\.js/);
      refused(["--port", new URL(url).port], /is in use/);
    } finally {
      stop();
    }
  });

  it("writes a site for an HTTPS address, and writes it again", () => {
    for (const address of ["https://old.example.com", "https://tools.example.com/r&d"])
      assert.equal(run("site", address, folder).status, 0);
    const manifest = readFileSync(join(folder, "manifest.xml"), "utf8");
    assert.match(manifest, /"https:\/\/tools\.example\.com\/r&amp;d\/functions\.json"/);
    assert.doesNotMatch(manifest, /localhost|old\.example/);
    const { functions } = JSON.parse(readFileSync(join(folder, "functions.json"), "utf8"));
    const help = readFileSync(join(folder, "functions.html"), "utf8");
    for (const { id, helpUrl } of functions) {
      assert.equal(helpUrl, `https://tools.example.com/r&d/functions.html#${id}`);
      assert.ok(help.includes(`<section id="${id}">`), id);
    }
    assert.deepEqual(readdirSync(folder), readdirSync("dist/addin"));
  });

  it("refuses what it cannot do, and overwrites nobody's files", () => {
    writeFileSync(join(folder, "help.html"), "mine");
    refused(["site", "https://tools.example.com", folder], /already holds other files/);
    assert.equal(readFileSync(join(folder, "help.html"), "utf8"), "mine");
    refused(["site", "http://tools.example.com", join(folder, "new")], /plain HTTPS address/);
    refused(["--port", "http"], /must be a number/);
    refused(["publish"], /Usage/);
  });

  it("serves the add-in over HTTPS with CORS, on loopback alone", async () => {
    const paths = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(folder, name));
    await generateCertificates(...paths);
    const [ca, cert, key] = paths.map((path) => readFileSync(path));
    const { url, server } = await serve("dist/addin", 0, { cert, key });
    try {
      const response = await new Promise((done, fail) => get(`${url}functions.json`, { ca }, done).on("error", fail));
      response.resume();
      assert.deepEqual([response.statusCode, response.headers["access-control-allow-origin"]], [200, "*"]);
      assert.equal(server.address().address, "127.0.0.1");
    } finally {
      server.close();
    }
  });
});
