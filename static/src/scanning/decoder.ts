// The QR decoder. It is large, so it is its own file, precached and loaded only for scanning.
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import wasmUrl from "zxing-wasm/reader/zxing_reader.wasm";

export { Camera } from "./camera";

// Left alone, the library fetches its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

const QUICK_SIDE = 2400;

async function readAt(scale: number, source: CanvasImageSource, width: number, height: number): Promise<string[]> {
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  const found = await readBarcodes(context.getImageData(0, 0, canvas.width, canvas.height), { formats: ["QRCode"], textMode: "Plain" });
  return found.map(({ text }) => text);
}

/** Each of our codes in the picture, or else one code that is not ours. */
export async function decode(source: CanvasImageSource, width: number, height: number): Promise<string[]> {
  const scale = Math.min(1, QUICK_SIDE / Math.max(width, height));
  const found = await readAt(scale, source, width, height);
  // A small code is lost in the shrinking. A phone may lack the memory for the whole picture.
  if (scale < 1) found.push(...(await readAt(1, source, width, height).catch(() => [])));
  const ours = found.filter((text) => /^CRW[1D]:/.test(text));
  return ours.length ? [...new Set(ours)] : found.slice(0, 1);
}
