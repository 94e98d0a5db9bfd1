/** Finds a browser, serves the build, and opens the playground or the add-in in it. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { buildSync } from "esbuild";
import { chromium, type Browser, type BrowserContext, type Page } from "playwright-core";
import { serve } from "../../cli/server.js";

const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const NO_BROWSER =
  "No Chrome, Edge or Chromium was found. Install one (on Debian: sudo apt-get install chromium), or set CHROME_PATH.";

export function findBrowser(env = process.env): string | undefined {
  const onPath = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
  const onWindows = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
  return [
    env.CHROME_PATH,
    ...(env.PATH ?? "").split(delimiter).flatMap((folder) => onPath.map((name) => join(folder, name))),
    ...["Google Chrome", "Microsoft Edge", "Chromium"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...[env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].flatMap((folder) =>
      folder ? onWindows.map((name) => join(folder, name)) : [],
    ),
  ].find((path) => path && existsSync(path));
}

export async function launch(executablePath: string) {
  const browser: Browser = await chromium.launch({ executablePath });
  const [addin, playground] = await Promise.all(["addin", "playground"].map((name) => serve(`dist/${name}`, 0)));
  const standIn = buildSync({ entryPoints: ["test/stand-in/host.ts"], bundle: true, write: false }).outputFiles[0].text;
  /** Uncaught errors, and requests to anywhere but the page's own origin and office.js. Neither is let through. */
  const faults: string[] = [];

  const newProfile = (width: number) => browser.newContext({ viewport: { width, height: 800 } });

  async function open(url: string, profile: BrowserContext, prepare?: (page: Page) => Promise<unknown>) {
    const page = await profile.newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    await page.route(
      (target) => target.origin !== new URL(url).origin,
      (route) => {
        const target = route.request().url();
        if (target.startsWith(OFFICE_CDN))
          return route.fulfill({
            path: join("node_modules/@microsoft/office-js/dist", target.slice(OFFICE_CDN.length)),
          });
        faults.push(`A request to ${target}`);
        return route.abort();
      },
    );
    // tsx names the functions that tests pass to the page with this helper.
    await page.addInitScript("window.__name = (f) => f");
    await prepare?.(page);
    await page.goto(url);
    await page.getByRole("heading", { name: "Bonus-malus" }).waitFor();
    return page;
  }

  return {
    faults,
    playgroundOrigin: new URL(playground.url).origin,
    /** @param beside A page whose storage the new tab shares. */
    openPlayground: async (prepare?: (page: Page) => Promise<unknown>, beside?: Page) =>
      open(playground.url, beside?.context() ?? (await newProfile(1280)), prepare),
    async openAddin(prepare?: (page: Page) => Promise<unknown>) {
      const page = await open(`${addin.url}taskpane.html`, await newProfile(320), async (blank) => {
        await blank.addInitScript(standIn);
        await prepare?.(blank);
      });
      await page.waitForFunction("host.isReady()");
      return page;
    },
    closePages: () => Promise.all(browser.contexts().map((context) => context.close())),
    async close() {
      await browser.close();
      for (const { server } of [addin, playground]) server.close();
    },
  };
}

/** Call it inside a describe. Without a browser its tests are skipped, except in CI, where that is a failure. */
export function useBrowser() {
  const session = {} as Awaited<ReturnType<typeof launch>>;
  before(async function () {
    const path = findBrowser();
    if (path) return void Object.assign(session, await launch(path));
    if (process.env.CI) throw new Error(NO_BROWSER);
    console.log(`\nSkipped "${this.test?.parent?.title}". ${NO_BROWSER}`);
    this.skip();
  });
  afterEach(async () => {
    await session.closePages();
    assert.deepEqual(session.faults.splice(0), []);
  });
  after(() => session.close?.());
  return session;
}
