// A Chromium whose pages tell what they log and what they ask for.
import { serve } from "./server.mjs";

export async function launchChromium() {
  const { chromium } = await import(process.env.LAYOUT_PLAYWRIGHT);
  const software = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
  // The tests link thousands of programs that never draw, and never come again.
  const noCaches = ["--disable-angle-features=warmUpPipelineCacheAtLink", "--disable-gpu-program-cache"];
  return chromium.launch({ executablePath: process.env.LAYOUT_CHROMIUM, args: [...software, ...noCaches] });
}

// Gives `complain` each warning and error in the page's console.
export function watchConsole(page, complain) {
  page.on("console", message => {
    // A remark on speed, which reading pixels back always earns.
    if (message.text().includes("GPU stall due to ReadPixels")) return;
    if (["warning", "error"].includes(message.type())) complain(message.text());
  });
  page.on("pageerror", error => complain(String(error)));
}

export async function withBrowser(folder, work) {
  const server = await serve([folder]);
  const browser = await launchChromium();

  async function open(file, options = {}) {
    const page = await browser.newPage(options);
    const seen = { page, complaints: [], requests: [] };
    watchConsole(page, text => seen.complaints.push(text));
    page.on("request", request => seen.requests.push(request.url()));
    await page.goto(`${server.origin}/${file}`);
    return seen;
  }

  try {
    await work(open);
  } finally {
    await browser.close();
    server.close();
  }
}
