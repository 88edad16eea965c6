import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";

/** Opens the address in Chromium. `errors` gathers what the page throws. */
export async function withPage(address, work) {
  const executablePath = process.env.CHROMIUM ??
    process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  if (!executablePath) throw new Error("this needs chromium on the PATH, or its path in CHROMIUM");
  const browser = await chromium.launch({ executablePath });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(address);
    await work(page, errors);
  } finally {
    await browser.close();
  }
}
