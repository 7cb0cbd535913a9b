// The QR decoder. It is large, so it is its own file, precached and loaded only for scanning.
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import wasmUrl from "zxing-wasm/reader/zxing_reader.wasm";

// Left alone, the library fetches its WebAssembly from a CDN.
prepareZXingModule({ overrides: { locateFile: () => wasmUrl } });

const LONGEST_SIDE = 2400;

export async function decode(source: CanvasImageSource, width: number, height: number): Promise<string | undefined> {
  const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(source, 0, 0, canvas.width, canvas.height);
  const pixels = context.getImageData(0, 0, canvas.width, canvas.height);
  const found = await readBarcodes(pixels, { formats: ["QRCode"], textMode: "Plain" });
  return (found.find(({ text }) => text.startsWith("CRW1:")) ?? found[0])?.text;
}
